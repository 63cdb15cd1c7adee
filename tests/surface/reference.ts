// Slow, obvious distances between a fit and a mesh, which share no search with the product.
import { subdivide } from '../../src/dmffd/breaks.ts';
import { pointToTriangle } from '../../src/geometry/triangle.ts';
import { distance, pointAt } from '../../src/geometry/vector.ts';
import { curvePoint } from '../../src/surface/cad/topology.ts';
import { isoLinesOf } from '../../src/surface/faces/iso-lines.ts';
import { edgesOf } from '../../src/surface/faces/sew.ts';

/** The largest distance from the points to the model's shells, by trying each. */
export function farthestFromMesh({ shells, positions }, points) {
  const weights = new Float64Array(3);
  return points.reduce((largest, point) => {
    const from = Float64Array.from(point);
    let least = Infinity;
    for (let at = 0; at < shells.nodes.length && least > largest ** 2; at += 4) {
      for (const half of [1, 2]) {
        const [a, b, c] = [shells.nodes[at], shells.nodes[at + half], shells.nodes[at + half + 1]];
        least = Math.min(least, pointToTriangle(from, 0, positions, a, b, c, weights));
      }
    }
    return Math.max(largest, Math.sqrt(least));
  }, 0);
}

/** Points all over the skins, or over the faces within their loops and along their edges. */
export function pointsOn(fitted) {
  if (fitted.method === 'faces') {
    const alongEdges = edgesOf(fitted.faces).flatMap((edge) =>
      subdivide([0, 1], 17).map((t) => curvePoint(edge, t)),
    );
    return [...alongEdges, ...fitted.faces.flatMap((face) => isoLinesOf(face, 7).flat())];
  }
  return fitted.walls.flatMap(({ surface }) =>
    Array.from({ length: 3000 }, (_, k) =>
      surface.at((k * 0.754877666) % 1, (k * 0.569840291) % 1),
    ),
  );
}

/** The largest distance from some nodes to the untrimmed surfaces, by a grid search that zooms in. */
export function farthestFromSurfaces({ positions }, fitted, count = 25) {
  const grid = subdivide([0, 1], 40);
  const tables = (fitted.faces ?? fitted.walls).map(({ surface }) => ({
    surface,
    entries: grid.flatMap((u) => grid.map((v) => ({ u, v, point: surface.at(u, v) }))),
  }));
  // On a folded face the nearest point of the grid may lie on another fold.
  const nearest = (node, { surface, entries }) => {
    const starts = entries.map((entry) => ({ ...entry, away: distance(entry.point, node) }));
    starts.sort((a, b) => a.away - b.away);
    return Math.min(...starts.slice(0, 5).map((start) => zoomIn(node, surface, start)));
  };
  const zoomIn = (node, surface, start) => {
    const closer = (a, b) => (distance(b.point, node) < distance(a.point, node) ? b : a);
    let best = start;
    for (let step = 1 / 40; step > 1e-6; step *= 0.7) {
      const around = [-2, -1, 0, 1, 2].flatMap((i) =>
        [-2, -1, 0, 1, 2].map((j) => {
          const wrap = (t) => (surface.closed ? t - Math.floor(t) : t);
          const [u, v] = [wrap(best.u + i * step), best.v + j * step].map((t) =>
            Math.min(Math.max(t, 0), 1),
          );
          return { u, v, point: surface.at(u, v) };
        }),
      );
      best = around.reduce(closer);
    }
    return distance(best.point, node);
  };
  const nodes = Array.from({ length: count }, (_, k) =>
    pointAt(positions, Math.floor((((k * 0.618034) % 1) * positions.length) / 3)),
  );
  return Math.max(...nodes.map((node) => Math.min(...tables.map((table) => nearest(node, table)))));
}
