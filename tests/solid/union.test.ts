import { describe, expect, test } from 'vitest';
import { exportMesh } from '../../src/femesh/export/index.ts';
import { boxAround } from '../../src/geometry/box.ts';
import { add, axesAlong, dot, scale } from '../../src/geometry/vector.ts';
import { joinFaces, movePoints, refineNet } from '../../src/solid/editing/index.ts';
import { solidMeshFile } from '../../src/solid/export.ts';
import { insideTest, meshSolid } from '../../src/solid/index.ts';
import { overlapsOf } from '../../src/solid/union/overlaps.ts';
import { seeded } from '../support/random.ts';
import {
  block,
  mapped,
  measure,
  sampleSolid,
  solidOf,
  trianglesOfObj,
  trianglesOfStl,
} from './shapes.ts';

const [spool] = sampleSolid('spool').bodies;
const bracket = sampleSolid('bracket');
const cube = block([0, 0, 0], [10, 10, 10]);

async function surfaceOf(solid, extension, cells = [8, 8, 8]) {
  const bytes = Buffer.concat((await solidMeshFile(solid, `a.${extension}`, cells)).chunks);
  return measure(extension === 'stl' ? trianglesOfStl(bytes) : trianglesOfObj(bytes.toString()));
}

/** By one random point in each cell of a grid, tested against the splines themselves. */
function sampledVolume(solid, steps) {
  const random = seeded(1);
  const contains = insideTest(solid);
  const { min, max } = boxAround(solid.bodies.flatMap(({ volume }) => [...volume.points]));
  let inside = 0;
  for (let cell = 0; cell < steps ** 3; cell++) {
    const place = [0, 1, 2].map((c) => (Math.floor(cell / steps ** c) % steps) + random());
    if (contains(place.map((t, c) => min[c] + (t / steps) * (max[c] - min[c])))) inside++;
  }
  return min.reduce((volume, low, c) => volume * (max[c] - low), inside / steps ** 3);
}

const turned = (random) => {
  const axes = axesAlong([random() - 0.5, random() - 0.5, random() - 0.5]);
  return (point) => axes.map((axis) => dot(axis, point));
};
const allMapped = (solid, map) => ({
  ...solid,
  bodies: solid.bodies.map((body) => mapped(body, map)),
});

describe('overlaps', () => {
  test.each([
    ['a corner in another', block([9.9, 9.9, 9.9], [20, 20, 20])],
    ['the same body twice', cube],
    ['a body inside another', block([4, 4, 4], [4.1, 4.1, 4.1])],
    ['a foil through a body', block([-90, -90, 3.1], [99, 99, 3.11])],
    ['flush sides', block([9.99, 0, 0], [20, 10, 10])],
  ])('%s is one', (_, other) => {
    expect(overlapsOf(solidOf(cube, other))).toEqual([[0, 1]]);
  });

  test('two foils that cross between their grid points overlap', () => {
    const foils = [block([0, 3.1, 0], [10, 3.11, 10]), block([3.1, 0, 0], [3.11, 10, 10])];
    expect(overlapsOf(solidOf(...foils))).toEqual([[0, 1]]);
  });

  test.each([
    ['on a face', block([10, 0, 0], [20, 10, 10])],
    ['on part of a face', block([10, 3, 3], [20, 17, 6])],
    ['on an edge', block([10, 10, 0], [20, 20, 10])],
  ])('bodies that touch %s have none, however they are turned', (_, other) => {
    expect(overlapsOf(solidOf(cube, other))).toEqual([]);
    expect(overlapsOf(allMapped(solidOf(cube, other), turned(seeded(2))))).toEqual([]);
  });

  test('bodies that touch on a curved face have none, nor has one in the hollow of another', () => {
    let solid = refineNet(solidOf(cube, block([10, 0, 0], [20, 10, 10])), 0, 1, 5);
    solid = joinFaces(
      solid,
      { body: 0, axis: 0, end: 1 },
      { body: 1, axis: 0, end: 0 },
      'position',
    );
    const { volume } = solid.bodies[0];
    const bulged = volume.points.map((value) => value + 3);
    solid = movePoints(solid, 0, [volume.indexOf(1, 2, 0)], bulged);
    expect(overlapsOf(refineNet({ ...solid, joins: [] }, 1, 1, 7))).toEqual([]);
    expect(overlapsOf(solidOf(spool, block([30, -5, 40], [70, 5, 60])))).toEqual([]);
  });
});

describe('the union', () => {
  test(
    'of three overlapping bodies is watertight, with the sampled volume within 1%',
    { tags: ['slow'] },
    async () => {
      const solid = solidOf(
        spool,
        mapped(spool, ([x, y, z]) => [z - 40, 0.6 * x + 5, 0.6 * y + 55]),
        mapped(block([-15, -70, 20], [15, 70, 45]), ([x, y, z]) => [x + 0.2 * y, y, z + 0.1 * y]),
      );
      expect(overlapsOf(solid)).toHaveLength(3);
      const sampled = sampledVolume(solid, 32);
      for (const extension of ['obj', 'stl']) {
        const { volume, ...topology } = await surfaceOf(solid, extension, [16, 16, 48]);
        expect(topology).toEqual({ badEdges: 0, pieces: 1 });
        expect(Math.abs(volume / sampled - 1)).toBeLessThan(0.01);
      }
    },
  );

  // Whole coordinates make many faces, edges and corners coincide, and the volume a count.
  test.each(Array.from({ length: 4 }, (_, seed) => seed + 1))(
    'of flush blocks is exact, also turned and far from the origin (seed %i)',
    async (seed) => {
      const random = seeded(seed);
      const whole = (from) => from + Math.floor(3 * random());
      const boxes = [0, 1, 2].map(() => [0, 3].map((from) => [0, 1, 2].map(() => whole(from))));
      const isFilled = (cell) =>
        boxes.some(([min, max]) =>
          [cell % 5, Math.floor(cell / 5) % 5, Math.floor(cell / 25)].every(
            (at, c) => at >= min[c] && at < max[c],
          ),
        );
      const filled = [...Array(125).keys()].filter(isFilled).length;
      const solid = solidOf(...boxes.map((box) => block(...box.map((at) => scale(at, 10)))));
      const turn = turned(random);
      const far = (point) => add(point, [3000.1, -800.7, 450.3]);
      const mirror = ([x, y, z]) => [-x, y, z];
      for (const map of [mirror, far, turn, (point) => far(turn(point))]) {
        for (const extension of ['obj', 'stl']) {
          const cells = [0, 1, 2].map(() => random.integer(4, 11));
          const { volume, ...topology } = await surfaceOf(allMapped(solid, map), extension, cells);
          expect(topology).toEqual({ badEdges: 0, pieces: 1 });
          expect(volume / 1000 / filled).toBeCloseTo(1, 3);
        }
      }
    },
  );

  test('keeps a hollow that the bodies enclose', async () => {
    const walls = [0, 1, 2].flatMap((axis) =>
      [0, 7].map((at) => block([0, 0, 0].with(axis, at), [10, 10, 10].with(axis, at + 3))),
    );
    const volume = expect.closeTo(1000 - 4 ** 3, 2);
    expect(await surfaceOf(solidOf(...walls), 'stl')).toEqual({ badEdges: 0, pieces: 2, volume });
  });

  test('has no wall between joined bodies', async () => {
    const pin = { ...block([-40, -5, -10], [-30, 5, 20]), name: 'Pin' };
    const solid = { ...bracket, bodies: [...bracket.bodies, pin] };
    const { volume, ...topology } = await surfaceOf(solid, 'stl');
    expect(topology).toEqual({ badEdges: 0, pieces: 1 });
    expect(volume - (await surfaceOf(bracket, 'stl')).volume).toBeCloseTo(2000, -1);
  });

  test('takes a chain of joined bodies that runs through itself', async () => {
    const rising = mapped(cube, ([x, y, z]) => [x, y, z * (3 - x / 5)]);
    const leaning = mapped(cube, ([x, y, z]) => [10 + x - 2 * z, y + z / 5, 10 + z]);
    let solid = solidOf(rising, block([10, 0, 0], [20, 10, 10]), leaning);
    solid = joinFaces(
      solid,
      { body: 0, axis: 0, end: 1 },
      { body: 1, axis: 0, end: 0 },
      'position',
    );
    solid = joinFaces(
      solid,
      { body: 1, axis: 2, end: 1 },
      { body: 2, axis: 2, end: 0 },
      'position',
    );
    expect(overlapsOf(solid)).toContainEqual([0, 2]);
    expect(await surfaceOf(solid, 'obj')).toMatchObject({ badEdges: 0, pieces: 1 });
  });

  test('is not made of bodies that only touch or are joined', async () => {
    for (const solid of [bracket, solidOf(cube, block([10, 0, 0], [20, 10, 10]))]) {
      const { chunks } = await solidMeshFile(solid, 'a.obj', [3, 3, 3]);
      expect(chunks).toEqual(exportMesh(meshSolid(solid, [3, 3, 3]).model, 'a.obj').chunks);
    }
  });

  test.each(['k', 'bdf', 'inp', 'vtu'])(
    'cannot be .%s, which names what overlaps',
    async (type) => {
      const solid = solidOf(cube, block([30, 0, 0], [40, 9, 9]), block([5, 5, 5], [15, 15, 15]));
      expect(await solidMeshFile(solid, `a.${type}`, [2, 2, 2])).toMatchObject({
        solids: 24,
        overlaps: [['A', 'C']],
        warnings: [expect.stringContaining('"A" and "C" overlap')],
      });
    },
  );
});
