import * as v from 'valibot';
import type { ScopeOptions } from '../../edit/scope.ts';
import { InputError } from '../../feedback/input-error.ts';
import { counted } from '../../feedback/number-text.ts';
import { wholeNumber } from '../../feedback/validation.ts';
import type { OperationKind } from './operation-kind.ts';

/** The repairs that a step takes back. */
export interface RevertedRepairs {
  /** Ids of repairs of the last fix before it. */
  repairs: number[];
  /** Those of the fixes before that one, counted back from it. */
  earlier?: { fixesBack: number; repairs: number[] }[];
}

/** Like undo, it obeys no scope or lock. */
export interface RevertOperation extends RevertedRepairs, ScopeOptions {
  type: 'revert';
}

const fromOne = wholeNumber(1, 2 ** 31);
const ids = v.array(fromOne, 'must be an id or a list of ids');

export const revertEntries = {
  repairs: ids,
  earlier: v.optional(
    v.array(v.strictObject({ fixesBack: fromOne, repairs: ids }), 'must be a list of fixes'),
  ),
};

export const BOUND_BY_IDS = 'it takes back repairs by their ids, and those differ on another deck';

export const revertKind: OperationKind<RevertOperation> = {
  type: 'revert',
  schema: v.strictObject({ type: v.literal('revert'), ...revertEntries }),
  run() {
    throw new InputError('A repair cannot be taken back without the fix that made it.');
  },
  describe({ repairs, earlier = [] }) {
    const count = earlier.reduce((sum, fix) => sum + fix.repairs.length, repairs.length);
    return `Revert ${counted(count, 'repair')}`;
  },
  // A repair holds the moves of its merged and tied nodes, so they go back with it.
  followers: () => 'none',
  boundToDeck: BOUND_BY_IDS,
};
