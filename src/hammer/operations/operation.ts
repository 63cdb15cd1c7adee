// Every kind of edit. Each is declared whole in its own file, and listed once, in `KINDS`.
import * as v from 'valibot';
import type { Change } from '../../edit/change.ts';
import { withFollowers } from '../../edit/followers.ts';
import { refuseUnsavable } from '../../edit/save-guard.ts';
import { Scope } from '../../edit/scope.ts';
import type { Task } from '../../feedback/task.ts';
import type { Deck } from '../../femesh/deck/deck.ts';
import type { OwnChange } from '../repairs.ts';
import { blendKind } from './blend.ts';
import { hitKind } from './hit/hit-operation.ts';
import { latticeKind } from './lattice/lattice-operation.ts';
import type { OperationContext, OperationKind } from './operation-kind.ts';
import { pinsKind } from './pins.ts';
import { redoRepairKind } from './redo-repair.ts';
import { repairKind } from './repair.ts';
import { revertKind } from './revert.ts';

const KINDS = [hitKind, latticeKind, blendKind, pinsKind, repairKind, revertKind, redoRepairKind];

/** An edit as plain JSON, which names places by position and parts by id. */
export type Operation = v.InferOutput<(typeof KINDS)[number]['schema']>;

const TYPES = KINDS.map(({ type }) => type);
const typeSchema = v.looseObject({
  type: v.picklist(TYPES, `must be one that this release knows (${TYPES.join(', ')})`),
});

export const kindOf = ({ type }: Pick<Operation, 'type'>): OperationKind<Operation> =>
  KINDS[TYPES.indexOf(type)];

export const operationSchema = v.lazy((input) =>
  v.is(typeSchema, input) ? kindOf(input).schema : typeSchema,
) as v.GenericSchema<Operation>;

export const describeOperation = (operation: Operation, deck: Deck): string =>
  kindOf(operation).describe(operation, deck);

/** The nodes that the operation itself moves. */
export function* runOperation(context: OperationContext, operation: Operation): Task<OwnChange> {
  const running = kindOf(operation).run(context, operation);
  return 'next' in running ? yield* running : running;
}

/** An operation's own change with the nodes that follow it added, once it has passed the guards. */
export function completeChange(
  { deck, mesh }: OperationContext,
  operation: Operation,
  own: Change,
): { change: Change; warnings: string[] } {
  const scope = new Scope(mesh, operation);
  const { origins, originOf } = deck.entries;
  const isLocked = (node: number): boolean =>
    scope.isLocked(node) || origins[originOf[node]].readOnlyReason !== undefined;
  const followers = kindOf(operation).followers(operation);
  const whole = withFollowers(mesh, own, {
    isLocked,
    overridesMoves: followers === 'all',
    isComplete: followers === 'none',
  });
  refuseUnsavable(deck, whole.change);
  return whole;
}
