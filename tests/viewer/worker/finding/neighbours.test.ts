import { expect, test } from 'vitest';
import { neighboursOf } from '../../../../src/viewer/worker/finding/neighbours.ts';
import { bruteForce } from '../../../support/brute-force.ts';
import { seeded } from '../../../support/random.ts';
import { openSheets, plate } from '../../../support/sheets.ts';
import { beamCards } from '../../../support/welds.ts';

const apart = [plate(100, 2, 0), plate(100, 2, 10), plate(100, 2, 60)];
const ends = [0, 10].map((z) => [5, 5, z]);

test.each([
  ['nothing', '', []],
  ['a weld that shares no node', beamCards([ends]), [2]],
  ['a weld between nodes', '*CONSTRAINED_SPOTWELD\n100004,200004\n', [2]],
  ['an element', '*PART\nweb\n4,1,1\n*ELEMENT_SHELL\n1,4,100000,100001,300001,300000\n', [4]],
  ['a rigid body', '*SET_NODE_LIST\n5\n100004,300004\n*CONSTRAINED_NODAL_RIGID_BODY\n8,0,5\n', [3]],
  ['a tie', '*CONTACT_TIED_NODES_TO_SURFACE_OFFSET\n2,1,3,3\n0\n0,0,-12,-12\n', [2]],
])('sheets that stand apart are joined by %s', async (_, cards, expected) => {
  expect(neighboursOf(await openSheets(apart, cards), [1], {})).toEqual(expected);
});

test("reach is the gap and a millimetre, by thickness or by the rule's contacts", async () => {
  const wide = '*CONTACT_AUTOMATIC_SURFACE_TO_SURFACE\n4,1,3,3\n0\n0,0,8,8\n';
  const sheets = [0, 1.99, -2.01, 8.5].map((z) => plate(100, 2, z));
  const bench = await openSheets(sheets, wide);
  expect(neighboursOf(bench, [1], {})).toEqual([2]);
  expect(neighboursOf(bench, [1], { contacts: 'all', ignore: [[1, 2]] })).toEqual([2, 4]);
});

test.each([1, 2, 3])('those in reach are those of a brute-force search, seed %i', async (seed) => {
  const random = seeded(seed);
  const patches = Array.from({ length: 14 }, () => {
    const [centre, first, second] = [random.point(22), random.point(30), random.point(30)];
    const at = (u, v) => centre.map((x, k) => x + (u - 0.5) * first[k] + (v - 0.5) * second[k]);
    return { cells: [4, 4], at, thickness: random.integer(1, 3) };
  });
  const bench = await openSheets(patches);
  const thicker = await openSheets(patches.map((p) => ({ ...p, thickness: p.thickness + 1 })));
  const { model } = thicker.deck;
  const pairs = bruteForce(model, { tolerance: 0 }).map(({ parts }) => parts);
  expect(pairs.length).toBeGreaterThan(0);
  for (const chosen of [[1, 2, 3], ...model.parts.map(({ id }) => [id])]) {
    const met = pairs.filter((pair) => pair.some((id) => chosen.includes(id))).flat();
    const expected = [...new Set(met)].filter((id) => !chosen.includes(id)).sort((p, q) => p - q);
    expect(neighboursOf(bench, chosen, {})).toEqual(expected);
  }
});
