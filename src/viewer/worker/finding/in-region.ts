// What lies in a convex region, such as the one behind a box that is drawn on the screen.
import type { MeshIndex } from '../../../femesh/mesh-index.ts';
import { NO_PART } from '../../../femesh/model.ts';
import { along, dot, pointAt, subtract, type Vec3 } from '../../../geometry/vector.ts';

/** It holds the points whose product with the normal is at least the offset. */
export interface HalfSpace {
  normal: Vec3;
  offset: number;
}

/** The ids of the nodes in the region that belong to a part marked in `shown`. */
export function nodesIn(mesh: MeshIndex, region: HalfSpace[], shown: Uint8Array): Float64Array {
  const codes = outcodesOf(mesh, region);
  const { membership } = mesh;
  return mesh.model.nodeIds.filter((_, node) => !codes[node] && membership.inAny(node, shown));
}

/** The ids of the parts marked in `shown` that reach into the region, or lie wholly in it. */
export function partsIn(
  mesh: MeshIndex,
  region: HalfSpace[],
  shown: Uint8Array,
  wholly: boolean,
): number[] {
  const { model, faces } = mesh;
  const codes = outcodesOf(mesh, region);
  const [reachesIn, reachesOut] = [0, 1].map(() => new Uint8Array(model.parts.length));
  const drawn = [{ ...faces, nodesEach: 4 }, model.beams, model.springs, model.welds, model.points];
  for (const { count, nodes, nodesEach, parts } of drawn) {
    for (let element = 0, first = 0; element < count; element++, first += nodesEach) {
      const part = parts[element];
      if (part === NO_PART || !shown[part]) continue;
      let outsideAll = ~0;
      for (let at = first; at < first + nodesEach; at++) {
        (codes[nodes[at]] ? reachesOut : reachesIn)[part] = 1;
        outsideAll &= codes[nodes[at]];
      }
      if (wholly || outsideAll || reachesIn[part]) continue;
      // The region may pass between the corners of a large element.
      const corners = [...nodes.subarray(first, first + nodesEach)];
      const polygon = corners.map((node) => pointAt(model.positions, node));
      if (region.reduce(clipped, polygon).length > 0) reachesIn[part] = 1;
    }
  }
  return model.parts
    .filter((_, part) => reachesIn[part] && !(wholly && reachesOut[part]))
    .map(({ id }) => id);
}

/** For each node, a bit for each of at most eight half-spaces that it is outside of. */
function outcodesOf(
  { model: { positions }, nodeCount }: MeshIndex,
  region: HalfSpace[],
): Uint8Array {
  const codes = new Uint8Array(nodeCount);
  region.forEach(({ normal: [x, y, z], offset }, side) => {
    for (let node = 0, at = 0; node < nodeCount; node++, at += 3) {
      if (x * positions[at] + y * positions[at + 1] + z * positions[at + 2] < offset)
        codes[node] |= 1 << side;
    }
  });
  return codes;
}

/** One step of Sutherland and Hodgman's clipping. */
function clipped(polygon: Vec3[], { normal, offset }: HalfSpace): Vec3[] {
  return polygon.flatMap((from, k) => {
    const to = polygon[(k + 1) % polygon.length];
    const [p, q] = [dot(normal, from) - offset, dot(normal, to) - offset];
    const kept = p >= 0 ? [from] : [];
    return p >= 0 === q >= 0 ? kept : [...kept, along(from, subtract(to, from), p / (p - q))];
  });
}
