import { Basis } from '../../dmffd/basis.ts';
import {
  add,
  along,
  cross,
  dot,
  normalize,
  scale,
  subtract,
  type Vec3,
} from '../../geometry/vector.ts';
import type { SplineSurface } from '../spline-surface.ts';
import { rowsOf, surfaceOn, type End, type BrepFace, type Loop, type Plane } from './topology.ts';

/** Points round a closed surface at that v. */
export function ringAt(surface: SplineSurface, v: number): Vec3[] {
  const count = Math.max(64, 8 * surface.u.count);
  return Array.from({ length: count }, (_, i) => surface.at(i / count, v));
}

const centreOf = (ring: Vec3[]): Vec3 => scale(ring.reduce(add), 1 / ring.length);

/** Twice the area, as a vector, of each triangle from the centre to a side of the ring. */
const fanAreasOf = (ring: Vec3[], centre: Vec3): Vec3[] =>
  ring.map((point, i) =>
    cross(subtract(point, centre), subtract(ring[(i + 1) % ring.length], centre)),
  );

/** The ring's mean plane, about whose normal it runs anticlockwise. */
export function planeOf(ring: Vec3[]): Plane {
  const origin = centreOf(ring);
  return { origin, normal: normalize(fanAreasOf(ring, origin).reduce(add)) };
}

export const heightOver = ({ origin, normal }: Plane, point: Vec3): number =>
  dot(subtract(point, origin), normal);

/** Whether the normals of a closed surface point away from what it encloses. */
export function facesOutward(surface: SplineSurface): boolean {
  const onward = subtract(centreOf(ringAt(surface, 0.55)), centreOf(ringAt(surface, 0.45)));
  return dot(planeOf(ringAt(surface, 0.5)).normal, onward) > 0;
}

/** The surface with one boundary projected onto a plane. */
export function flattened(surface: SplineSurface, end: End, plane: Plane): SplineSurface {
  const rows = rowsOf(surface);
  const j = end * (rows.length - 1);
  rows[j] = rows[j].map((point) => along(point, plane.normal, -heightOver(plane, point)));
  return surfaceOn(surface.u, surface.v, rows, surface.closed);
}

/** Whether straight lines from the ring's centre reach all of it without crossing it. */
export function isStarShaped(ring: Vec3[]): boolean {
  const { origin, normal } = planeOf(ring);
  return fanAreasOf(ring, origin).every((area) => dot(area, normal) > 0);
}

/** The ruled face from a boundary to an apex. */
export function fanOver(boundary: Loop, apex: Vec3): BrepFace {
  const [{ edge, forward }] = boundary;
  const line = Basis.bezier(2);
  const rows = [edge.points, edge.points.map(() => apex)];
  const seam = { basis: line, points: [edge.from, apex], from: edge.from, to: apex };
  return {
    surface: surfaceOn(edge.basis, line, forward ? rows : rows.reverse(), true),
    loops: [[...boundary, { edge: seam, forward: true }, { edge: seam, forward: false }]],
  };
}
