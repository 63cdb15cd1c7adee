// Cuts a region in two along a short line that prefers its bends: a minimum cut of its dual graph.
import { along, dot, length, pointAt, type Vec3 } from '../../geometry/vector.ts';
import { principalAxesOfNormals, principalAxesOfPoints } from '../principal-axes.ts';
import { isDiagonal, piecesOf, type Region } from '../sheet/region.ts';
import { centroidOf, edgeLength, triangleOf } from '../sheet/sheet.ts';

/** This fraction of the elements at each extreme stays on its side. The cut is free between. */
const HELD_FRACTION = 0.25;
/** In radians. An edge that is bent by this much costs half as much to cut. */
const HALF_COST_BEND = 0.15;
/** A region whose mean normal is shorter than this wraps round, as a tube does. */
const MIN_MEAN_NORMAL = 0.5;

const [SOURCE, SINK] = [1, 2];

/**
 * Two or more connected groups of the sheet's triangles. One element falls into its triangles.
 *
 * @param byNormals Cuts a region that wraps round along its length, instead of across it.
 */
export function bisect(region: Region, byNormals: boolean): number[][] {
  const { triangles, elements, sheet } = region;
  if (region.elementCount === 1) return triangles.map((triangle) => [triangle]);
  const heightOf = heightsOf(region, byNormals);
  const heights = new Map(Array.from(elements, (element, at) => [element, heightOf(at)]));
  const ranked = [...heights].sort((a, b) => a[1] - b[1]).map(([element]) => element);
  const held = Math.ceil(HELD_FRACTION * ranked.length);
  const [low, high] = [new Set(ranked.slice(0, held)), new Set(ranked.slice(-held))];
  const terminals = elements.map((each) => (low.has(each) ? SOURCE : high.has(each) ? SINK : 0));
  const levels = minimumCut(region, terminals);
  return [true, false].flatMap((side) =>
    piecesOf(
      sheet.twins,
      triangles.filter((_, at) => levels[at] >= 0 === side),
    ),
  );
}

function heightsOf(region: Region, byNormals: boolean): (triangle: number) => number {
  const { normals, areas, area } = region;
  const mean = areas.reduce<Vec3>(
    (sum, each, at) => along(sum, pointAt(normals, at), each / area),
    [0, 0, 0],
  );
  if (byNormals && length(mean) < MIN_MEAN_NORMAL) {
    const [axis] = principalAxesOfNormals(normals, areas).axes;
    return (triangle) => dot(pointAt(normals, triangle), axis);
  }
  const [axis] = principalAxesOfPoints(region.points).axes;
  return (triangle) => dot(centroidOf(region, triangle), axis);
}

/** Dinic's maximum flow. Gives a level for each triangle, which is -1 on the sinks' side. */
function minimumCut(region: Region, terminals: Int32Array): Int32Array {
  const { twins, bends } = region;
  const capacities = bends.map((bend, at) => {
    if (twins[at] < 0) return 0;
    return isDiagonal(region, at)
      ? Infinity
      : edgeLength(region, at) / (1 + (bend / HALF_COST_BEND) ** 2);
  });
  const sources = [...terminals.keys()].filter((triangle) => terminals[triangle] === SOURCE);
  for (;;) {
    const levels = terminals.map((terminal) => (terminal === SOURCE ? 0 : -1));
    const queue = [...sources];
    for (const triangle of queue) {
      for (let at = 3 * triangle; at < 3 * triangle + 3 && terminals[triangle] !== SINK; at++) {
        if (!(capacities[at] > 0) || levels[triangleOf(twins[at])] >= 0) continue;
        levels[triangleOf(twins[at])] = levels[triangle] + 1;
        queue.push(triangleOf(twins[at]));
      }
    }
    if (!queue.some((triangle) => terminals[triangle] === SINK)) return levels;
    const tried = new Uint8Array(terminals.length);
    for (const source of sources) {
      const path: number[] = [];
      for (let triangle = source; tried[source] < 3;) {
        const at = 3 * triangle + tried[triangle];
        if (terminals[triangle] === SINK) {
          const flow = path.reduce((least, step) => Math.min(least, capacities[step]), Infinity);
          for (const step of path.splice(0)) {
            capacities[step] -= flow;
            capacities[twins[step]] += flow;
          }
          triangle = source;
        } else if (tried[triangle] === 3) {
          triangle = triangleOf(path.pop() ?? 0);
          tried[triangle]++;
        } else if (capacities[at] > 0 && levels[triangleOf(twins[at])] === levels[triangle] + 1) {
          path.push(at);
          triangle = triangleOf(twins[at]);
        } else tried[triangle]++;
      }
    }
  }
}
