// Bodies that run through themselves without a fold, as a ring whose ends pass each other.
import { facesOf } from '../femesh/faces.ts';
import type { Model } from '../femesh/model.ts';
import { BoxTree } from '../geometry/box-tree.ts';
import { itemsNear, type GroupMask } from '../geometry/tree-search.ts';
import { rayToTriangle } from '../geometry/triangle.ts';
import {
  add,
  along,
  axesAlong,
  dot,
  normalize,
  pointAt,
  scale,
  triangleNormal,
  type Vec3,
} from '../geometry/vector.ts';
import { toleranceOf, type Solid } from './solid.ts';

/** In tolerances of a join. Ends that only touch may lie one of those inside each other. */
const MIN_DEPTH = 2;
/** Rays run in no direction that a regular mesh has, so that none meets an edge and counts twice. */
const RAY_AXES = axesAlong([Math.SQRT2, Math.PI, Math.E]);

/** A warning for each body whose own hexahedra in `mesh` fill some space twice. */
export function selfOverlapWarnings({ bodies }: Solid, mesh: Model): string[] {
  const { nodes, parts } = facesOf(mesh);
  const tree = new BoxTree({ positions: mesh.positions, corners: nodes, cornersEach: 4 }, parts);
  return bodies.flatMap(({ name, volume }, body) => {
    const depth = MIN_DEPTH * toleranceOf([volume]);
    const own = Uint8Array.from(bodies, (_, other) => Number(other === body));
    const overlaps = parts.some(
      (part, face) => part === body && windingNumber(tree, own, pointUnder(tree, face, depth)) > 1,
    );
    return overlaps ? [`Body "${name}" runs through itself. Move its control points apart.`] : [];
  });
}

/** How often the faces wrap a point: 0 outside, 1 inside, and more in an overlap. */
function windingNumber(tree: BoxTree, mask: GroupMask, point: Vec3): number {
  const { positions, corners } = tree;
  const direction = RAY_AXES[2];
  const line = Float64Array.of(...point, ...direction);
  const near = itemsNear(
    tree,
    { centre: point, axes: RAY_AXES, halfWidths: [0, 0, Infinity] },
    mask,
  );
  let exits = 0;
  for (const face of near) {
    const a = corners[4 * face];
    for (let at = 4 * face + 1; at <= 4 * face + 2; at++) {
      const [b, c] = [corners[at], corners[at + 1]];
      if (!(rayToTriangle(line, positions, a, b, c) > 0)) continue;
      const normal = triangleNormal([a, b, c].map((node) => pointAt(positions, node)));
      exits += Math.sign(dot(normal, direction));
    }
  }
  return exits;
}

/** Inside the body, under the middle of the face's first triangle. */
function pointUnder({ positions, corners }: BoxTree, face: number, depth: number): Vec3 {
  const triangle = Array.from(corners.subarray(4 * face, 4 * face + 3), (node) =>
    pointAt(positions, node),
  );
  return along(scale(triangle.reduce(add), 1 / 3), normalize(triangleNormal(triangle)), -depth);
}
