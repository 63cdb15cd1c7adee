import type { SearchBox } from './tree-search.ts';
import {
  add,
  along,
  axesAlong,
  cross,
  dot,
  pointAt,
  scale,
  subtract,
  type Vec3,
} from './vector.ts';

export interface Plane {
  origin: Vec3;
  /** Of unit length. */
  normal: Vec3;
}

/** The signed distance of the point whose x is at `at`. */
export function heightOver({ origin, normal }: Plane, points: ArrayLike<number>, at = 0): number {
  return (
    (points[at] - origin[0]) * normal[0] +
    (points[at + 1] - origin[1]) * normal[1] +
    (points[at + 2] - origin[2]) * normal[2]
  );
}

export const projectedOn = (plane: Plane, point: Vec3): Vec3 =>
  along(point, plane.normal, -heightOver(plane, point));

/** Where the plane meets lines that are given by their two ends. */
export function crossingsOf(plane: Plane, lines: ArrayLike<number>): Vec3[] {
  const points: Vec3[] = [];
  for (let end = 0; 3 * end < lines.length; end += 2) {
    const [a, b] = [heightOver(plane, lines, 3 * end), heightOver(plane, lines, 3 * end + 3)];
    if (a > 0 === b > 0) continue;
    const from = pointAt(lines, end);
    points.push(along(from, subtract(pointAt(lines, end + 1), from), a / (a - b)));
  }
  return points;
}

/** What lies within `depth` of the plane, and within `extent` of its origin along it. */
export function slabOf({ origin, normal }: Plane, depth: number, extent = Infinity): SearchBox {
  return { centre: origin, axes: axesAlong(normal), halfWidths: [extent, extent, depth] };
}

/** What two convex polygons in one plane share. Each may be wound either way. */
export function sharedPolygon(first: Vec3[], second: Vec3[], normal: Vec3): Vec3[] {
  const inside = scale(second.reduce(add), 1 / second.length);
  return second.reduce((polygon, from, k) => {
    const across = cross(normal, subtract(second[(k + 1) % second.length], from));
    const sign = dot(across, subtract(inside, from)) < 0 ? -1 : 1;
    return clipped(polygon, (point) => sign * dot(across, subtract(point, from)));
  }, first);
}

/** The part of a convex polygon where a linear function is not negative. */
function clipped(polygon: Vec3[], valueAt: (point: Vec3) => number): Vec3[] {
  return polygon.flatMap((from, k) => {
    const to = polygon[(k + 1) % polygon.length];
    const [a, b] = [valueAt(from), valueAt(to)];
    const kept = a >= 0 ? [from] : [];
    return a >= 0 === b >= 0 ? kept : [...kept, along(from, subtract(to, from), a / (a - b))];
  });
}
