// A tensor spline follows a bend cheaply, and without ripples, only where the bend runs along a knot
// line. So a chart is pulled until the bent edges of the mesh have a constant u or a constant v.
import { isDiagonal, type Region } from '../sheet/region.ts';
import { triangleOf } from '../sheet/sheet.ts';
import { gradientOf, riseOf, type Coordinates, type TriangleShapes } from './chart.ts';

/** The weight of an edge that is bent by one radian, against the Laplacian's of about 1. */
const STIFFNESS = 3000;
/** An edge is pulled onto an axis if the tangent of its angle to it is below this. */
const MAX_SLOPE = 0.7;

/**
 * For u and for v, the Laplacian's weights, raised on the edges along which it should not change.
 *
 * @param strengths A factor for the edges at each node.
 */
export function aligningWeights(
  region: Region,
  shapes: TriangleShapes,
  uv: Coordinates,
  strengths: Float64Array,
): Coordinates {
  const { bends, corners, twins } = region;
  const weights: Coordinates = [shapes.weights.slice(), shapes.weights.slice()];
  bends.forEach((bend, halfEdge) => {
    if (bend === 0 || isDiagonal(region, halfEdge)) return;
    const [acrossU, acrossV] = uv.map((values) => {
      const [x, y] = gradientOf(shapes, values, triangleOf(halfEdge));
      return Math.abs(riseOf(values, halfEdge)) / Math.sqrt(x * x + y * y);
    });
    if (Math.min(acrossU, acrossV) > MAX_SLOPE * Math.max(acrossU, acrossV)) return;
    const strength = Math.min(strengths[corners[halfEdge]], strengths[corners[twins[halfEdge]]]);
    weights[acrossU < acrossV ? 0 : 1][halfEdge] += STIFFNESS * strength * bend * bend;
  });
  return weights;
}

const ROUNDS = 6;
/** The first round is this much softer, so that a curved part straightens before edges are sorted. */
const FIRST_STRENGTH = 0.02;
/** Where a triangle is squeezed, the pull on its nodes falls by this factor. */
const RELIEF = 0.02;

/**
 * The coordinates with the bends aligned as far as the triangles allow; undefined if they do not.
 *
 * @param solve Gives new coordinates under these weights.
 * @param isDistorted Whether a triangle is too distorted in those coordinates.
 */
export function aligned(
  region: Region,
  shapes: TriangleShapes,
  start: Coordinates,
  solve: (weights: Coordinates, from: Coordinates) => Coordinates,
  isDistorted: (uv: Coordinates, triangle: number) => boolean,
): Coordinates | undefined {
  const strengths = new Float64Array(region.nodes.length).fill(FIRST_STRENGTH);
  let best: Coordinates | undefined;
  let isFull = false;
  for (let round = 0; round < ROUNDS; round++) {
    const from = best ?? start;
    const uv = solve(aligningWeights(region, shapes, from, strengths), from);
    const relieved = new Set(region.corners.filter((_, at) => isDistorted(uv, triangleOf(at))));
    for (const node of relieved) strengths[node] *= RELIEF;
    if (relieved.size > 0) continue;
    best = uv;
    if (isFull) break;
    isFull = true;
    strengths.forEach((strength, node) => (strengths[node] = strength / FIRST_STRENGTH));
  }
  return best;
}
