import { subdivide } from '../dmffd/breaks.ts';
import type { Task } from '../feedback/task.ts';
import { flattened, heightOver, planeOf } from './cad/end-boundary.ts';
import { ENDS } from './cad/topology.ts';
import { spineChart, type SpineChart } from './chart/spine.ts';
import { smoothShareOf, type FitSettings, type FittedWall, type Measured } from './fitted.ts';
import { fitPatch, type Patch } from './patch/fit-patch.ts';
import { TriangleSearch } from './patch/deviation.ts';
import { measurePatch, totalOf } from './patch/measurement.ts';
import { atProgress } from './progress.ts';
import { piecesOf, regionOf } from './sheet/region.ts';
import { hasBranches, startOf, type Sheet } from './sheet/sheet.ts';
import type { SplineSurface } from './spline-surface.ts';

/** One skin for each piece of a sheet, with sections that follow its course. */
export interface SpineFit extends Measured {
  method: 'spine';
  walls: FittedWall[];
  smoothShare: number;
}

/** For all pieces together. A part that needs more is served better by several faces. */
const MAX_CONTROL_POINTS = 30_000;
/** The time to chart a piece grows with the square of its size. */
const MAX_TRIANGLES = 200_000;
/** An end counts as planar within this fraction of the tolerance. */
const PLANARITY = 0.1;
const POINTS_PER_SPAN = 2;

/**
 * Undefined if a piece is neither a tube nor a strip, or misses the tolerance although its numbers
 * of sections and control points were free.
 */
export function* fitAlongSpine(sheet: Sheet, settings: FitSettings): Task<SpineFit | undefined> {
  const { tolerance, degree = 3, controlPoints, sections } = settings;
  if (hasBranches(sheet) || sheet.areas.length > MAX_TRIANGLES) return undefined;
  const regions = piecesOf(sheet.twins, sheet.areas.keys()).map((piece) => regionOf(sheet, piece));
  const charts: SpineChart[] = [];
  for (const region of regions.sort((a, b) => b.area - a.area)) {
    yield 0;
    const chart = spineChart(region);
    if (!chart) return undefined;
    charts.push(chart);
  }
  const patches: Patch[] = [];
  let maxControlPoints = MAX_CONTROL_POINTS;
  for (const chart of charts) {
    const counts = [controlPoints, sections];
    const constrain = keepingEndsPlanar(chart, tolerance);
    const fitting = fitPatch(chart, { tolerance, degree, maxControlPoints, counts, constrain });
    const patch = yield* atProgress(fitting, patches.length / charts.length);
    if (!patch.converged && !counts.some(Boolean)) return undefined;
    patches.push(patch);
    maxControlPoints -= patch.surface.points.length / 3;
  }
  const mesh = new TriangleSearch(sheet);
  const measured = patches.map((patch) => measurePatch(patch, mesh, tolerance));
  return {
    method: 'spine',
    walls: patches.map(wallOf),
    smoothShare: smoothShareOf(regions, degree),
    ...totalOf(sheet, measured),
  };
}

/** A planar end of a tube stays exactly so, for a flat cap. */
function keepingEndsPlanar(
  { region, ends, periodic }: SpineChart,
  tolerance: number,
): (surface: SplineSurface) => SplineSurface {
  const planes = (periodic ? ENDS : []).flatMap((end) => {
    const ring = ends[end].map((halfEdge) => startOf(region, halfEdge));
    const plane = planeOf(ring);
    const isPlanar = ring.every((at) => Math.abs(heightOver(plane, at)) <= PLANARITY * tolerance);
    return isPlanar ? { end, plane } : [];
  });
  return (surface) => planes.reduce((each, { end, plane }) => flattened(each, end, plane), surface);
}

function wallOf({ surface, breaks }: Patch): FittedWall {
  const { closed } = surface;
  const us = subdivide(breaks[0], POINTS_PER_SPAN).slice(closed ? 1 : 0);
  const contours = breaks[1].map((v) => ({
    points: Float64Array.from(us.flatMap((u) => surface.at(u, v))),
    closed,
  }));
  return { surface, contours };
}
