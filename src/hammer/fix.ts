// A fix as one step: the check, the repair, and the result.
import * as v from 'valibot';
import type { FaultIndex } from '../contact/fault-index.ts';
import { thicknessWarnings } from '../contact/thick-parts.ts';
import type { Change } from '../edit/change.ts';
import { Stages } from '../feedback/stages.ts';
import type { Task, TaskOptions } from '../feedback/task.ts';
import { flag, validated } from '../feedback/validation.ts';
import { fixEntries, type FixOptions } from '../repair/fix-options.ts';
import { repairFaults, type RepairOutcome } from '../repair/repair.ts';
import { commitFix, throwIfRefused, type StepContext } from './commit.ts';
import type { EditResult } from './edit-result.ts';
import { describeFix, type FixResult } from './fix-result.ts';
import type { RedoRepairOperation } from './operations/redo-repair.ts';
import type { RepairOperation } from './operations/repair.ts';
import { changeOfFix } from './repairs.ts';

const fixSchema = v.strictObject({ ...fixEntries, dryRun: v.optional(flag) });

/** Of a fix's progress. The repair takes several times as long as the check before it. */
const CHECK_SHARE = 0.2;

interface FixPlan {
  operation: RepairOperation | RedoRepairOperation;
  /** Works out the repairs, and leaves the mesh as it found it. */
  repair(faults: FaultIndex): Task<RepairOutcome & { reverted?: Change }>;
  dryRun?: boolean;
}

export async function fix(
  context: StepContext,
  options: FixOptions & { dryRun?: boolean },
  task: TaskOptions,
): Promise<FixResult> {
  const given = { limits: context.limits, ...options };
  const { dryRun, ...checked } = validated<typeof options>(fixSchema, given);
  const repair: FixPlan['repair'] = (faults) => repairFaults(context.deck, faults, checked);
  return runFix(context, { operation: { type: 'repair', ...checked }, repair, dryRun }, task);
}

export async function runFix(
  context: StepContext,
  plan: FixPlan,
  { onProgress, signal }: TaskOptions,
): Promise<FixResult> {
  throwIfRefused(context);
  const { live, deck } = context;
  const { operation, dryRun } = plan;
  const stages = new Stages(onProgress);
  const upTo = (share: number): TaskOptions => ({ onProgress: stages.upTo(share), signal });
  const faults = await live.prepareFaults(operation, upTo(CHECK_SHARE));
  const before = faults.counts();
  const thick = thicknessWarnings(faults.finder.rule, deck.unit.name);
  const outcome = await live.runExclusive('Repairing', plan.repair(faults), upTo(1));
  const own = { ...changeOfFix(faults, outcome), reverted: outcome.reverted };
  const describe = (edit: EditResult): FixResult => ({
    before,
    ...edit,
    warnings: [...thick, ...edit.warnings],
    ...describeFix(context, faults, outcome),
  });
  const committing = commitFix(context, faults, { operation, own, dryRun }, describe);
  return live.runExclusive('Repairing', committing, upTo(1));
}
