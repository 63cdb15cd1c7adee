// The closed surfaces that go into a union.
import type { Faces } from '../../femesh/faces.ts';
import type { Solid } from '../solid.ts';
import type { Overlap } from './overlaps.ts';

/**
 * The faces of each group of joined bodies, less those that the bodies share. A boolean need then
 * not find out that joined faces coincide. It cannot take a surface that crosses itself, though,
 * so bodies that overlap stay in different groups.
 */
export function closedShells(solid: Solid, faces: Faces, overlaps: Overlap[]): number[][] {
  let groupOf = solid.bodies.map((_, body) => body);
  for (const { from, to } of solid.joins) {
    const [kept, merged] = [groupOf[from.body], groupOf[to.body]];
    const together = groupOf.map((group) => (group === merged ? kept : group));
    if (overlaps.every(([a, b]) => together[a] !== together[b])) groupOf = together;
  }
  const shells = solid.bodies.map(() => new Map<string, number>());
  for (let face = 0; face < faces.count; face++) {
    const shell = shells[groupOf[faces.parts[face]]];
    const corners = faces.nodes
      .slice(4 * face, 4 * face + 4)
      .sort()
      .join();
    if (!shell.delete(corners)) shell.set(corners, face);
  }
  return shells.filter(({ size }) => size > 0).map((shell) => [...shell.values()]);
}

/** Split from its lowest node, so that a quad that two shells share is the same in both. */
export function trianglesOf({ nodes }: Faces, face: number): number[][] {
  const corners = [...new Set(nodes.subarray(4 * face, 4 * face + 4))];
  const lowest = corners.indexOf(Math.min(...corners));
  const [apex, ...fan] = [...corners.slice(lowest), ...corners.slice(0, lowest)];
  return fan.slice(1).map((corner, at) => [apex, fan[at], corner]);
}
