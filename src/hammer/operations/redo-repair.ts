import * as v from 'valibot';
import { InputError } from '../../feedback/input-error.ts';
import { fixEntries, type FixOptions } from '../../repair/fix-options.ts';
import type { OperationKind } from './operation-kind.ts';
import { BOUND_BY_IDS, revertEntries, type RevertedRepairs } from './revert.ts';

/** Reverts a repair with those that rely on it, and repairs their faults in another way. */
export interface RedoRepairOperation extends RevertedRepairs, FixOptions {
  type: 'redo-repair';
  way: 'other-side' | 'other-part';
}

export const redoRepairKind: OperationKind<RedoRepairOperation> = {
  type: 'redo-repair',
  schema: v.strictObject({
    type: v.literal('redo-repair'),
    way: v.picklist(['other-side', 'other-part'], 'must be "other-side" or "other-part"'),
    ...revertEntries,
    ...fixEntries,
  }),
  run() {
    throw new InputError('A repair cannot be redone without the fix that made it.');
  },
  describe: ({ way }) => `Redo a repair · ${way === 'other-side' ? 'other side' : 'other part'}`,
  // As for a repair and a revert, of which it is made.
  followers: () => 'none',
  boundToDeck: BOUND_BY_IDS,
};
