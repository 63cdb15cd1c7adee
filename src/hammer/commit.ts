// How an operation's own change becomes a step: with the nodes that follow it, and under the guards.
import { FaultIndex } from '../contact/fault-index.ts';
import { largestMoveOf, reversed, type Change } from '../edit/change.ts';
import { conditionWarnings } from '../edit/condition-guard.ts';
import { qualityWarnings } from '../edit/quality-guard.ts';
import { limitsOf, type LimitOptions } from '../edit/quality-limits.ts';
import { InputError } from '../feedback/input-error.ts';
import type { Task } from '../feedback/task.ts';
import { uncheckedConditionsOf } from '../femesh/conditions/conditions.ts';
import type { EditResult } from './edit-result.ts';
import type { History } from './history.ts';
import type { LiveMesh } from './live-mesh.ts';
import type { OperationContext } from './operations/operation-kind.ts';
import { completeChange, type Operation } from './operations/operation.ts';
import { leftFaultOf, type LeftFault, type OwnChange } from './repairs.ts';

/** What a step is taken on. The `Workbench` says what each member is. */
export interface StepContext extends OperationContext {
  live: LiveMesh;
  history: History;
  limits: LimitOptions | undefined;
  refusal: string | undefined;
  onChange: ((change: Change) => void) | undefined;
}

export function throwIfRefused({ live, refusal }: StepContext): void {
  live.throwIfBusy();
  if (refusal !== undefined) throw new InputError(refusal);
}

export function commit(context: StepContext, operation: Operation, own: OwnChange): EditResult {
  throwIfRefused(context);
  const { change, warnings } = completeChange(context, operation, own);
  const isFirst = context.history.done === 0;
  if (change.nodes.length > 0) {
    context.history.record({ operation, change, repairs: own.repairs });
    context.live.move(change);
    context.onChange?.(change);
  }
  return resultOf(context, change, warnings, isFirst);
}

/**
 * As `commit`, for a fix. On a whole body that takes seconds, so it can be stopped until `look`
 * has run. Then, and in a dry run, the change is taken back and nobody is told of it.
 */
export function* commitFix<T extends { unresolved: LeftFault[] }>(
  context: StepContext,
  faults: FaultIndex,
  { operation, own, dryRun }: { operation: Operation; own: OwnChange; dryRun?: boolean },
  look: (edit: EditResult) => T,
): Task<T> {
  const { live, history, mesh } = context;
  const { change, warnings } = completeChange(context, operation, own);
  const earlier = new FaultIndex(mesh, faults.finder.rule.settings, faults);
  let isKept = false;
  let result: T;
  live.move(change);
  try {
    yield 1;
    const edit = resultOf(context, change, warnings, history.done === 0);
    yield 1;
    result = look(edit);
    yield 1;
    isKept = !dryRun;
  } finally {
    if (!isKept && change.nodes.length > 0) {
      faults.foresee(change.nodes, earlier);
      live.move(reversed(change));
    }
  }
  if (isKept && change.nodes.length > 0) {
    const { repairs, reverted } = own;
    const unresolved = result.unresolved.map(leftFaultOf);
    history.record({ operation, change, repairs, reverted, unresolved });
    context.onChange?.(change);
  }
  return result;
}

/** Of a change that is in effect. */
function resultOf(
  { deck, mesh, limits }: StepContext,
  change: Change,
  warnings: string[],
  isFirst: boolean,
): EditResult {
  if (change.nodes.length > 0) {
    warnings.push(...qualityWarnings(mesh, change, limitsOf(deck, limits)));
    warnings.push(...conditionWarnings(mesh, change));
    // They hold for every edit, so the first one says them.
    if (isFirst) warnings.push(...uncheckedConditionsOf(mesh));
  }
  return { movedNodes: change.nodes.length, largestMove: largestMoveOf(change), warnings };
}
