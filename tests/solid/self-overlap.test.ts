import { expect, test } from 'vitest';
import { axesAlong, dot } from '../../src/geometry/vector.ts';
import { joinFaces } from '../../src/solid/editing/index.ts';
import { solidMeshFile } from '../../src/solid/export.ts';
import { seeded } from '../support/random.ts';
import { block, coil, mapped, sampleSolid, solidOf } from './shapes.ts';

const WARNING = 'Body "A" runs through itself. Move its control points apart.';

const warningsOf = async (solid, cells = [48, 3, 3], path = 'a.inp') =>
  (await solidMeshFile(solid, path, cells)).warnings.filter((text) => text.includes('itself'));

// The coil's wire is 20 high, so its turns overlap if there is more than one and they rise by less.
test.each([
  ['flush ends that pass each other', 1.1, 0, true],
  ['ends that pass each other at two heights', 1.1, 12, true],
  ['turns that overlap by 1', 2, 19, true],
  ['an open ring', 0.95, 0, false],
  ['turns that clear each other by 1', 2, 21, false],
])('%s, turned or mirrored', async (_, turns, pitch, overlaps) => {
  const random = seeded(3);
  for (const side of [1, -1, 1, -1]) {
    const axes = axesAlong([random() - 0.5, random() - 0.5, random() - 0.5]);
    const body = mapped(coil(turns, pitch), (point) => axes.map((axis) => side * dot(axis, point)));
    expect(await warningsOf(solidOf(body))).toEqual(overlaps ? [WARNING] : []);
  }
});

test('ends that touch or are joined do not overlap', async () => {
  const ring = solidOf(coil(1, 0));
  const ends = [1, 0].map((end) => ({ body: 0, axis: 0, end }));
  expect(await warningsOf(ring)).toEqual([]);
  expect(await warningsOf(joinFaces(ring, ...ends, 'position'))).toEqual([]);
});

test.each(['cube', 'spool', 'bracket'])('the %s does not', async (name) => {
  for (const count of [4, 8, 17])
    expect(await warningsOf(sampleSolid(name), [count, count, count])).toEqual([]);
});

test('a surface has the warning too, also as a union, and only for that body', async () => {
  const bar = block([0, -8, -8], [150, 8, 8]);
  for (const solid of [solidOf(coil(1.1, 12)), solidOf(coil(1.1, 12), bar)])
    expect(await warningsOf(solid, [48, 3, 3], 'a.stl')).toEqual([WARNING]);
  expect(await warningsOf(solidOf(coil(0.9, 0), bar))).toEqual([]);
});
