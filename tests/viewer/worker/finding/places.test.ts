import { expect, test } from 'vitest';
import { Workbench } from '../../../../src/hammer/workbench.ts';
import { parseIds } from '../../../../src/viewer/worker/finding/id-query.ts';
import { findPlaces } from '../../../../src/viewer/worker/finding/places.ts';
import { openSheets, plate } from '../../../support/sheets.ts';
import { beamCards } from '../../../support/welds.ts';

test.each([
  ['12345', '12345'],
  [' 7, 8;9  7', '7, 8, 9'],
  ['NODE ID= 12345', 'node 12345'],
  ['shell 77', 'shell 77'],
  ['element # 5', 'element 5'],
  ['Node no.5 and 6.', 'node 5, node 6'],
  ['N12 E7 p3', 'node 12, element 7, part 3'],
  ['NODE_ID:4 PID=2', 'node 4, part 2'],
  ['*** Error 40509 (SOL+509) negative volume in solid element # 88 cycle 2001', 'solid 88'],
  ['WARNING ID : 343\n-- INTERFACE ID: 13\n SECONDARY NODE 71\nID: 2', 'node 71'],
  ['node 12 = 0, main segment 1 2 3', 'node 12, node 1, node 2, node 3'],
  ['node 12 1.2000E-03 0 5E+2', 'node 12'],
  ['4-NODE SHELL ELEMENT ID 9 N1=21 N2= 22', 'shell 9, node 21, node 22'],
  ['number of nodes: 40, the worst is GRID 3 of CQUAD4 8', 'node 3, shell 8'],
  ['part 5 is 3 times as thick as B-pillar 2', 'part 5'],
  ['NODE 5 INSTANCE DOOR-1, NODE 6 INSTANCE DOOR-1-1', 'node 5 Door-1, node 6 Door-1-1'],
  ['elements 5, 6 of instance "door-1"', 'element 5 Door-1, element 6 Door-1'],
  ['Instance Door-1 node 5, instance Part-2 node 6', 'node 5 Door-1, node 6 Part-2'],
  ['node Part-2.5, Door-1.7', 'node 5 Part-2, node 7 Door-1'],
  ['ASSEMBLY_DOOR-1.7', '7 Door-1'],
  ['no id at time 0.25', ''],
])('%j names %s', (text, expected) => {
  const { ids } = parseIds(text, ['Door-1', 'Door-1-1', 'Part-2']);
  const words = ids.map(({ kind, id, instance }) => [kind, id, instance].filter(Boolean).join(' '));
  expect(words.join(', ')).toBe(expected);
});

const titlesOf = ({ places }) => places.map((meanings) => meanings.map(({ title }) => title));

test('a bare number means each thing with that id, and a kind narrows it', async () => {
  const weld = [
    [0, 0, 0],
    [0, 0, 4],
  ];
  const bench = await openSheets([plate(100, 2, 0), plate(100, 2, 4)], beamCards([weld]));
  expect(titlesOf(findPlaces(bench, '1'))).toEqual([['Node 1', 'Beam 1', 'Part 1 sheet 1']]);
  expect(titlesOf(findPlaces(bench, 'spring 1'))).toEqual([['Beam 1']]);
  const found = findPlaces(bench, 'shell 200001, node 3, part 2, part 100000');
  expect(found.missing).toEqual(['node 3', 'part 100000']);
  expect(found.places).toMatchObject([
    [{ title: 'Shell 200001', partIds: [2], box: { min: [0, -50, 4], max: [50, 0, 4] } }],
    [{ title: 'Part 2 sheet 2', box: { min: [-50, -50, 4], max: [50, 50, 4] } }],
  ]);
  const many = findPlaces(bench, Array.from({ length: 130 }, (_, k) => k).join());
  expect([many.places.length + many.missing.length, many.skipped]).toEqual([100, 30]);
});

test("instances that share ids are told apart by name, in the solver's own numbers", async () => {
  const part = (name, first) => `*Part, name=${name}
*Node\n${first}, 0, 0, 0\n${first + 1}, 1, 0, 0\n${first + 2}, 0, 1, 0
*Element, type=S3, elset=All\n${first}, ${first}, ${first + 1}, ${first + 2}
*Shell Section, elset=All, material=M\n1.\n*End Part`;
  const deck = `${part('A', 1)}\n${part('B', 7)}\n*Assembly, name=Car
*Instance, name=A-1, part=A\n*End Instance
*Instance, name=A-2, part=A\n0, 0, 5\n*End Instance
*Instance, name=B-1, part=B\n0, 0, 9\n*End Instance\n*End Assembly\n`;
  const bench = await Workbench.open({ 'car.inp': deck }, 'car.inp');
  const find = (text) => findPlaces(bench, text);
  expect(find('NODE 2 INSTANCE A-2').places).toMatchObject([
    [{ title: 'Node 2 of A-2', box: { min: [1, 0, 5] } }],
  ]);
  expect(titlesOf(find('element 1'))).toEqual([['Shell 1 of A-1', 'Shell 1 of A-2']]);
  expect(titlesOf(find('B-1.7'))).toEqual([['Node 7 of B-1', 'Shell 7 of B-1']]);
  // The status line shows the id with its offset.
  expect(titlesOf(find('node 12'))).toEqual([['Node 2 of A-2']]);
  expect(find('node 7 of A-1, element 1 of B-1').missing).toEqual([
    'node 7 of A-1',
    'element 1 of B-1',
  ]);
  expect(find('a-2').places).toMatchObject([[{ box: { min: [0, 0, 5], max: [1, 1, 5] } }]]);
});
