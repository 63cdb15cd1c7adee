// Faces of two bodies that lie in one slanted plane differ by rounding, and so cross all over it.
import { distance } from '../../geometry/vector.ts';
import type { Triangle, Vertex } from './surface.ts';

/** Collapses each edge below that length, unless that would pinch the surface. It edits `triangles`. */
export function withoutShortEdges(triangles: Triangle[], minLength: number): Triangle[] {
  const shortEdgeOf = ({ corners }: Triangle): Vertex[] | undefined => {
    const at = corners.findIndex(
      ({ point }, corner) => distance(point, corners[(corner + 1) % 3].point) < minLength,
    );
    return at < 0 ? undefined : [corners[at], corners[(at + 1) % 3]];
  };
  const waiting = triangles.filter(shortEdgeOf);
  if (waiting.length === 0) return triangles;

  const fans = new Map<Vertex, Set<Triangle>>();
  const fanOf = (vertex: Vertex): Set<Triangle> => {
    const fan = fans.get(vertex) ?? new Set();
    fans.set(vertex, fan);
    return fan;
  };
  const ringOf = (vertex: Vertex): Set<Vertex> =>
    new Set([...fanOf(vertex)].flatMap(({ corners }) => corners.filter((each) => each !== vertex)));
  for (const triangle of triangles)
    for (const corner of triangle.corners) fanOf(corner).add(triangle);

  const kept = new Set(triangles);
  for (const triangle of waiting) {
    const edge = kept.has(triangle) && shortEdgeOf(triangle);
    if (!edge) continue;
    const [staying, leaving] = edge[0].isCut ? edge.toReversed() : edge;
    // The link condition: the ends share no neighbour but the tips of the edge's two triangles.
    const ring = ringOf(staying);
    if ([...ringOf(leaving)].filter((each) => ring.has(each)).length !== 2) continue;
    for (const each of [...fanOf(leaving)]) {
      if (each.corners.includes(staying)) {
        kept.delete(each);
        for (const corner of each.corners) fanOf(corner).delete(each);
      } else {
        each.corners[each.corners.indexOf(leaving)] = staying;
        fanOf(staying).add(each);
      }
    }
    // The collapse may have freed an edge that was refused.
    waiting.push(...fanOf(staying));
  }
  return [...kept];
}
