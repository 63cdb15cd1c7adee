import {
  faceArea,
  faceCorners,
  faceNormal,
  faceSize,
  nearestFaceSearch,
} from '../../femesh/face-geometry.ts';
import type { MeshIndex } from '../../femesh/mesh-index.ts';
import { slabOf, type Plane } from '../../geometry/plane.ts';
import { itemsNear, type GroupMask } from '../../geometry/tree-search.ts';
import {
  add,
  along,
  axesAlong,
  cross,
  distance,
  dot,
  length,
  normalize,
  reject,
  scale,
  subtract,
  type Vec3,
} from '../../geometry/vector.ts';

/** A plane, and the direction in it that is square to the sheet at its origin. */
export interface SquarePlane extends Plane {
  up: Vec3;
  /** The nearest face. */
  face: number;
}

/** A flange is two to four elements wide, and its bend must be in reach. */
const REACH_IN_ELEMENTS = 4;
/** The sheets run one way if their normals spread this many times further across it than along. */
const MIN_SPREAD_RATIO = 3;
/** A mean square of sines. Below it, about 2°, the sheets are flat. */
const MIN_SPREAD = 1e-3;

/**
 * The plane through a point that is square to the nearest sheet, and runs across the flange or bead
 * there. Where the sheets are flat, it runs along the edge of the element that best suits `hint`.
 *
 * @param hint The normal that is preferred, and whose side is kept.
 * @param up In place of the nearest face's normal.
 */
export function squarePlane(
  mesh: MeshIndex,
  origin: Vec3,
  hint: Vec3,
  parts: GroupMask,
  up?: Vec3,
): SquarePlane | undefined {
  const search = nearestFaceSearch(mesh);
  search.mask = parts;
  const face = search.find(origin);
  if (face < 0) return undefined;
  const [u, v, w] = axesAlong(up ?? faceNormal(mesh, face), hint);
  const run = runOfSheets(mesh, origin, REACH_IN_ELEMENTS * faceSize(mesh, face), [u, v], parts);
  const candidates = run ? [run] : edgeNormalsOf(mesh, face, w);
  const best = candidates.reduce(
    (p, q) => (Math.abs(dot(q, hint)) > Math.abs(dot(p, hint)) ? q : p),
    candidates[0] ?? u,
  );
  return { origin, normal: scale(best, dot(best, hint) < 0 ? -1 : 1), up: w, face };
}

/** A turn of more than 30° in one step is another feature, and not the same flange. */
const MIN_FOLLOWED_COSINE = 0.87;

/** The next such plane along a part. It stays on the sheet, and turns with it. */
export function planeAlong(
  mesh: MeshIndex,
  plane: Plane & { up: Vec3 },
  step: number,
  part: number,
): Plane & { up: Vec3 } {
  const mask = new Uint8Array(mesh.model.parts.length);
  mask[part] = 1;
  const moved = along(plane.origin, plane.normal, step);
  const next = squarePlane(mesh, moved, plane.normal, mask);
  // Past the part's end there is nothing to follow.
  if (!next || Math.abs(dot(next.up, plane.up)) < MIN_FOLLOWED_COSINE)
    return { ...plane, origin: moved };
  const up = scale(next.up, Math.sign(dot(next.up, plane.up)));
  const turns = dot(next.normal, plane.normal) >= MIN_FOLLOWED_COSINE;
  const [corner] = faceCorners(mesh, next.face);
  return {
    origin: along(moved, up, dot(subtract(corner, moved), up)),
    normal: turns ? next.normal : normalize(reject(plane.normal, up)),
    up,
  };
}

/** The direction between `u` and `v` in which the normals around a point vary least, if one stands out. */
function runOfSheets(
  mesh: MeshIndex,
  origin: Vec3,
  reach: number,
  [u, v]: Vec3[],
  parts: GroupMask,
): Vec3 | undefined {
  let [uu, uv, vv, total] = [0, 0, 0, 0];
  for (const face of itemsNear(mesh.faceTree, slabOf({ origin, normal: u }, reach, reach), parts)) {
    const corners = faceCorners(mesh, face);
    const nearness = 1 - distance(scale(corners.reduce(add), 1 / corners.length), origin) / reach;
    if (nearness <= 0) continue;
    const [normal, weight] = [faceNormal(mesh, face), nearness * faceArea(mesh, face)];
    const [p, q] = [dot(normal, u), dot(normal, v)];
    [uu, uv, vv] = [uu + weight * p * p, uv + weight * p * q, vv + weight * q * q];
    total += weight;
  }
  const [mean, half] = [(uu + vv) / 2, Math.hypot((uu - vv) / 2, uv)];
  if (mean + half <= Math.max(MIN_SPREAD * total, MIN_SPREAD_RATIO * (mean - half)))
    return undefined;
  const widest = Math.atan2(2 * uv, uu - vv) / 2;
  return along(scale(u, -Math.sin(widest)), v, Math.cos(widest));
}

function edgeNormalsOf(mesh: MeshIndex, face: number, up: Vec3): Vec3[] {
  return faceCorners(mesh, face)
    .map((from, k, all) => normalize(cross(up, subtract(all[(k + 1) % all.length], from))))
    .filter((normal) => length(normal) > 0);
}
