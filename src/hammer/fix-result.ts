import { describeGroup, type FaultInfo } from '../contact/check-result.ts';
import type { FaultCounts, FaultIndex } from '../contact/fault-index.ts';
import { uncheckedUnder } from '../contact/unchecked.ts';
import { scatter } from '../edit/change.ts';
import { uncheckedConditionsOf } from '../femesh/conditions/conditions.ts';
import type { IndexedDeck } from '../femesh/indexed-deck.ts';
import type { FailureCode } from '../repair/failures.ts';
import type { RepairOutcome } from '../repair/repair.ts';
import type { EditResult } from './edit-result.ts';
import { movementSince, type Movement } from './movement.ts';
import { changeOfFix, describeRepair, type RepairInfo } from './repairs.ts';

/** A group of faults that a fix left. */
export interface UnresolvedFault extends FaultInfo {
  code: FailureCode;
  /** With `too-deep`: the move that would clear it. */
  neededMove?: number;
  /** Why it is left, and what to do about it. */
  reason: string;
}

export interface FixOutcome extends Movement {
  after: FaultCounts;
  /** The number of `repairs`. */
  hits: number;
  repairs: RepairInfo[];
  unresolved: UnresolvedFault[];
  /** What the rule left out, and the boxes and walls that the repair could not keep to. */
  unchecked: string[];
}

export interface FixResult extends EditResult, FixOutcome {
  before: FaultCounts;
}

/** The mesh and the faults must stand as the repair leaves them. */
export function describeFix(
  source: IndexedDeck,
  faults: FaultIndex,
  outcome: RepairOutcome,
): FixOutcome {
  const { nodes, before, repairs } = changeOfFix(faults, outcome);
  const earlier = source.deck.model.positions.slice();
  scatter(earlier, nodes, before);
  return {
    after: faults.counts(),
    hits: repairs.length,
    repairs: repairs.map(describeRepair),
    ...movementSince(source, earlier),
    unresolved: faults.worstFirst().flatMap((group) => {
      const why = outcome.whyLeft(group);
      return why ? { ...describeGroup(faults.finder.mesh, group), ...why } : [];
    }),
    unchecked: [...uncheckedUnder(faults.finder.rule), ...uncheckedConditionsOf(source.mesh)],
  };
}
