// A triangle mesh with half-edges. Half-edge 3t + k runs from corner k of triangle t to the next.
import { sequence } from '../../geometry/buckets.ts';
import {
  along,
  distance,
  dot,
  length,
  pointAt,
  scale,
  subtract,
  triangleNormal,
  type Vec3,
} from '../../geometry/vector.ts';
import type { Triangles } from './triangles.ts';

export interface Sheet extends Triangles {
  /** The opposite half-edge; -1 at a free edge and at a branch, where three or more meet. */
  twins: Int32Array;
  /** The next half-edge on the same edge, in a cycle. At a free edge it is the half-edge itself. */
  radial: Int32Array;
  /** The dihedral angle at each half-edge that has a twin, in radians. */
  bends: Float64Array;
  normals: Float64Array;
  areas: Float64Array;
}

export const triangleOf = (halfEdge: number): number => Math.floor(halfEdge / 3);
export const nextOf = (halfEdge: number): number => halfEdge + (halfEdge % 3 === 2 ? -2 : 1);
export const previousOf = (halfEdge: number): number => halfEdge + (halfEdge % 3 === 0 ? 2 : -1);

export const startOf = ({ points, corners }: Triangles, halfEdge: number): Vec3 =>
  pointAt(points, corners[halfEdge]);

export const edgeLength = (mesh: Triangles, halfEdge: number): number =>
  distance(startOf(mesh, halfEdge), startOf(mesh, nextOf(halfEdge)));

export const hasBranches = ({ twins, radial }: Sheet): boolean =>
  twins.some((twin, halfEdge) => twin < 0 && radial[halfEdge] !== halfEdge);

/** Winds the triangles alike, in place, since a deck's windings cannot be trusted. */
export function sheetOf(mesh: Triangles): Sheet {
  orient(mesh);
  const { corners } = mesh;
  const radial = radialCycles(mesh);
  const twins = radial.map((other, halfEdge) =>
    radial[other] === halfEdge && corners[other] !== corners[halfEdge] ? other : -1,
  );
  const normals = new Float64Array(corners.length);
  const areas = new Float64Array(corners.length / 3).map((_, triangle) => {
    const normal = areaVector(mesh, triangle);
    normals.set(scale(normal, 1 / length(normal)), 3 * triangle);
    return length(normal);
  });
  const bends = Float64Array.from(twins, (twin, halfEdge) => {
    if (twin < 0) return 0;
    const cosine = dot(pointAt(normals, triangleOf(twin)), pointAt(normals, triangleOf(halfEdge)));
    return Math.acos(Math.min(Math.max(cosine, -1), 1));
  });
  return { ...mesh, twins, radial, bends, normals, areas };
}

export function centroidOf(mesh: Triangles, triangle: number): Vec3 {
  return [0, 1, 2].reduce<Vec3>(
    (sum, k) => along(sum, startOf(mesh, 3 * triangle + k), 1 / 3),
    [0, 0, 0],
  );
}

function areaVector(mesh: Triangles, triangle: number): Vec3 {
  const corners = [0, 1, 2].map((k) => startOf(mesh, 3 * triangle + k));
  return scale(triangleNormal(corners), 0.5);
}

function radialCycles({ points, corners }: Triangles): Int32Array {
  const radial = sequence(corners.length);
  const firsts = new Map<number, number>();
  corners.forEach((from, halfEdge) => {
    const to = corners[nextOf(halfEdge)];
    const key = Math.min(from, to) * points.length + Math.max(from, to);
    const first = firsts.get(key);
    if (first === undefined) firsts.set(key, halfEdge);
    else [radial[first], radial[halfEdge]] = [halfEdge, radial[first]];
  });
  return radial;
}

/** Each piece's normals point away from its centre, so those of a closed one point outward. */
function orient(mesh: Triangles): void {
  const { corners } = mesh;
  const radial = radialCycles(mesh);
  const signs = new Int8Array(corners.length / 3);
  for (let seed = 0; seed < signs.length; seed++) {
    if (signs[seed]) continue;
    signs[seed] = 1;
    const piece = [seed];
    for (const triangle of piece) {
      for (let halfEdge = 3 * triangle; halfEdge < 3 * triangle + 3; halfEdge++) {
        const other = radial[halfEdge];
        if (radial[other] !== halfEdge || signs[triangleOf(other)]) continue;
        signs[triangleOf(other)] =
          (corners[other] === corners[halfEdge] ? -1 : 1) * signs[triangle];
        piece.push(triangleOf(other));
      }
    }
    const centre = piece.reduce<Vec3>(
      (sum, triangle) => along(sum, centroidOf(mesh, triangle), 1 / piece.length),
      [0, 0, 0],
    );
    const volume = piece.reduce((sum, triangle) => {
      const offset = subtract(startOf(mesh, 3 * triangle), centre);
      return sum + signs[triangle] * dot(offset, areaVector(mesh, triangle));
    }, 0);
    for (const triangle of piece) {
      if (signs[triangle] < 0 !== volume < 0)
        corners.subarray(3 * triangle, 3 * triangle + 3).reverse();
    }
  }
}
