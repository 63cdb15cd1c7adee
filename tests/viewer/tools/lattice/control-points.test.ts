import { describe, expect, test } from 'vitest';
import { Basis } from '../../../../src/dmffd/basis.ts';
import { SplineVolume } from '../../../../src/dmffd/spline-volume.ts';
import { pointAt } from '../../../../src/geometry/vector.ts';
import { CoarseLattice } from '../../../../src/viewer/tools/lattice/coarse-lattice.ts';
import { moved, scaling, turning } from '../../../../src/viewer/tools/net/net.ts';

describe('groups of control points', () => {
  const bases = [4, 4, 4].map((count) => Basis.bezier(count));
  const { points } = SplineVolume.from(bases, ([u, v, w]) => [30 * u, 60 * v, 90 * w]);

  test('turn and scale about their centre', () => {
    const pair = Float64Array.of(0, 0, 5, 4, 0, 5, 9, 9, 9);
    const turned = [...moved(pair, [0, 1], turning([0, 0, 90]))];
    expect(turned).toEqual([2, -2, 5, 2, 2, 5, 9, 9, 9].map((value) => expect.closeTo(value, 12)));
    expect([...moved(pair, [0, 1], scaling([2, 3, 4]))]).toEqual([-2, 0, 5, 6, 0, 5, 9, 9, 9]);
  });

  test.each([
    [32, 2, [2, 2, 2]],
    [16, 3, [1, 3, 3]],
  ])('%i of them follow an affine move of a coarse lattice of %i', (count, size, counts) => {
    const group = [...Array(count).keys()];
    const coarse = new CoarseLattice(points, group, size);
    expect(coarse.rest.counts).toEqual(counts);
    expect(coarse.drive(coarse.rest.points)).toEqual(points);
    const turn = turning([10, 20, 30]);
    const driven = coarse.drive(moved(coarse.rest.points, [...coarse.rest.movable.keys()], turn));
    moved(points, group, turn).forEach((value, at) => expect(driven[at]).toBeCloseTo(value, 10));
    expect(pointAt(driven, 63)).toEqual([30, 60, 90]);
  });
});
