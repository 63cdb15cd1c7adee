import { contact } from './contact-deck.ts';
import { plate, sheetDeck } from './sheets.ts';

const patch = (x, z) => ({ cells: [2, 2], at: (u, v) => [x + 20 * u, 20 * v - 10, z] });

/**
 * Patches 2, 3 and 4 are 0.1, 0.5 and 0.3 too near plate 1. Contact 7 finds the first, and contact 8
 * the others. The main file holds the plate and includes the dummy, which includes its foot.
 */
export function includeDeck() {
  const sheets = [plate(200, 10, 0), patch(-75, 0.9), patch(-15, 0.5), patch(55, 0.7)];
  const [, floor, seat, dummy, foot] = sheetDeck(sheets)
    .replace('*END\n', '')
    .split(/(?=\*PART)/);
  const sets = '*SET_PART_LIST\n1\n3,4\n*SET_NODE_LIST\n5\n100000,100001\n';
  const contacts = contact(7, 'Seat', 2, 1) + contact(8, 'Dummy', 1, 1).replace('3,3', '2,3');
  const includes = '*INCLUDE\nseat.k\n*INCLUDE\ndummy.k\n*INCLUDE\nsets.k\n';
  return {
    'sled.k': `*KEYWORD\n${floor}${includes}${contacts}*END\n`,
    'seat.k': seat,
    'dummy.k': `${dummy}*INCLUDE\nfoot.k\n`,
    'foot.k': foot,
    'sets.k': sets,
  };
}
