// The chart of a tube or a strip whose sections follow its own course. v is the harmonic function
// that is 0 at one end and 1 at the other, so its level lines turn with every bend and meet slanted
// ends exactly. u is the harmonic function across it.
import { dot, normalize, subtract } from '../../geometry/vector.ts';
import { fanAfter, type Region } from '../sheet/region.ts';
import { edgeLength, nextOf, previousOf, startOf, triangleOf } from '../sheet/sheet.ts';
import { aligned } from './alignment.ts';
import { gradientOf, shapesOf, type Chart, type Coordinates } from './chart.ts';
import { PoissonSolver } from './poisson.ts';

/** In radians. The border turns by more at a strip's four corners, and by less elsewhere. */
const MIN_CORNER_TURN = 0.5;
const MAX_SIDE_TURN = 1.05;
/** In all, a tube's end turns by 0 within the sheet, and a hole in a plate by 2π. */
const MAX_END_TURN = 1.2 * Math.PI;
/** The sine of the least angle at which the lines of u and v may cross. */
const MIN_CROSSING = 0.1;

export interface SpineChart extends Chart {
  /** The half-edges where v is 0, and where it is 1. */
  ends: number[][];
}

/** Undefined unless the region is a tube, or a strip with four corners and no hole. */
export function spineChart(region: Region): SpineChart | undefined {
  const periodic = isTube(region);
  const sides = periodic ? undefined : sidesOfStrip(region);
  if (!periodic && !sides) return undefined;
  const ends = sides ? [sides[0], sides[2]] : region.loops;
  const heldU = sides ? heldAt(region, [sides[3], sides[1]]) : new Map([[0, 0]]);
  const heldV = heldAt(region, ends);
  const jumps = periodic ? seamJumps(region) : new Float64Array(region.corners.length);
  const solve = ([forU, forV]: Coordinates): Coordinates => {
    const pulls = jumps.map((jump, at) => -jump * forU[at]);
    const u = new PoissonSolver(region, forU, heldU).solve(pulls);
    for (let first = 0; periodic && first < u.length; first += 3) {
      const period = Math.floor(u[first]);
      u[first] -= period;
      u[first + 1] += jumps[first] - period;
      u[first + 2] += jumps[first] + jumps[first + 1] - period;
    }
    return [u, new PoissonSolver(region, forV, heldV).solve(jumps.map(() => 0))];
  };
  const shapes = shapesOf(region);
  const isDistorted = ([u, v]: Coordinates, triangle: number): boolean => {
    const [[a, b], [c, d]] = [gradientOf(shapes, u, triangle), gradientOf(shapes, v, triangle)];
    return !(a * d - b * c > MIN_CROSSING * Math.sqrt((a * a + b * b) * (c * c + d * d)));
  };
  const harmonic = solve([shapes.weights, shapes.weights]);
  const uv = aligned(region, shapes, harmonic, solve, isDistorted);
  return uv && { region, uv, periodic, trimmed: false, ends };
}

export const isTube = (region: Region): boolean =>
  region.loops.length === 2 &&
  eulerCharacteristic(region) === 0 &&
  region.loops.every((loop) => isEnd(region, loop));

/** Whether a loop is the open end of a tube or a cup, rather than a hole or a plate's outline. */
export const isEnd = (region: Region, loop: number[]): boolean =>
  Math.abs(loop.reduce((sum, halfEdge) => sum + turnAfter(region, halfEdge), 0)) < MAX_END_TURN;

const eulerCharacteristic = ({ nodes, triangles, loops }: Region): number =>
  nodes.length - (triangles.length + loops.flat().length) / 2;

/** The angle by which the border turns toward the region, within the sheet. */
function turnAfter(region: Region, halfEdge: number): number {
  return fanAfter(region.twins, halfEdge).reduce((turn, spoke) => {
    const [a, b] = [nextOf(spoke), previousOf(spoke)].map((other) =>
      normalize(subtract(startOf(region, other), startOf(region, spoke))),
    );
    return turn - Math.acos(Math.min(Math.max(dot(a, b), -1), 1));
  }, Math.PI);
}

/** The four sides in order, starting with an end: the ends are the shorter pair. */
function sidesOfStrip(region: Region): number[][] | undefined {
  if (region.loops.length !== 1 || eulerCharacteristic(region) !== 1) return undefined;
  const [loop] = region.loops;
  const turns = loop.map((halfEdge) => turnAfter(region, halfEdge));
  const sharpest = [...turns.keys()].sort((a, b) => turns[b] - turns[a]);
  if (!(turns[sharpest[3]] > MIN_CORNER_TURN)) return undefined;
  if (sharpest.slice(4).some((at) => Math.abs(turns[at]) > MAX_SIDE_TURN)) return undefined;
  const corners = sharpest.slice(0, 4).sort((a, b) => a - b);
  const sides = corners.map((corner, k) =>
    [...loop, ...loop].slice(corner + 1, (corners[k + 1] ?? corners[0] + loop.length) + 1),
  );
  const [a, b, c, d] = sides.map((side) =>
    side.reduce((sum, halfEdge) => sum + edgeLength(region, halfEdge), 0),
  );
  return a + c <= b + d ? sides : [...sides.slice(1), sides[0]];
}

/** 0 at the nodes of the first run of half-edges, and 1 at those of the second. */
function heldAt({ corners }: Region, runs: number[][]): Map<number, number> {
  return new Map(
    runs.flatMap((run, value) =>
      run.flatMap((at) => [at, nextOf(at)]).map((at) => [corners[at], value] as const),
    ),
  );
}

/** ±1 on the half-edges that a path of triangles crosses from end to end: there u starts again. */
function seamJumps({ twins, loops }: Region): Float64Array {
  const [[start], end] = loops;
  const entries = new Map([[triangleOf(start), start]]);
  for (const triangle of entries.keys()) {
    for (const twin of twins.subarray(3 * triangle, 3 * triangle + 3))
      if (twin >= 0 && !entries.has(triangleOf(twin))) entries.set(triangleOf(twin), twin);
  }
  const jumps = new Float64Array(twins.length);
  for (let exit = end[0]; exit >= 0;) {
    const entry = entries.get(triangleOf(exit)) ?? start;
    jumps[exit] = -1;
    jumps[entry] = 1;
    exit = twins[entry];
  }
  return jumps;
}
