import { Basis } from '../../../dmffd/basis.ts';
import { SplineVolume, type Bases } from '../../../dmffd/spline-volume.ts';
import { boxAround, diagonalOf } from '../../../geometry/box.ts';
import { add, pointAt, subtract, type Vec3 } from '../../../geometry/vector.ts';
import { coordinatesOf, type Net } from '../net/net.ts';

/** A group that is thinner than this fraction of its diagonal gets one layer of points. */
const FLAT = 1e-6;

/** A Bézier lattice that deforms some control points of the fine lattice. */
export class CoarseLattice {
  readonly driven: number[];
  /** Points an axis, on the axes that are not flat. */
  readonly size: number;
  readonly rest: Net;
  private readonly bases: Bases;
  private readonly finePoints: Float64Array;
  private readonly parameters: Vec3[];

  constructor(finePoints: Float64Array, driven: number[], size: number) {
    const box = boxAround(coordinatesOf(finePoints, driven));
    const sides = subtract(box.max, box.min);
    const counts = sides.map((side) => (side > FLAT * diagonalOf(box) ? size : 1)) as Vec3;
    this.driven = driven;
    this.size = size;
    this.finePoints = finePoints;
    this.bases = counts.map((count) => Basis.bezier(count)) as Bases;
    this.parameters = driven.map(
      (index) =>
        subtract(pointAt(finePoints, index), box.min).map((offset, axis) =>
          counts[axis] > 1 ? offset / sides[axis] : 0.5,
        ) as Vec3,
    );
    const { points } = SplineVolume.from(this.bases, (fractions) =>
      add(box.min, fractions.map((fraction, axis) => fraction * sides[axis]) as Vec3),
    );
    this.rest = { counts, points, movable: new Uint8Array(points.length / 3).fill(1) };
  }

  /** The fine lattice's points when the coarse points are at `points`. */
  drive(points: Float64Array): Float64Array {
    // Interpolating displacements, and not positions, leaves an untouched point exactly where it is.
    const moves = new SplineVolume(
      this.bases,
      points.map((value, at) => value - this.rest.points[at]),
    );
    const result = this.finePoints.slice();
    this.driven.forEach((index, rank) =>
      result.set(add(pointAt(result, index), moves.at(this.parameters[rank])), 3 * index),
    );
    return result;
  }
}
