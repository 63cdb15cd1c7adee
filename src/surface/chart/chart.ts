import { add, along, scale, type Vec3 } from '../../geometry/vector.ts';
import type { Region } from '../sheet/region.ts';
import { edgeLength, nextOf, previousOf, startOf, triangleOf } from '../sheet/sheet.ts';

/** A number at the start of each half-edge, for u and for v. */
export type Coordinates = [u: Float64Array, v: Float64Array];

/** A one-to-one map of a region into the unit square, linear on each triangle. */
export interface Chart {
  region: Region;
  uv: Coordinates;
  /** The region is a tube, and u has the period 1. A triangle may then reach past 0 or 1. */
  periodic: boolean;
  /** The region does not fill the square, so a surface over it is trimmed. */
  trimmed: boolean;
}

/** Each triangle laid in a plane of its own. */
export interface TriangleShapes {
  /** Each half-edge as a vector in that plane. */
  x: Float64Array;
  y: Float64Array;
  /** Half the cotangent of the angle opposite each half-edge: its weight in the Laplacian. */
  weights: Float64Array;
}

export function shapesOf(region: Region): TriangleShapes {
  const [x, y] = [0, 1].map(() => new Float64Array(region.corners.length));
  region.areas.forEach((area, triangle) => {
    const [a, b, c] = [0, 1, 2].map((k) => edgeLength(region, 3 * triangle + k));
    const [apexX, apexY] = [(a * a + c * c - b * b) / (2 * a), (2 * area) / a];
    x.set([a, apexX - a, -apexX], 3 * triangle);
    y.set([0, apexY, -apexY], 3 * triangle);
  });
  const weights = x.map((_, halfEdge) => {
    const [next, previous] = [nextOf(halfEdge), previousOf(halfEdge)];
    const product = x[next] * x[previous] + y[next] * y[previous];
    return -product / (4 * region.areas[triangleOf(halfEdge)]);
  });
  return { x, y, weights };
}

/** How much a coordinate grows along a half-edge. */
export const riseOf = (values: Float64Array, halfEdge: number): number =>
  values[nextOf(halfEdge)] - values[halfEdge];

/** The gradient of a coordinate, in the triangle's own plane. */
export function gradientOf(
  { x, y }: TriangleShapes,
  values: Float64Array,
  triangle: number,
): [number, number] {
  const first = 3 * triangle;
  const alongX = riseOf(values, first) / x[first];
  return [alongX, (riseOf(values, first + 1) - alongX * x[first + 1]) / y[first + 1]];
}

/** The least and the greatest stretch of a triangle. The least is negative if it is turned over. */
export function stretchesOf(
  shapes: TriangleShapes,
  [u, v]: Coordinates,
  triangle: number,
): [number, number] {
  const [[a, b], [c, d]] = [gradientOf(shapes, u, triangle), gradientOf(shapes, v, triangle)];
  const conformal = Math.sqrt((a + d) ** 2 + (c - b) ** 2) / 2;
  const anticonformal = Math.sqrt((a - d) ** 2 + (c + b) ** 2) / 2;
  return [conformal - anticonformal, conformal + anticonformal];
}

/** Positive for the outer loop, negative for a hole. */
export const loopArea = ([u, v]: Coordinates, loop: number[]): number =>
  loop.reduce((sum, at) => sum + u[at] * v[nextOf(at)] - u[nextOf(at)] * v[at], 0) / 2;

/** The linear map from the chart into space that fits the corners best, by least squares. */
export function affineMapOf({ region, uv }: Chart): (u: number, v: number) => Vec3 {
  const count = region.corners.length;
  const means = uv.map((values) => values.reduce((sum, value) => sum + value) / count);
  let [uu, vv, mixed] = [0, 0, 0];
  let [centre, byU, byV]: Vec3[] = [0, 1, 2].map(() => [0, 0, 0]);
  for (let at = 0; at < count; at++) {
    const [u, v, point] = [uv[0][at] - means[0], uv[1][at] - means[1], startOf(region, at)];
    [uu, vv, mixed] = [uu + u * u, vv + v * v, mixed + u * v];
    [centre, byU, byV] = [
      along(centre, point, 1 / count),
      along(byU, point, u),
      along(byV, point, v),
    ];
  }
  const inverse = 1 / (uu * vv - mixed * mixed);
  const alongU = add(scale(byU, vv * inverse), scale(byV, -mixed * inverse));
  const alongV = add(scale(byV, uu * inverse), scale(byU, -mixed * inverse));
  return (u, v) => along(along(centre, alongU, u - means[0]), alongV, v - means[1]);
}
