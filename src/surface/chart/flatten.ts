// Lays a region flat with little stretch, by the local/global iteration of as-rigid-as-possible
// parameterization: each triangle takes its best rotation, then the nodes follow all of them.
import { isDiagonal, type Region } from '../sheet/region.ts';
import { nextOf, triangleOf } from '../sheet/sheet.ts';
import { limitsOf } from '../sources/stations.ts';
import { aligned } from './alignment.ts';
import {
  gradientOf,
  loopArea,
  riseOf,
  shapesOf,
  stretchesOf,
  type Chart,
  type Coordinates,
  type TriangleShapes,
} from './chart.ts';
import { PoissonSolver } from './poisson.ts';

const ITERATIONS = 8;
/** No triangle may be stretched or squeezed by more than this factor. */
const MAX_STRETCH = 3;
/** The surface reaches this fraction of the region's size past it, so that trimming is safe. */
const MARGIN = 0.01;
/** In radians. A flat region is turned by its border, which counts as bent by this much. */
const BORDER_BEND = 0.02;

/**
 * The least stretched chart, then one with its bends aligned, if there is one. None if the region
 * cannot be laid flat. Their regions have the outer loop first.
 */
export function flatCharts(region: Region): Chart[] {
  if (region.loops.length === 0) return [];
  const shapes = shapesOf(region);
  const isDistorted = (uv: Coordinates, triangle: number): boolean => {
    const [least, greatest] = stretchesOf(shapes, uv, triangle);
    return !(least > 1 / MAX_STRETCH && greatest < MAX_STRETCH);
  };
  const { weights } = shapes;
  const flat = squared(region, relax(region, shapes, [weights, weights], unfolded(region, shapes)));
  // One triangle always lies flat, however thin it is.
  if (region.triangles.length === 1) return [chartOf(region, flat)];
  if (region.areas.some((_, triangle) => isDistorted(flat, triangle)) || overlaps(region, flat))
    return [];
  const relaxed = (stiffer: Coordinates, from: Coordinates): Coordinates =>
    relax(region, shapes, stiffer, rotationsOf(shapes, from));
  const straight = region.bends.some((bend) => bend > BORDER_BEND)
    ? aligned(region, shapes, flat, relaxed, isDistorted)
    : undefined;
  return (straight && !overlaps(region, straight) ? [flat, straight] : [flat]).map((uv) =>
    chartOf(region, uv),
  );
}

function chartOf(region: Region, uv: Coordinates): Chart {
  const loops = region.loops.toSorted((a, b) => loopArea(uv, b) - loopArea(uv, a));
  return {
    region: { ...region, loops },
    uv: [inUnitInterval(uv[0]), inUnitInterval(uv[1])],
    periodic: false,
    trimmed: true,
  };
}

/** The angle by which each triangle turns when the region is unfolded edge by edge. */
function unfolded({ twins, areas }: Region, { x, y }: TriangleShapes): Float64Array {
  const angles = areas.map(() => NaN);
  const queue = [areas.length >> 1];
  angles[queue[0]] = 0;
  for (const triangle of queue) {
    for (let at = 3 * triangle; at < 3 * triangle + 3; at++) {
      const twin = twins[at];
      if (twin < 0 || !Number.isNaN(angles[triangleOf(twin)])) continue;
      angles[triangleOf(twin)] =
        angles[triangle] + Math.atan2(y[at], x[at]) - Math.atan2(-y[twin], -x[twin]);
      queue.push(triangleOf(twin));
    }
  }
  return angles;
}

function rotationsOf(shapes: TriangleShapes, [u, v]: Coordinates): Float64Array {
  return new Float64Array(u.length / 3).map((_, triangle) => {
    const [[a, b], [c, d]] = [gradientOf(shapes, u, triangle), gradientOf(shapes, v, triangle)];
    return Math.atan2(c - b, a + d);
  });
}

function relax(
  region: Region,
  shapes: TriangleShapes,
  stiffness: Coordinates,
  firstAngles: Float64Array,
): Coordinates {
  const { x, y, weights } = shapes;
  const held = new Map([[0, 0]]);
  const forU = new PoissonSolver(region, stiffness[0], held);
  const forV = stiffness[1] === stiffness[0] ? forU : new PoissonSolver(region, stiffness[1], held);
  const [pullsU, pullsV] = [weights.slice(), weights.slice()];
  const follow = (angles: Float64Array): Coordinates => {
    angles.forEach((angle, triangle) => {
      const cos = Math.cos(angle);
      const sin = Math.sin(angle);
      for (let at = 3 * triangle; at < 3 * triangle + 3; at++) {
        pullsU[at] = weights[at] * (cos * x[at] - sin * y[at]);
        pullsV[at] = weights[at] * (sin * x[at] + cos * y[at]);
      }
    });
    return [forU.solve(pullsU), forV.solve(pullsV)];
  };
  let uv = follow(firstAngles);
  for (let iteration = 1; iteration < ITERATIONS; iteration++) uv = follow(rotationsOf(shapes, uv));
  return uv;
}

/** Turned so that the bends run along the axes, on average. */
function squared(region: Region, [u, v]: Coordinates): Coordinates {
  let [sumCos, sumSin] = [0, 0];
  region.bends.forEach((bend, at) => {
    if (isDiagonal(region, at)) return;
    const [du, dv] = [riseOf(u, at), riseOf(v, at)];
    const weight = Math.hypot(du, dv) * (region.twins[at] < 0 ? BORDER_BEND : bend) ** 2;
    sumCos += weight * Math.cos(4 * Math.atan2(dv, du));
    sumSin += weight * Math.sin(4 * Math.atan2(dv, du));
  });
  const angle = Math.atan2(sumSin, sumCos) / 4;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [u.map((_, at) => cos * u[at] + sin * v[at]), u.map((_, at) => cos * v[at] - sin * u[at])];
}

/** With no triangle turned over, a chart is one-to-one unless its border crosses itself. */
function overlaps({ loops, corners }: Region, uv: Coordinates): boolean {
  if (loops.filter((loop) => loopArea(uv, loop) > 0).length !== 1) return true;
  const [u, v] = uv;
  const side = (edge: number, at: number): number =>
    riseOf(u, edge) * (v[at] - v[edge]) - riseOf(v, edge) * (u[at] - u[edge]);
  const straddles = (a: number, b: number): boolean => side(a, b) * side(a, nextOf(b)) < 0;
  const areJoined = (a: number, b: number): boolean =>
    corners[a] === corners[nextOf(b)] || corners[b] === corners[nextOf(a)];
  const low = (edge: number): number => Math.min(u[edge], u[nextOf(edge)]);
  const meetInV = (a: number, b: number): boolean =>
    Math.min(v[a], v[nextOf(a)]) <= Math.max(v[b], v[nextOf(b)]);
  const edges = loops.flat().sort((a, b) => low(a) - low(b));
  return edges.some((a, first) => {
    const high = Math.max(u[a], u[nextOf(a)]);
    for (let k = first + 1; k < edges.length && low(edges[k]) <= high; k++) {
      const b = edges[k];
      if (!meetInV(a, b) || !meetInV(b, a) || areJoined(a, b)) continue;
      if (straddles(a, b) && straddles(b, a)) return true;
    }
    return false;
  });
}

function inUnitInterval(values: Float64Array): Float64Array {
  const [low, high] = limitsOf(values);
  return values.map((value) => MARGIN + ((1 - 2 * MARGIN) * (value - low)) / (high - low));
}
