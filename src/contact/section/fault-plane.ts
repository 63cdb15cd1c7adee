import { faceCorners, faceNormal, faceSize } from '../../femesh/face-geometry.ts';
import { isDegenerate } from '../../femesh/faces.ts';
import type { MeshIndex } from '../../femesh/mesh-index.ts';
import { boxAround, diagonalOf } from '../../geometry/box.ts';
import { crossingsOf, heightOver } from '../../geometry/plane.ts';
import {
  add,
  axesAlong,
  distance,
  dot,
  length,
  pointAt,
  scale,
  subtract,
  type Vec3,
} from '../../geometry/vector.ts';
import { nodeToFaceClearance } from '../clearance.ts';
import type { FaultFinder } from '../fault-finder.ts';
import type { FaultGroup } from '../fault-group.ts';
import type { Fault } from '../fault.ts';
import { squarePlane, type SquarePlane } from './square-plane.ts';

/** The middle of a wider ring of crossings may be far from both sheets. */
const MAX_RING_IN_ELEMENTS = 8;

/**
 * The square plane through a penetration's deepest point, or through the middle of a crossing, and
 * how far around that point the fault reaches.
 */
export function planeThrough(
  finder: FaultFinder,
  group: FaultGroup,
  hint: Vec3,
): (SquarePlane & { reach: number }) | undefined {
  const { mesh } = finder;
  const parts = new Uint8Array(mesh.model.parts.length);
  for (const part of group.parts) parts[part] = 1;
  if (group.kind === 'crossing') return planeThroughCrossing(mesh, group, hint, parts);
  const deepest = group.faults.reduce((p, q) => (q.depth > p.depth ? q : p));
  const { a, b } = deepest;
  const plane = squarePlane(mesh.source, deepest.at, hint, parts, directionOf(finder, deepest));
  if (!plane) return undefined;
  // Where the plane runs along a free edge, only the side with the sheet on it has a cut.
  const hasCut = (face: number): boolean =>
    isDegenerate(mesh.faces, face) ||
    mesh
      .facesAround(mesh.nodesOf(Int32Array.of(face)))
      .some((near) =>
        faceCorners(mesh, near).some((at) => heightOver(plane, at) > 0.1 * faceSize(mesh, near)),
      );
  const sign = hasCut(a) && hasCut(b) ? 1 : -1;
  return { ...plane, normal: scale(plane.normal, sign), reach: 0 };
}

/** Through the middle of a ring, as round a dent; any other line is cut square to itself. */
function planeThroughCrossing(
  mesh: MeshIndex,
  { faults, at, depth }: FaultGroup,
  hint: Vec3,
  parts: Uint8Array,
): SquarePlane & { reach: number } {
  const pieces = faults.flatMap(({ a, lines = [] }) =>
    Array.from({ length: lines.length / 6 }, (_, k) => {
      const [from, to] = [pointAt(lines, 2 * k), pointAt(lines, 2 * k + 1)];
      return { face: a, middle: scale(add(from, to), 0.5), line: subtract(to, from) };
    }),
  );
  const centre = scale(pieces.map(({ middle }) => middle).reduce(add), 1 / pieces.length);
  const radius = distance(centre, at);
  const ring = squarePlane(mesh.source, centre, hint, parts);
  if (ring && radius < MAX_RING_IN_ELEMENTS * faceSize(mesh, faults[0].a)) {
    const met = faults.flatMap(({ lines = [] }) => crossingsOf(ring, lines));
    const width = diagonalOf(boxAround(met.flat()));
    if (width > Math.max(radius, depth)) return { ...ring, reach: 0.6 * width };
  }
  // A short piece has no sure direction.
  const cost = ({ middle, line }: (typeof pieces)[0]): number =>
    distance(middle, at) - length(line);
  const { face, middle, line } = pieces.reduce((p, q) => (cost(q) < cost(p) ? q : p));
  const normal = length(line) > 0 ? scale(line, dot(line, hint) < 0 ? -1 : 1) : hint;
  const [up, , unit] = axesAlong(normal, faceNormal(mesh, face));
  return { origin: middle, normal: unit, up, face, reach: 0 };
}

/** That in which its depth is measured; absent where the two sides touch. */
function directionOf({ mesh, pair }: FaultFinder, { a, b, points }: Fault): Vec3 | undefined {
  const point = points?.reduce((p, q) => (q.depth > p.depth ? q : p));
  let span: Vec3;
  if (point?.secondary.length === 1)
    span = subtract(...nodeToFaceClearance(mesh, point.secondary[0], point.faces[1]).ends);
  else {
    pair.load(a, b).distance();
    span = pair.span();
  }
  return length(span) > 1e-6 * faceSize(mesh, a) ? span : undefined;
}
