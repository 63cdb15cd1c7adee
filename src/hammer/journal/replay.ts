import { ruleOf, type CheckOptions } from '../../contact/check-options.ts';
import { FaultIndex } from '../../contact/fault-index.ts';
import { ChangeBuilder, gather, largestMoveOf, type Change } from '../../edit/change.ts';
import { conditionWarnings } from '../../edit/condition-guard.ts';
import { qualityWarnings } from '../../edit/quality-guard.ts';
import { limitsOf, type LimitOptions } from '../../edit/quality-limits.ts';
import { refuseUnsavable } from '../../edit/save-guard.ts';
import { InputError } from '../../feedback/input-error.ts';
import { partOfTask, type Task } from '../../feedback/task.ts';
import type { Deck } from '../../femesh/deck/deck.ts';
import type { MeshIndex } from '../../femesh/mesh-index.ts';
import type { Step } from '../history.ts';
import type { OperationContext } from '../operations/operation-kind.ts';
import { completeChange, runOperation, type Operation } from '../operations/operation.ts';
import { adaptOperation } from './adapt-operation.ts';
import {
  movesOf,
  type DeckStamp,
  type Journal,
  type StoredMoves,
  type StoredStep,
} from './journal.ts';
import { restoredRepairs } from './stored-repairs.ts';

export interface ReplayResult {
  /** The stored coordinates were applied. Otherwise the operations ran again, by position. */
  sameDeck: boolean;
  /** How many steps took effect. Undone ones are not counted. */
  steps: number;
  movedNodes: number;
  largestMove: number;
  warnings: string[];
}

type ReplayedStep = Omit<Step, 'serial'>;

/** A dry run of a replay: takes a journal's steps on the mesh itself, and then puts the mesh back. */
export class DryRun implements OperationContext {
  readonly deck: Deck;
  readonly mesh: MeshIndex;
  /** Those in effect, and then the undone ones. */
  readonly steps: ReplayedStep[] = [];
  private readonly limits: LimitOptions | undefined;
  private faults: FaultIndex | undefined;

  constructor(deck: Deck, mesh: MeshIndex, limits: LimitOptions | undefined) {
    this.deck = deck;
    this.mesh = mesh;
    this.limits = limits;
  }

  /** @param stamp That of the open deck. */
  *run(journal: Journal, stamp: DeckStamp): Task<ReplayResult> {
    const difference = differenceOf(this.deck, stamp, journal.deck);
    const warnings = [...(difference ? [difference] : []), ...unitWarnings(stamp, journal.deck)];
    let done = 0;
    try {
      for (const [index, stored] of journal.steps.entries()) {
        const progress = (fraction: number): number => (index + fraction) / journal.steps.length;
        const inEffect = index < journal.done;
        yield progress(0);
        try {
          const ofStep = difference
            ? yield* this.runAgain(stored.operation, progress)
            : this.restore(stored, index);
          const name = `Step ${index + 1}${inEffect ? '' : ' (undone)'}`;
          warnings.push(...ofStep.map((warning) => `${name}: ${warning}`));
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          const cause = `Step ${index + 1} cannot be replayed. ${error.message}`;
          if (inEffect) throw new InputError(cause);
          warnings.push(`${cause} It had been undone, and is left out with those after it.`);
          break;
        }
        if (inEffect) done = this.steps.length;
      }
    } finally {
      for (const { change } of this.steps.toReversed()) this.mesh.move(change.nodes, change.before);
    }
    const net = this.netChange(done);
    const moves = { movedNodes: net.nodes.length, largestMove: largestMoveOf(net) };
    return { sameDeck: !difference, steps: done, ...moves, warnings };
  }

  faultsUnder(options: CheckOptions): FaultIndex {
    const rule = ruleOf(this, options);
    if (!this.faults?.hasSettings(rule)) this.faults = new FaultIndex(this.mesh, rule);
    return this.faults;
  }

  private changeOf(stored: StoredMoves, index: number): Change {
    const { ids, coordinates } = movesOf(stored, index);
    const nodes = new Int32Array(ids.length).map((_, k) => this.mesh.nodeWithId(ids[k]));
    if (nodes.includes(-1)) {
      throw new InputError(
        `It moves node ${ids[nodes.indexOf(-1)]}, which the deck lacks. Use a whole copy of the journal.`,
      );
    }
    return { nodes, before: gather(this.deck.model.positions, nodes), after: coordinates };
  }

  private restore(stored: StoredStep, index: number): string[] {
    const change = this.changeOf(stored, index);
    refuseUnsavable(this.deck, change);
    const { operation, unresolved } = stored;
    const reverted = stored.reverted && this.changeOf(stored.reverted, index);
    const repairs = stored.repairs && restoredRepairs(this.mesh, stored.repairs, change, reverted);
    this.apply({ operation, change, repairs, reverted, unresolved });
    return [];
  }

  private *runAgain(stored: Operation, progress: (fraction: number) => number): Task<string[]> {
    const { operation, warnings } = adaptOperation(this.mesh, stored);
    const own = yield* partOfTask(runOperation(this, operation), progress);
    const { change, warnings: ofTies } = completeChange(this, operation, own);
    if (change.nodes.length === 0) return [...warnings, 'It moves nothing here, and is left out.'];
    const limits = limitsOf(this.deck, this.limits);
    this.apply({ operation, change, repairs: own.repairs });
    return [
      ...warnings,
      ...ofTies,
      ...qualityWarnings(this.mesh, change, limits),
      ...conditionWarnings(this.mesh, change),
    ];
  }

  private apply(step: ReplayedStep): void {
    const { change } = step;
    this.steps.push(step);
    this.mesh.move(change.nodes, change.after);
    this.faults?.update(change.nodes, change.before);
  }

  /** What the first steps do in all, to the mesh as it stood before them. */
  private netChange(done: number): Change {
    const seen = new Uint8Array(this.mesh.nodeCount);
    const net = new ChangeBuilder(this.deck.model.positions);
    for (const { change } of this.steps.slice(0, done).reverse()) {
      const { nodes, after } = change;
      for (let k = 0; k < nodes.length; k++) {
        if (!seen[nodes[k]]) net.moveTo(nodes[k], after[3 * k], after[3 * k + 1], after[3 * k + 2]);
        seen[nodes[k]] = 1;
      }
    }
    return net.finish();
  }
}

/** Why the stored coordinates do not fit, if so. */
function differenceOf(deck: Deck, stamp: DeckStamp, made: DeckStamp): string | undefined {
  const again = 'The operations ran again by position, so check the result.';
  if (stamp.hash !== made.hash) {
    return `The deck differs from the one that the journal was made on (${made.name}, ${made.nodes} nodes). ${again}`;
  }
  if (stamp.case !== made.case) {
    if (made.case === undefined)
      return `The journal does not say which case it was made on. ${again}`;
    throw new InputError(
      `The journal was made on case ${made.case}, and case ${stamp.case} is open. Open the deck with --case ${made.case}.`,
    );
  }
  const asOpened = deck.model.positions.every((value, at) => value === deck.opened[at]);
  return asOpened ? undefined : `The deck differs from how it was opened: it has edits. ${again}`;
}

function unitWarnings({ unit }: DeckStamp, made: DeckStamp): string[] {
  if (unit === made.unit) return [];
  return [
    `The journal's lengths are in ${made.unit}, and the deck's in ${unit}. Nothing was scaled.`,
  ];
}
