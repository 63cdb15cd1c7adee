import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { add, distance, normalize, pointAt, subtract } from '../../src/geometry/vector.ts';
import {
  addBody,
  joinFaces,
  movableOf,
  movePoints,
  nearestFreeFaces,
  newBlock,
  refineNet,
  removeBody,
  removeJoin,
  setContinuity,
  setGrading,
  setKind,
  withMatchingNets,
} from '../../src/solid/editing/index.ts';
import { meshSolid, parseSolid, solidText } from '../../src/solid/index.ts';
import { acrossJoin } from '../../src/solid/joins.ts';
import { seeded } from '../support/random.ts';
import { block, mapped, reread, sampleSolid, solidOf } from './shapes.ts';

const [spool, bracket] = ['spool', 'bracket'].map(sampleSolid);
const version1 = parseSolid(readFileSync('tests/solid/fixtures/version-1.json'), 'a.json');
const face = (body, name) => ({ body, axis: 'uvw'.indexOf(name[0]), end: Number(name[1]) });
const cube = block([0, 0, 0], [100, 100, 100]);

/** The largest distance between two bodies at the same parameters, anywhere or on one face. */
function changeOf(a, b, onFace = undefined) {
  const random = seeded(7);
  const places = Array.from({ length: 40 }, () => [random(), random(), random()]);
  if (onFace) for (const place of places) place[onFace.axis] = onFace.end;
  return Math.max(...places.map((place) => distance(a.volume.at(place), b.volume.at(place))));
}

/** By finite differences at random places of each join, and by the file's own checks. */
function expectJoinsKept(edited) {
  const random = seeded(3);
  const solid = reread(edited);
  expect(solid.joins).toEqual(edited.joins);
  for (const join of solid.joins) {
    for (let n = 0; n < 12; n++) {
      const here = [random(), random(), random()].with(join.from.axis, join.from.end);
      const [a, b] = [join.from, join.to].map(({ body, axis, end }, side) => {
        const place = side ? acrossJoin(join, here) : here;
        const on = solid.bodies[body].volume.at(place);
        const inside = solid.bodies[body].volume.at(place.with(axis, Math.abs(end - 1e-7)));
        return { on, inward: normalize(subtract(inside, on)) };
      });
      expect(distance(a.on, b.on)).toBeLessThan(1e-6);
      if (join.continuity === 'tangent')
        expect(Math.hypot(...add(a.inward, b.inward))).toBeLessThan(1e-4);
    }
  }
}

function shifted(given, body, group, by) {
  const { points } = withMatchingNets(given).bodies[body].volume;
  const moved = points.map((value, at) => value + by[at % 3]);
  return movePoints(given, body, group, moved);
}

const movableIn = (solid, body) =>
  [...movableOf(withMatchingNets(solid), body)].flatMap((movable, at) => (movable ? at : []));

const refinedTo = (solid, body, counts) =>
  counts.reduce((each, count, axis) => refineNet(each, body, axis, count), solid);

/** Moves random points by up to that much, and checks that they arrive and the joins hold. */
function shaken(solid, seed, reach, moves = 8) {
  const random = seeded(seed);
  for (let n = 0; n < moves; n++) {
    const body = random.pick([...solid.bodies.keys()]);
    const point = random.pick(movableIn(solid, body));
    const by = [0, 1, 2].map(() => reach * (2 * random() - 1));
    const wanted = add(pointAt(withMatchingNets(solid).bodies[body].volume.points, point), by);
    solid = shifted(solid, body, [point], by);
    expect(distance(pointAt(solid.bodies[body].volume.points, point), wanted)).toBeLessThan(1e-8);
    expectJoinsKept(solid);
  }
  return solid;
}

describe('a net', () => {
  test.each([
    ['a block', newBlock(), 0, [4, 5, 9]],
    ['the spool', spool, 0, [8, 12, 13]],
    ['a joined body', bracket, 1, [6, 3, 5]],
    ['a body with uneven knots', version1, 1, [7, 6, 6]],
  ])('of %s is refined without a change of shape', (_, solid, body, counts) => {
    const refined = reread(refinedTo(solid, body, counts));
    expect(refined.bodies[body].volume.counts).toEqual(counts);
    refined.bodies.forEach((each, at) => {
      expect(changeOf(each, solid.bodies[at])).toBeLessThan(1e-7);
    });
  });

  test('gets fewer points only while the shape does not need them', () => {
    const fine = refineNet(newBlock(), 0, 2, 9);
    expect(refineNet(fine, 0, 2, 3).bodies[0].volume.counts).toEqual([2, 2, 3]);
    expect(() => refineNet(shifted(fine, 0, [4], [5, 0, 0]), 0, 2, 8)).toThrow(/needs more than 8/);
    for (const count of [1, 2.5, 101])
      expect(() => refineNet(fine, 0, 0, count)).toThrow(/2 to 100/);
  });

  test('offers the points of its corners, edges or faces', () => {
    const fine = refinedTo(newBlock(), 0, [4, 4, 4]);
    expect([0, 1, 2].map((kind) => movableIn(setKind(fine, 0, kind), 0).length)).toEqual([
      8, 32, 56,
    ]);
  });
});

describe('an edit', () => {
  test('leaves the solid that it was given as it was, and writes version 1', () => {
    const before = solidText(bracket);
    const edited = shaken(addBody(refineNet(bracket, 0, 1, 5), 0, 'copy'), 1, 2);
    expect(solidText(bracket)).toBe(before);
    expect(JSON.parse(solidText(edited)).version).toBe(1);
  });

  test('adds a body clear of the others, and removes one with its joins', () => {
    const three = addBody(addBody(newBlock(), 0, 'block'), 0, 'copy');
    expect(three.bodies.map(({ volume }) => volume.at([0, 0, 0])[0])).toEqual([-50, 100, 250]);
    const names = addBody(removeBody(three, 0), 0, 'block').bodies.map(({ name }) => name);
    expect(names).toEqual(['Body 2', 'Body 3', 'Body 4']);
    expect(reread(removeBody(bracket, 1)).joins).toMatchObject([
      { from: { body: 1 }, to: { body: 2 } },
    ]);
    expect(() => removeBody(newBlock(), 0)).toThrow(/needs a body/);
  });

  test('keeps coordinates and grading within what a file takes', () => {
    expect(() => shifted(newBlock(), 0, [0], [1e31, 0, 0])).toThrow(/out of range/);
    const steep = solidOf(cube, { ...cube, grading: [900, 1, 1] });
    const graded = reread(setGrading(steep, 0, 4));
    expect(graded.bodies.map(({ grading }) => grading[0])).toEqual([4, 1000]);
  });
});

describe('a join', () => {
  const apart = solidOf(cube, block([160, 30, 20], [260, 100, 90]));

  test.each(['position', 'tangent'])('by %s brings the second body to the first', (continuity) => {
    const curved = shaken(refinedTo(refinedTo(apart, 0, [4, 5, 4]), 1, [3, 4, 6]), 5, 6, 40);
    const joined = joinFaces(curved, face(0, 'u1'), face(1, 'u0'), continuity);
    expectJoinsKept(joined);
    for (const name of ['u0', 'v0', 'v1', 'w0', 'w1'])
      expect(changeOf(joined.bodies[0], curved.bodies[0], face(0, name))).toBeLessThan(1e-6);
    expect(changeOf(joined.bodies[1], curved.bodies[1], face(1, 'u1'))).toBeLessThan(1e-6);
    expect(meshSolid(joined, [4, 4, 4]).model.nodeIds).toHaveLength(225);
    shaken(joined, 2, 5, 20);
  });

  const turns = ['012', '021', '102', '120', '201', '210'].flatMap((order) =>
    [0, 5].map((flips) => [order, flips]),
  );
  test.each(turns)('is not twisted by a body with axes %s and flips %i', (order, flips) => {
    const other = mapped({ ...cube, grading: [2, 3, 4] }, (point) =>
      [0, 1, 2].map((c) => Math.abs(100 * ((flips >> c) & 1) - point[order[c]]) + [150, 20, 0][c]),
    );
    const solid = refinedTo(solidOf({ ...cube, grading: [1, 5, 0.5] }, other), 1, [5, 4, 3]);
    const joined = joinFaces(solid, ...nearestFreeFaces(solid, 0), 'tangent');
    expect(joined.joins[0].from).toEqual(face(0, 'u1'));
    expect(meshSolid(joined, [3, 3, 3]).model.nodeIds).toHaveLength(112);
    shaken(refineNet(shaken(joined, 1, 4, 3), 0, 1, 8), 2, 4, 3);
  });

  test('that is tangent swings the point opposite a moved one, and stays in its place', () => {
    const inLine = solidOf(cube, block([100, 0, 0], [200, 100, 100]));
    const solid = joinFaces(inLine, face(0, 'u1'), face(1, 'u0'), 'tangent');
    const [a, b] = solid.bodies.map(({ volume }) => volume);
    const { points } = shifted(solid, 0, [a.indexOf(2, 0, 0)], [0, 0, 9]).bodies[1].volume;
    const moves = [...points].map((value, at) => Number((value - b.points[at]).toFixed(6)) + 0);
    expect(moves).toEqual(moves.map((_, at) => (at === 3 * b.indexOf(1, 0, 0) + 2 ? -9 : 0)));
  });

  test('holds when a whole body moves, and when a group contradicts it', () => {
    const solid = joinFaces(
      refinedTo(apart, 0, [4, 4, 4]),
      face(0, 'u1'),
      face(1, 'u0'),
      'tangent',
    );
    const lifted = shifted(solid, 0, movableIn(solid, 0), [0, 0, 30]);
    expectJoinsKept(lifted);
    const wanted = mapped(solid.bodies[0], (point) => add(point, [0, 0, 30]));
    expect(changeOf(lifted.bodies[0], wanted)).toBeLessThan(1e-6);

    const bent = mapped(refineNet(solidOf(cube), 0, 0, 12).bodies[0], ([x, y, z]) => [
      (200 + y) * Math.cos(x / 18),
      (200 + y) * Math.sin(x / 18),
      z,
    ]);
    const ring = joinFaces(solidOf(bent), face(0, 'u1'), face(0, 'u0'), 'tangent');
    expect(meshSolid(ring, [24, 1, 1]).model.nodeIds).toHaveLength(96);
    const torn = ring.bodies[0].volume.points.map((value, at) => value + at / 20);
    expectJoinsKept(movePoints(ring, 0, movableIn(ring, 0), torn));
  });

  test.each([1, 2, 3])('holds among four bodies around an edge (seed %i)', (seed) => {
    const at = (x, y) => block([x, y, 0], [x + 100 + x / 3 + y / 5, y + 100, 100]);
    let solid = refineNet(solidOf(at(0, 0), at(110, 0), at(0, 120), at(130, 110)), 0, 2, 4);
    for (const [from, to, axis] of ['01u', '02v', '13v', '23u'])
      solid = joinFaces(solid, face(+from, `${axis}1`), face(+to, `${axis}0`), 'tangent');
    expect(meshSolid(shaken(solid, seed, 4), [4, 4, 4]).model.nodeIds).toHaveLength(405);
  });

  test.each([
    ['the bracket', bracket, 2],
    ['bodies of three kinds on different nets', version1, 0.05],
  ])('from a file holds: %s', (_, solid, reach) => {
    for (const seed of [1, 2, 3]) shaken(solid, seed, reach);
  });

  test('from a file leaves the other bodies alone if it can', () => {
    const edited = shifted(bracket, 3, [1], [1, 2, 3]);
    for (const at of [0, 1, 2])
      expect(changeOf(edited.bodies[at], bracket.bodies[at])).toBeLessThan(1e-8);
  });

  test('changes its continuity and the kind of its bodies, and is removed', () => {
    const smooth = setContinuity(bracket, 2, 'tangent');
    expect(smooth.joins[2].continuity).toBe('tangent');
    expectJoinsKept(smooth);
    expectJoinsKept(setKind(shaken(refineNet(smooth, 0, 1, 4), 1, 1), 0, 1));
    expect(removeJoin(smooth, 0).joins).toEqual(smooth.joins.slice(1));
  });

  test('is refused where it cannot be', () => {
    const join = (from, to) => () => joinFaces(bracket, from, to, 'position');
    expect(join(face(0, 'u1'), face(3, 'w1'))).toThrow(/face u1 of "Foot" is joined already/);
    expect(join(face(0, 'u0'), face(0, 'v0'))).toThrow(/opposite faces of one/);
  });
});
