// The report: one page that needs no other file, runs no script and asks for nothing.
import type { CheckOptions } from '../contact/check-options.ts';
import { describeFaults, type CheckResult } from '../contact/check-result.ts';
import type { FaultGroup } from '../contact/fault-group.ts';
import { FaultIndex, type FaultCounts } from '../contact/fault-index.ts';
import { limitsOf } from '../edit/quality-limits.ts';
import { counted, rounded, whole } from '../feedback/number-text.ts';
import { uncheckedConditionsOf } from '../femesh/conditions/conditions.ts';
import type { Deck } from '../femesh/deck/deck.ts';
import { baseName } from '../femesh/deck/paths.ts';
import { MeshIndex } from '../femesh/mesh-index.ts';
import { allRepairs, fixesInEffect } from '../hammer/fixes.ts';
import type { History } from '../hammer/history.ts';
import { moveLengths, movementSince } from '../hammer/movement.ts';
import { largestFirst } from '../hammer/repairs.ts';
import type { FixResult, Workbench } from '../hammer/workbench.ts';
import type { FixOptions } from '../repair/fix-options.ts';
import { changeTable } from './change-table.ts';
import { conditionTable } from './condition-table.ts';
import { contactTable, tieTable } from './contact-table.ts';
import { faultMap, KIND_SYMBOLS } from './fault-map.ts';
import { groupTable, pairTable, weldTable } from './fault-tables.ts';
import { markup, type Content, type Markup } from './markup.ts';
import { movementMap } from './movement-map.ts';
import { fileTable, partTable, repairTable } from './movement-tables.ts';
import { partMeasures } from './part-measures.ts';
import { qualityTable } from './quality-table.ts';
import { ruleList } from './rule-list.ts';
import { STYLE } from './style.ts';

/** The deck as it was opened, or as it stands. */
interface State {
  mesh: MeshIndex;
  /** In the order of `found.groups`. */
  groups: FaultGroup[];
  found: CheckResult;
}

interface Moves {
  /** For each node. */
  lengths: Float64Array;
  count: number;
  total: number;
  largest: number;
  /** The id of the node that moved furthest. */
  node: number;
}

interface ReportedFix extends FixResult {
  dryRun?: boolean;
  /** The history has these too, but only if the fix moved something. */
  options?: FixOptions;
}

const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

/**
 * The deck's faults and quality as HTML: before and after, if any node has moved since it was opened.
 *
 * @param fix The last repair, which says why groups are left.
 */
export function reportPage(workbench: Workbench, options: CheckOptions, fix?: ReportedFix): string {
  const { deck } = workbench;
  const faults = workbench.faultsUnder(options);
  const moves = movesOf(deck);
  const now = stateOf(deck, faults);
  const states = moves.count > 0 ? [stateAsOpened(deck, faults), now] : [now];
  const name = baseName(deck.files[0].path);
  const positions = states.map(({ mesh }) => mesh.model.positions);
  const quality = markup`${qualityTable(deck, positions, limitsOf(deck, workbench.limits))}
<p class="note">Of all shells. Rigid ones do not set the time step, so their length is left out.</p>`;
  const isEdited = moves.count > 0 || fix !== undefined;
  const unchecked = [
    ...now.found.unchecked,
    ...(isEdited ? uncheckedConditionsOf(workbench.mesh) : []),
  ];
  const operations = fixesInEffect(workbench.history).map(({ step }) => step.operation);
  const repair = fix?.options ?? operations.findLast((operation) => operation.type === 'repair');
  const dryRun = fix?.dryRun ? 'Dry run: no deck was written. ' : '';
  const warnings = [...deck.warnings, ...(fix?.warnings ?? [])].filter(
    (warning) => !unchecked.includes(warning),
  );
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${name}: Rubberhammer report</title>
<style>${STYLE}</style>
</head>
<body>
<p class="brand">Rubberhammer report</p>
<h1>${name}</h1>
<p class="faint">${contentsOf(deck)}</p>
<p class="verdict">${dryRun}${verdictOf(states, unchecked)}</p>
${keyFigures(deck, states, moves)}
${section('The rule', ruleList(now.found.rule, options, deck.unit.name, repair))}
${unchecked.length > 0 ? section('Not checked', bulletList(unchecked)) : ''}
${contactSections(deck, states)}
${faultSections(deck, states, fix)}
${moves.count > 0 ? movementSections(workbench, moves) : ''}
${deck.model.shells.count > 0 ? section('Element quality', quality) : ''}
${pairSection(deck, states)}
${warnings.length > 0 ? section('Warnings', bulletList(warnings)) : ''}
</body>
</html>
`.source;
}

const stateOf = (deck: Deck, faults: FaultIndex): State => ({
  mesh: faults.finder.mesh,
  groups: faults.worstFirst(),
  found: describeFaults(deck, faults),
});

function stateAsOpened(deck: Deck, { finder }: FaultIndex): State {
  const mesh = new MeshIndex({ ...deck.model, positions: deck.opened });
  return stateOf(deck, new FaultIndex(mesh, finder.rule.settings));
}

function movesOf({ opened, model: { positions, nodeIds } }: Deck): Moves {
  const lengths = moveLengths(opened, positions);
  const moves = { lengths, count: 0, total: 0, largest: 0, node: 0 };
  lengths.forEach((move, node) => {
    if (move > 0) moves.count++;
    moves.total += move;
    if (move <= moves.largest) return;
    moves.largest = move;
    moves.node = nodeIds[node];
  });
  return moves;
}

function contentsOf({ format, unit, model }: Deck): string {
  return [
    format,
    counted(model.parts.length, 'part'),
    counted(model.nodeIds.length, 'node'),
    counted(model.shells.count, 'shell'),
    counted(model.solids.count, 'solid'),
    `lengths in ${unit.name}`,
  ].join(' · ');
}

function verdictOf(states: State[], unchecked: string[]): string {
  const left = states[states.length - 1].groups.length;
  const verb = states.length > 1 ? 'left' : 'found';
  const rest = unchecked.length > 0 ? ' Not everything was checked.' : '';
  if (left === 0) return `No faults ${verb}.${rest}`;
  return `${counted(left, 'group')} of faults ${verb}.`;
}

function keyFigures({ unit }: Deck, states: State[], moves: Moves): Markup {
  const figure = (title: Content, value: string): Markup =>
    markup`<div><dt>${title}</dt><dd>${value}</dd></div>`;
  const beforeAndAfter = (countOf: (state: State) => number): string =>
    states.map((state) => whole(countOf(state))).join(' → ');
  const faults = (kind: keyof FaultCounts): string => beforeAndAfter(({ found }) => found[kind]);
  const weldGaps = beforeAndAfter(({ found }) => found.weldGaps.length);
  const moved = [
    figure('Nodes moved', whole(moves.count)),
    figure(`Largest move, node ${moves.node}`, `${rounded(moves.largest, 3)} ${unit.name}`),
    figure('All moves together', `${rounded(moves.total, 4)} ${unit.name}`),
  ];
  return markup`<dl class="figures">
${figure(markup`${KIND_SYMBOLS.crossing} Crossings`, faults('crossings'))}
${figure(markup`${KIND_SYMBOLS.penetration} Penetrations`, faults('penetrations'))}
${figure('Weld gaps', weldGaps)}
${moves.count > 0 ? moved : ''}</dl>`;
}

function contactSections(deck: Deck, states: State[]): Markup[] {
  const lists = states.flatMap(({ found }) => (found.contacts ? [found.contacts] : []));
  if (lists.length === 0) return [];
  const ties = tieTable(lists);
  return [
    section('Faults by contact', contactTable(deck, lists)),
    ...(ties ? [section('Ties', ties)] : []),
  ];
}

function faultSections(deck: Deck, states: State[], fix: FixResult | undefined): Markup[] {
  const [before, now] = [states[0], states[states.length - 1]];
  const edited = before !== now;
  const { groups, weldGaps } = now.found;
  const sections: Markup[] = [];
  if (edited && before.groups.length > 0) {
    sections.push(section('Where the faults were', faultMap(before.mesh, before.groups, false)));
  }
  if (groups.length > 0) {
    sections.push(section('Where the faults are', faultMap(now.mesh, now.groups, true)));
  } else if (sections.length === 0 && now.mesh.faces.count > 0) {
    sections.push(section('The model', faultMap(now.mesh, [], false)));
  }
  if (groups.length > 0) {
    const title = edited || fix ? 'Groups left' : 'Groups of faults';
    sections.push(section(title, groupTable(deck, groups, fix?.unresolved ?? [])));
  }
  if (weldGaps.length > 0) sections.push(section('Weld gaps', weldTable(deck, weldGaps)));
  return sections;
}

function pairSection(deck: Deck, states: State[]): Content {
  const lists = states.map(({ found }) => found.groups);
  return lists.flat().length > 0 ? section('Faults by part pair', pairTable(deck, lists)) : '';
}

function movementSections(workbench: Workbench, moves: Moves): Markup[] {
  const { deck, mesh } = workbench;
  const movement = movementSince(workbench, deck.opened);
  const repairs = largestFirst(allRepairs(workbench.history));
  const inEffect = repairs.filter(({ reverted }) => !reverted);
  const measures = [deck.opened, deck.model.positions].map((at) => partMeasures(mesh, at));
  const otherEdits = hasOtherEdits(workbench.history)
    ? markup`<p class="note">These are numbered through all fixes. The rest of this page also takes in the other edits.</p>`
    : '';
  return [
    mesh.faces.count > 0 && section('What moved', movementMap(workbench, moves.lengths, inEffect)),
    section('Area, mass and time step', changeTable(deck, measures)),
    section('Ties, boxes and walls', conditionTable(workbench, moves.lengths)),
    section('Movement by part', partTable(deck, movement.parts, measures)),
    section('Movement by file', fileTable(deck, movement.files)),
    repairs.length > 0 && section('Repairs', markup`${repairTable(deck, repairs)}${otherEdits}`),
  ].filter((each) => each !== false);
}

const hasOtherEdits = ({ steps, done }: History): boolean =>
  steps.slice(0, done).filter(({ operation }) => operation.type !== 'revert').length > 1;

const bulletList = (items: string[]): Markup =>
  markup`<ul>${items.map((text) => markup`<li>${text}</li>`)}</ul>`;

const section = (title: string, body: Markup): Markup =>
  markup`<section><h2>${title}</h2>\n${body}</section>\n`;
