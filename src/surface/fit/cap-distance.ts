import type { Vec3 } from '../../geometry/vector.ts';
import { heightOver, planeOf, ringAt } from '../cad/end-boundary.ts';
import { ENDS } from '../cad/topology.ts';
import type { SplineSurface } from '../spline-surface.ts';
import type { DistanceFunction } from './measure.ts';
import { Outline } from './outline.ts';

/** An end gets a flat cap if it is planar within this fraction of the tolerance. */
const PLANARITY = 0.1;

/** The distance to the surfaces or to the flat caps on their ends, which cover a solid's end faces. */
export function withCaps(
  toSurfaces: DistanceFunction,
  surfaces: SplineSurface[],
  tolerance: number,
): DistanceFunction {
  const caps = surfaces
    .filter(({ closed }) => closed)
    .flatMap((surface) => ENDS.map((end) => ringAt(surface, end)))
    .map((ring) => ({ outline: new Outline(ring, true), plane: planeOf(ring) }))
    .filter(({ outline, plane }) =>
      outline.vertices.every((at) => Math.abs(heightOver(plane, at)) <= PLANARITY * tolerance),
    );
  return (x, y, z) => {
    const distance = toSurfaces(x, y, z);
    if (distance <= tolerance / 2) return distance;
    const point: Vec3 = [x, y, z];
    const heights = caps
      .filter(({ plane }) => Math.abs(heightOver(plane, point)) <= tolerance)
      .filter(({ outline, plane }) => outline.encloses(point, plane.normal))
      .map(({ plane }) => Math.abs(heightOver(plane, point)));
    // A point within two rings is over a bore.
    return heights.length % 2 === 1 ? Math.min(distance, heights[0]) : distance;
  };
}
