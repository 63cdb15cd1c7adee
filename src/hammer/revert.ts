// Takes back some repairs, and keeps the others.
import type { Change } from '../edit/change.ts';
import { InputError } from '../feedback/input-error.ts';
import { counted } from '../feedback/number-text.ts';
import { validated } from '../feedback/validation.ts';
import { changeWithout } from './change-without.ts';
import {
  countOf,
  fixesInEffect,
  storedChoice,
  withDependents,
  type Fix,
  type RepairKey,
} from './fixes.ts';
import type { History } from './history.ts';
import { revertKind, type RevertOperation } from './operations/revert.ts';
import type { Repair } from './repairs.ts';

/** The repairs in effect that are bound up with those taken back. */
export interface RelatedRepairs {
  /** The ids of later repairs that relied on them. Their faults may be back. */
  dependents: number[];
  /** The ids of earlier repairs on which they relied. Those stay. */
  dependsOn: number[];
}

interface RevertPlan {
  operation: RevertOperation;
  change: Change;
  related: RelatedRepairs;
  warnings: string[];
}

const MAX_NAMED = 10;

/** Of the latest fix in effect, exactly those repairs. */
export function planRevert(
  history: History,
  positions: Float64Array,
  ids: number | readonly number[],
): RevertPlan {
  const given = { type: 'revert', repairs: typeof ids === 'number' ? [ids] : ids };
  const chosen = new Set(validated<RevertOperation>(revertKind.schema, given).repairs);
  const latest = fixesInEffect(history).slice(-1);
  const repairs = requireRepairs(latest.at(0), chosen);
  const { change, editedSince } = changeWithout(latest, [chosen], positions);
  const kept = repairs.filter(({ id }) => !latest[0].takenBack.has(id) && !chosen.has(id));
  const related = relatedTo(repairs, chosen, kept, positions.length / 3);
  return {
    operation: { type: 'revert', ...storedChoice([chosen]) },
    change,
    related,
    warnings: [...warningsOf(related), ...editWarnings(editedSince)],
  };
}

/** Any repair in effect, with all that rely on it. */
export function planRevertWithDependents(
  history: History,
  positions: Float64Array,
  key: RepairKey,
): Omit<RevertPlan, 'related'> & { dependents: number } {
  const fixes = fixesInEffect(history);
  const choice = withDependents(fixes, key, positions.length / 3);
  const { change, editedSince } = changeWithout(fixes, choice, positions);
  return {
    operation: { type: 'revert', ...storedChoice(choice) },
    change,
    dependents: countOf(choice) - 1,
    warnings: editWarnings(editedSince),
  };
}

function requireRepairs(fix: Fix | undefined, chosen: Set<number>): Repair[] {
  if (!fix) throw new InputError('No fix is in effect, so there is no repair to take back.');
  const { repairs } = fix.step;
  if (!repairs) {
    throw new InputError(
      'The journal of the last fix does not list its repairs. Undo the fix, and run it again.',
    );
  }
  for (const id of chosen) {
    if (id > repairs.length) {
      throw new InputError(
        `The last fix has no repair ${id}. Its ids run from 1 to ${repairs.length}.`,
      );
    }
    if (fix.takenBack.has(id)) throw new InputError(`Repair ${id} has been taken back already.`);
  }
  return repairs;
}

/** `dependsOn` names only the last repair that moved a node, so shared nodes count as well. */
function relatedTo(
  repairs: Repair[],
  chosen: Set<number>,
  kept: Repair[],
  nodeCount: number,
): RelatedRepairs {
  const [first, last] = [new Int32Array(nodeCount), new Int32Array(nodeCount)];
  const reliedOn = new Set<number>();
  for (const { id, change, dependsOn } of repairs) {
    if (!chosen.has(id)) continue;
    for (const earlier of dependsOn) reliedOn.add(earlier);
    for (const node of change.nodes) {
      first[node] ||= id;
      last[node] = id;
    }
  }
  const isDependent = ({ id, change, dependsOn }: Repair): boolean =>
    dependsOn.some((earlier) => chosen.has(earlier)) ||
    change.nodes.some((node) => first[node] > 0 && first[node] < id);
  const isReliedOn = ({ id, change }: Repair): boolean =>
    reliedOn.has(id) || change.nodes.some((node) => last[node] > id);
  return {
    dependents: kept.filter(isDependent).map(({ id }) => id),
    dependsOn: kept.filter(isReliedOn).map(({ id }) => id),
  };
}

function warningsOf({ dependents, dependsOn }: RelatedRepairs): string[] {
  return [
    dependents.length > 0 &&
      `What was taken back was relied on by ${named(dependents)}. Check there again, or take back those too.`,
    dependsOn.length > 0 && `What was taken back relied on ${named(dependsOn)}, still in effect.`,
  ].filter((warning) => warning !== false);
}

const editWarnings = (count: number): string[] =>
  count > 0
    ? [`A later edit also moved ${counted(count, 'node')} of what was taken back. That move stays.`]
    : [];

function named(ids: number[]): string {
  const more = ids.length > MAX_NAMED ? ` and ${ids.length - MAX_NAMED} more` : '';
  return `${ids.length === 1 ? 'repair' : 'repairs'} ${ids.slice(0, MAX_NAMED).join(', ')}${more}`;
}
