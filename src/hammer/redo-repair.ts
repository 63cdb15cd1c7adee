// Makes one repair of the history anew, in another way. It is reverted with the repairs that rely
// on it; its own fault is then repaired as asked, and the others that came back as usual.
import type { FaultGroup } from '../contact/fault-group.ts';
import type { FaultIndex } from '../contact/fault-index.ts';
import { chained, dotOfMoves, reversed, type Change } from '../edit/change.ts';
import { InputError } from '../feedback/input-error.ts';
import { rounded } from '../feedback/number-text.ts';
import { partOfTask, type Task, type TaskOptions } from '../feedback/task.ts';
import { validated } from '../feedback/validation.ts';
import { distance } from '../geometry/vector.ts';
import type { FixOptions } from '../repair/fix-options.ts';
import { areAlike } from '../repair/planning/clusters.ts';
import type { RepairRecord } from '../repair/repair-log.ts';
import { repairFaults, type RepairOutcome } from '../repair/repair.ts';
import { changeWithout } from './change-without.ts';
import type { StepContext } from './commit.ts';
import type { FixResult } from './fix-result.ts';
import { runFix } from './fix.ts';
import {
  countOf,
  findRepair,
  fixesInEffect,
  storedChoice,
  withDependents,
  type RepairKey,
} from './fixes.ts';
import { redoRepairKind, type RedoRepairOperation } from './operations/redo-repair.ts';
import { partsByMove, type Repair } from './repairs.ts';

export type RedoWay = RedoRepairOperation['way'];

export interface RedoResult extends FixResult {
  /** How many repairs relied on it, and went with it. */
  dependents: number;
}

type WhyLeft = ReturnType<RepairOutcome['whyLeft']>;

/** The cosine between two repairs' moves above which they go to the same side: 60 degrees. */
const SAME_SIDE = 0.5;

/** The planner also says "no room" where that side lies beyond the largest move. */
const NO_ROOM =
  'It needs more than the largest move, or a seam, a lock or a third part is in the way.';

const noWay = (cause: string, reason = ''): InputError =>
  new InputError(`${cause} Nothing has changed. ${reason}`.trim());

/** It is one step. If there is no such way it throws, and nothing has changed. */
export async function redoRepair(
  context: StepContext,
  key: RepairKey,
  way: RedoWay,
  given: FixOptions,
  task: TaskOptions = {},
): Promise<RedoResult> {
  const { history, mesh, limits } = context;
  const fixes = fixesInEffect(history);
  const choice = withDependents(fixes, key, mesh.nodeCount);
  const { repair } = findRepair(fixes, key);
  const options = { limits, ...given, at: undefined, flip: undefined, giveWay: undefined };
  const operation = validated<RedoRepairOperation>(redoRepairKind.schema, {
    ...options,
    type: 'redo-repair',
    way,
    ...storedChoice(choice),
  });
  const { change } = changeWithout(fixes, choice, mesh.model.positions);
  const result = await runFix(
    context,
    { operation, repair: (faults) => new Redo(context, faults, repair, options).run(change, way) },
    task,
  );
  return { ...result, dependents: countOf(choice) - 1 };
}

/** Works on the mesh itself, and then puts it back. */
class Redo {
  private readonly context: StepContext;
  private readonly faults: FaultIndex;
  private readonly old: Repair;
  private readonly options: FixOptions;
  /** The faults as they were while the old repair stood. */
  private readonly standing: readonly FaultGroup[];
  private readonly applied: Change[] = [];
  private readonly records: RepairRecord[] = [];
  private readonly tried: FaultGroup[] = [];
  private readonly left: { group: FaultGroup; why: WhyLeft }[] = [];

  constructor(context: StepContext, faults: FaultIndex, old: Repair, options: FixOptions) {
    this.context = context;
    this.faults = faults;
    this.old = old;
    this.options = options;
    this.standing = faults.groups;
  }

  *run(reverted: Change, way: RedoWay): Task<RepairOutcome & { reverted: Change }> {
    let change: Change;
    try {
      this.apply(reverted);
      const total = this.returned().length;
      const progress = (share: number): number =>
        Math.min((this.tried.length + share) / (total + 1), 1);
      const giveWay = way === 'other-part' ? this.otherParts() : undefined;
      const own = this.ownGroup(way);
      const first = giveWay ? this.repair(own, { giveWay }) : this.repairFlipped(own);
      this.keep(own, yield* partOfTask(first, progress));
      const remains = this.returned().find((group) => areAlike(group, own));
      if (remains)
        throw noWay('That way does not clear the fault.', this.explain(this.why(remains)));

      for (let group; (group = this.nextReturned());) {
        const next = this.repair(group, this.isOfSite(group) ? { giveWay } : {});
        this.keep(group, yield* partOfTask(next, progress));
      }
    } finally {
      change = chained(this.applied);
      this.context.live.move(reversed(change));
    }
    if (change.nodes.length === 0) throw noWay('That way gives the same shape.');
    const whyLeft: RepairOutcome['whyLeft'] = (group) =>
      this.isBack(group) ? this.why(group) : undefined;
    return { change, reverted, repairs: this.records, whyLeft };
  }

  /** All at fault but the one that moved most. */
  private otherParts(): number[] {
    const others = partsByMove(this.context.mesh, this.old).slice(1);
    if (others.length === 0) throw noWay('The fault lies within one part.');
    return others;
  }

  private ownGroup(way: RedoWay): FaultGroup {
    const groups = this.returned().filter((group) => this.isOfSite(group));
    if (groups.length === 0)
      throw noWay('Under the present rule, there is no fault there without the repair.');
    const fitting = groups.filter(({ kind }) => way === 'other-part' || kind === 'crossing');
    if (fitting.length === 0)
      throw noWay('The sheets were too close but did not cross, so there is no other side.');
    const away = ({ at }: FaultGroup): number => distance(at, this.old.at);
    return fitting.reduce((p, q) => (away(q) < away(p) ? q : p));
  }

  /** The old repair may itself have gone against the default, so the result is held against it. */
  private *repairFlipped(group: FaultGroup): Task<RepairOutcome> {
    const old = this.old.change;
    let reason: string | undefined;
    for (const flip of [true, false]) {
      const outcome = yield* this.repair(group, { flip });
      const { change } = outcome;
      const lengths = Math.sqrt(dotOfMoves(old, old) * dotOfMoves(change, change));
      if (dotOfMoves(old, change) < SAME_SIDE * lengths) return outcome;
      if (change.nodes.length > 0) continue;
      const why = outcome.whyLeft(group);
      reason ??= why?.code === 'no-room' ? NO_ROOM : this.explain(why);
    }
    throw noWay('There is no way to the other side.', reason);
  }

  private repair({ faults }: FaultGroup, how: FixOptions): Task<RepairOutcome> {
    const options = { ...this.options, ...how, at: faults[0].at };
    return repairFaults(this.context.deck, this.faults, options);
  }

  private keep(target: FaultGroup, outcome: RepairOutcome): void {
    const offset = this.records.length;
    for (const record of outcome.repairs) {
      const dependsOn = record.dependsOn.map((id) => id + offset);
      this.records.push({ ...record, id: record.id + offset, dependsOn });
    }
    this.apply(outcome.change);
    this.tried.push(target);
    for (const group of this.returned())
      if (areAlike(group, target)) this.left.push({ group, why: outcome.whyLeft(group) });
  }

  private apply(change: Change): void {
    this.applied.push(change);
    this.context.live.move(change);
  }

  private why(group: FaultGroup): WhyLeft {
    return this.left.findLast((each) => areAlike(each.group, group))?.why;
  }

  /** One way that is too deep is no clash of the design, as the old repair has shown. */
  private explain(why: WhyLeft): string | undefined {
    if (why?.neededMove === undefined) return why?.reason;
    const needed = `${rounded(why.neededMove, 3)} ${this.context.deck.unit.name}`;
    return `The sheets would have to pass each other by ${needed}. Raise the largest move to allow that.`;
  }

  /** Crossings first, as in any fix. Each place gets one try. */
  private nextReturned(): FaultGroup | undefined {
    const open = this.returned().filter((group) => !this.tried.some((p) => areAlike(p, group)));
    return open.find(({ kind }) => kind === 'crossing') ?? open.at(0);
  }

  private returned(): FaultGroup[] {
    const unchanged = new Set(this.standing);
    return this.faults.groups.filter((group) => !unchanged.has(group) && this.isBack(group));
  }

  /** It is new, or worse than while the old repair stood. */
  private isBack(group: FaultGroup): boolean {
    return !this.standing.some(
      (was) =>
        areAlike(was, group) &&
        was.crossings >= group.crossings &&
        was.faults.length >= group.faults.length,
    );
  }

  private isOfSite(group: FaultGroup): boolean {
    const { parts } = this.faults.finder.mesh.model;
    return group.parts.every((part) => this.old.parts.includes(parts[part].id));
  }
}
