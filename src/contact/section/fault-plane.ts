import { faceCorners, faceNormal, faceSize } from '../../femesh/face-geometry.ts';
import { isDegenerate } from '../../femesh/faces.ts';
import type { MeshIndex } from '../../femesh/mesh-index.ts';
import { diagonalOf } from '../../geometry/box.ts';
import { heightOver } from '../../geometry/plane.ts';
import { add, distance, length, pointAt, scale, type Vec3 } from '../../geometry/vector.ts';
import type { FaultGroup } from '../fault-group.ts';
import type { Fault } from '../fault.ts';
import { squarePlane, type SquarePlane } from './square-plane.ts';

/** The middle of a wider ring of crossings may be far from both sheets. */
const MAX_RING_IN_ELEMENTS = 8;

/**
 * The square plane through a penetration's deepest point, or through the middle of a crossing, and
 * how far around that point the fault reaches.
 *
 * @param mesh That of the rule, which may have more faces than the model.
 */
export function planeThrough(
  mesh: MeshIndex,
  group: FaultGroup,
  hint: Vec3,
): (SquarePlane & { reach: number }) | undefined {
  const parts = new Uint8Array(mesh.model.parts.length);
  for (const part of group.parts) parts[part] = 1;
  if (group.kind === 'crossing') {
    const ends = group.faults.flatMap(({ lines }) => lines ?? []);
    const points = Array.from({ length: ends.length / 3 }, (_, k) => pointAt(ends, k));
    const middle = scale(points.reduce(add), 1 / points.length);
    const limit = MAX_RING_IN_ELEMENTS * faceSize(mesh, group.faults[0].a);
    const origin = distance(middle, group.at) < limit ? middle : group.at;
    const plane = squarePlane(mesh.source, origin, hint, parts);
    return plane && { ...plane, reach: Math.min(diagonalOf(group.box) / 3, limit) };
  }
  const deepest = group.faults.reduce((p, q) => (q.depth > p.depth ? q : p));
  const [secondary, main] = sidesOf(deepest);
  const normal = faceNormal(mesh, main);
  const plane = squarePlane(
    mesh.source,
    deepest.at,
    hint,
    parts,
    length(normal) ? normal : undefined,
  );
  if (!plane) return undefined;
  // Where the plane runs along a free edge, only the side with the sheet on it has a cut.
  const hasCut = (face: number): boolean =>
    isDegenerate(mesh.faces, face) ||
    mesh
      .facesAround(mesh.nodesOf(Int32Array.of(face)))
      .some((near) =>
        faceCorners(mesh, near).some((at) => heightOver(plane, at) > 0.1 * faceSize(mesh, near)),
      );
  const sign = hasCut(secondary) && hasCut(main) ? 1 : -1;
  return { ...plane, normal: scale(plane.normal, sign), reach: 0 };
}

function sidesOf({ a, b, points }: Fault): [number, number] {
  return points?.reduce((p, q) => (q.depth > p.depth ? q : p)).faces ?? [a, b];
}
