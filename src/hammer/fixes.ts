// The fixes in effect, and which of their repairs stand. All of it follows from the steps, so undo,
// redo and a replay need no state of their own.
import { InputError } from '../feedback/input-error.ts';
import type { History, Step } from './history.ts';
import type { RevertedRepairs } from './operations/revert.ts';
import { describeRepair, type Repair, type RepairInfo } from './repairs.ts';

/** A step that made repairs. */
export interface Fix {
  step: Step;
  /** The step's place in the history, from 1. */
  number: number;
  /** By id, its repairs that have been taken back since: for good, or to be made anew. */
  takenBack: Map<number, 'reverted' | 'redone'>;
}

/** One repair of the history. */
export interface RepairKey {
  /** The serial number of its step. */
  serial: number;
  id: number;
}

/** For each fix in effect, the ids of some of its repairs. */
export type RepairChoice = Set<number>[];

/** The earliest first. */
export function fixesInEffect({ steps, done }: History): Fix[] {
  const fixes: Fix[] = [];
  for (let k = 0; k < done; k++) {
    const { operation } = steps[k];
    if (operation.type === 'revert' || operation.type === 'redo-repair') {
      const how = operation.type === 'revert' ? 'reverted' : 'redone';
      const { repairs, earlier = [] } = operation;
      for (const each of [{ fixesBack: 0, repairs }, ...earlier])
        for (const id of each.repairs) fixes.at(-1 - each.fixesBack)?.takenBack.set(id, how);
    }
    if (operation.type === 'repair' || operation.type === 'redo-repair')
      fixes.push({ step: steps[k], number: k + 1, takenBack: new Map() });
  }
  return fixes;
}

/** Those of every fix in effect, with ids that count on from one fix to the next. */
export function allRepairs(history: History): (RepairInfo & { reverted: boolean })[] {
  let count = 0;
  return fixesInEffect(history).flatMap(({ step: { repairs = [] }, takenBack }) => {
    const offset = count;
    count += repairs.length;
    return repairs.map((repair) => ({
      ...describeRepair(repair),
      id: offset + repair.id,
      dependsOn: repair.dependsOn.map((id) => offset + id),
      reverted: takenBack.has(repair.id),
    }));
  });
}

export function findRepair(fixes: Fix[], { serial, id }: RepairKey): { fix: Fix; repair: Repair } {
  const fix = fixes.find(({ step }) => step.serial === serial);
  const repair = fix?.step.repairs?.[id - 1];
  if (!fix || !repair) throw new InputError('That repair is not in effect: it has been undone.');
  return { fix, repair };
}

/**
 * A repair that stands, with every later one that relies on it, directly or through others. Within
 * a fix the repair knows what it relied on; across fixes, moving the same node counts.
 */
export function withDependents(fixes: Fix[], key: RepairKey, nodeCount: number): RepairChoice {
  const first = findRepair(fixes, key);
  if (first.fix.takenBack.has(key.id)) throw new InputError('That repair is reverted already.');
  const isMoved = new Uint8Array(nodeCount);
  return fixes.map(({ step, number, takenBack }) => {
    const chosen = new Set<number>();
    if (number < first.fix.number) return chosen;
    for (const repair of step.repairs ?? []) {
      const { id, dependsOn, change } = repair;
      const goes =
        repair === first.repair ||
        (!takenBack.has(id) &&
          (dependsOn.some((earlier) => chosen.has(earlier)) ||
            change.nodes.some((node) => isMoved[node])));
      if (!goes) continue;
      chosen.add(id);
      for (const node of change.nodes) isMoved[node] = 1;
    }
    return chosen;
  });
}

export const countOf = (choice: RepairChoice): number =>
  choice.reduce((sum, { size }) => sum + size, 0);

/** As an operation names them. Fixes are counted back, since a replay may follow other steps. */
export function storedChoice(choice: RepairChoice): RevertedRepairs {
  const [{ repairs }, ...before] = choice
    .toReversed()
    .map((ids, fixesBack) => ({ fixesBack, repairs: [...ids].sort((p, q) => p - q) }));
  const earlier = before.filter((fix) => fix.repairs.length > 0);
  return earlier.length > 0 ? { repairs, earlier } : { repairs };
}
