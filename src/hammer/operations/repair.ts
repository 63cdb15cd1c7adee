import * as v from 'valibot';
import type { Deck } from '../../femesh/deck/deck.ts';
import { fixEntries, type FixOptions } from '../../repair/fix-options.ts';
import { repairFaults } from '../../repair/repair.ts';
import { changeOfFix } from '../repairs.ts';
import { describeParts, type OperationKind } from './operation-kind.ts';

export interface RepairOperation extends FixOptions {
  type: 'repair';
}

export const repairKind: OperationKind<RepairOperation> = {
  type: 'repair',
  schema: v.strictObject({ type: v.literal('repair'), ...fixEntries }),
  *run(context, operation) {
    const faults = context.faultsUnder(operation);
    return changeOfFix(faults, yield* repairFaults(context.deck, faults, operation));
  },
  describe(operation, deck) {
    if (operation.at) return operation.closeGaps ? 'Close a weld gap' : 'Repair one fault';
    return `Repair · ${describeRule(operation, deck)}`;
  },
  // The repair moves them itself, as their places bear on its constraints.
  followers: () => 'none',
  adapt(given, existing) {
    const operation = { ...given };
    operation.giveWay &&= existing.parts(operation.giveWay, 'giving way by part');
    operation.ignore &&= existing.pairs(operation.ignore, 'ignoring the pair');
    return operation;
  },
};

function describeRule(operation: RepairOperation, deck: Deck): string {
  const { contacts, parts = 'all' } = operation;
  if (!contacts) return describeParts(operation, deck);
  const rule =
    contacts === 'all'
      ? "the deck's contacts"
      : `${contacts.length === 1 ? 'contact' : 'contacts'} ${contacts.join(', ')}`;
  return parts === 'all' ? rule : `${rule} · ${describeParts(operation, deck)}`;
}
