import { expect, test } from 'vitest';
import { nodesIn, partsIn } from '../../../../src/viewer/worker/finding/in-region.ts';
import { openSheets, plate } from '../../../support/sheets.ts';

/** Without end along z. */
const column = (left, right, bottom, top) => [
  { normal: [1, 0, 0], offset: left },
  { normal: [-1, 0, 0], offset: -right },
  { normal: [0, 1, 0], offset: bottom },
  { normal: [0, -1, 0], offset: -top },
];
const diamond = { cells: [1, 1], at: (u, v) => [40 * (u - v), 40 * (u + v - 1), 9] };
const { mesh } = await openSheets([plate(100, 2, 0), plate(20, 2, 5), diamond]);
const ALL = Uint8Array.of(1, 1, 1);

test('a part is in a region that passes between its nodes, but not in one beside its edge', () => {
  expect(partsIn(mesh, column(2, 3, 2, 3), ALL, false)).toEqual([1, 2, 3]);
  expect(partsIn(mesh, column(21, 30, 21, 30), ALL, false)).toEqual([1]);
  expect(partsIn(mesh, column(19, 30, 19, 30), ALL, false)).toEqual([1, 3]);
  expect(partsIn(mesh, column(-15, 15, -15, 15), ALL, true)).toEqual([2]);
});

test('what is hidden is not taken', () => {
  const [region, shown] = [column(-1, 11, -1, 1), Uint8Array.of(0, 1, 1)];
  expect([...nodesIn(mesh, region, ALL)]).toEqual([100004, 200004, 200005]);
  expect([...nodesIn(mesh, region, shown)]).toEqual([200004, 200005]);
  expect(partsIn(mesh, region, shown, false)).toEqual([2, 3]);
});
