import { boxAround, centreOf } from '../../../geometry/box.ts';
import { add, pointAt, subtract, type Vec3 } from '../../../geometry/vector.ts';
import type { LatticeView } from '../../../hammer/operations/lattice/lattice.ts';

/** A grid of control points, in which k runs fastest. */
export type Net = Pick<LatticeView, 'counts' | 'points' | 'movable'>;

/** Where a point goes, given the centre of its group. */
export type Motion = (point: Vec3, centre: Vec3) => Vec3;

export const placeOf = ([, js, ks]: Vec3, index: number): Vec3 => [
  Math.floor(index / (js * ks)),
  Math.floor(index / ks) % js,
  index % ks,
];

export const movablePoints = ({ movable }: Net): number[] =>
  [...movable.keys()].filter((index) => movable[index]);

export const coordinatesOf = (points: Float64Array, group: readonly number[]): number[] =>
  group.flatMap((index) => pointAt(points, index));

/** The movable points that share one point's i, j or k. */
export function planeThrough(net: Net, index: number, axis: number): number[] {
  const layer = placeOf(net.counts, index)[axis];
  return movablePoints(net).filter((each) => placeOf(net.counts, each)[axis] === layer);
}

/** A copy of the points in which a group has made the motion. */
export function moved(points: Float64Array, group: number[], motion: Motion): Float64Array {
  const centre = centreOf(boxAround(coordinatesOf(points, group)));
  const result = points.slice();
  for (const index of group) result.set(motion(pointAt(points, index), centre), 3 * index);
  return result;
}

export const shifting =
  (by: Vec3): Motion =>
  (point) =>
    add(point, by);

export const scaling =
  (factors: Vec3): Motion =>
  (point, centre) =>
    point.map((value, axis) => value + (factors[axis] - 1) * (value - centre[axis])) as Vec3;

/** About x, then y, then z, each by the right hand. */
export const turning =
  (degrees: Vec3): Motion =>
  (point, centre) => {
    const before = subtract(point, centre);
    const arm: Vec3 = [...before];
    degrees.forEach((angle, axis) => {
      const [a, b] = [(axis + 1) % 3, (axis + 2) % 3];
      const radians = (angle * Math.PI) / 180;
      const [cosine, sine] = [Math.cos(radians), Math.sin(radians)];
      [arm[a], arm[b]] = [cosine * arm[a] - sine * arm[b], sine * arm[a] + cosine * arm[b]];
    });
    return add(point, subtract(arm, before));
  };
