import { spanOf, subdivide } from '../../dmffd/breaks.ts';
import { affineMapOf, type Chart } from '../chart/chart.ts';
import { SplineSurface } from '../spline-surface.ts';
import { PatchDistances, TriangleSearch } from './deviation.ts';
import { basisOn, bisected, onKnots } from './knots.ts';
import { NormalEquations } from './normal-equations.ts';
import { Refinement, type Violation } from './refinement.ts';
import { forEachSample, ON_EDGE, type Breaks, type Density } from './samples.ts';

export interface PatchSettings {
  tolerance: number;
  degree: number;
  maxControlPoints: number;
  /** Fixed numbers of control points along u and v. */
  counts?: (number | undefined)[];
  /** Changes each fit before it is checked. */
  constrain?: (surface: SplineSurface) => SplineSurface;
}

/** A surface over a chart. */
export interface Patch {
  chart: Chart;
  surface: SplineSurface;
  breaks: Breaks;
  /** False if it misses the tolerance, and may get no more knots. */
  converged: boolean;
}

/**
 * The fraction of the tolerance that a sample may use, by its place. The rest is for what lies
 * between samples and for the trimming curves. Two faces that meet each get under half.
 */
const ALLOWANCES = [0.85, 0.92, 0.85, 0.44];
/** By place, too. A border is held from one side only, and where it is shared it is allowed less. */
const WEIGHTS = [1, 1, 2, 6];
/** Against a sample's weight. It damps the ripple beside a bend, and spans holes smoothly. */
const FAIRING = 0.025;
const FIT_DENSITY: Density = { inside: 2, onEdges: 2 };
const CHECK_DENSITY: Density = { inside: 3, onEdges: 5 };
/** A sample may lie this fraction of its triangle's size from its image. More could be a fold. */
const MAX_SHIFT = 0.3;
/**
 * A solve ends at steps of this fraction of the tolerance, or after this many sweeps: more saves
 * under 2% of the knots. A net below `LARGE_NET` gets more of both, which settles the surface
 * outside the region, where relaxation is slow.
 */
const PRECISION = 0.05;
const SWEEPS = 12;
const LARGE_NET = 1000;
const MAX_ROUNDS = 30;
/** The knot conversion keeps a square matrix of this size. */
const MAX_SPANS = 1500;
/** A round that leaves more than this fraction of the error has stalled. */
const STALLED = 0.95;
/** An error below this many times what is allowed is a round or two from the end. */
const NEAR_END = 3;

/** Fits by penalized least squares, and bisects knot spans until the tolerance holds both ways. */
export function* fitPatch(chart: Chart, settings: PatchSettings): Generator<void, Patch> {
  const { tolerance, counts = [], constrain = (same) => same } = settings;
  const mesh = chart.trimmed ? undefined : new TriangleSearch(chart.region);
  const refinement = new Refinement(chart);
  let { surface, breaks } = firstSurface(chart, settings);
  const history = [Infinity, Infinity];
  for (let round = 1; ; round++) {
    yield;
    solve(chart, surface, breaks, tolerance);
    const result = constrain(chart.periodic ? onKnots(surface, breaks, false) : surface);
    const distances = new PatchDistances(result, tolerance);
    // Near the end, the dense check finds all that is left in one round.
    const isNearEnd = history[history.length - 1] < NEAR_END;
    let violations = isNearEnd
      ? []
      : violationsOf(chart, breaks, FIT_DENSITY, distances, tolerance, mesh);
    if (violations.length === 0)
      violations = violationsOf(chart, breaks, CHECK_DENSITY, distances, tolerance, mesh);
    if (violations.length === 0) return { chart, surface: result, breaks, converged: true };

    const worst = violations.reduce((max, { excess }) => Math.max(max, excess), 0);
    const hasStalled = worst > STALLED * history[history.push(worst) - 3];
    const spans = refinement.spansFor(violations, result, breaks, hasStalled);
    const finer = breaks.map((each, axis) => (counts[axis] ? each : bisected(each, spans[axis])));
    const [columns, rows] = finer.map((each) => each.length - 1 + settings.degree);
    const isFinal =
      round === MAX_ROUNDS ||
      columns * rows > settings.maxControlPoints ||
      Math.max(columns, rows) > MAX_SPANS ||
      (counts.some(Boolean) && hasStalled) ||
      finer.every((each, axis) => each.length === breaks[axis].length);
    if (isFinal) return { chart, surface: result, breaks, converged: false };
    breaks = [finer[0], finer[1]];
    surface = onKnots(surface, breaks, chart.periodic);
  }
}

/** As few spans as may be, on the plane that best matches the chart: exact for a flat region. */
function firstSurface(
  chart: Chart,
  { degree, counts = [] }: PatchSettings,
): { surface: SplineSurface; breaks: Breaks } {
  const { periodic } = chart;
  const [columns = degree + 1, rows = degree + 1] = counts;
  const degreeV = Math.min(degree, rows - 1);
  const breaks: Breaks = [
    subdivide([0, 1], periodic ? columns : columns - degree),
    subdivide([0, 1], rows - degreeV),
  ];
  const [u, v] = [basisOn(breaks[0], degree, periodic), basisOn(breaks[1], degreeV)];
  const plane = affineMapOf(chart);
  const us = u.grevilleAbscissae().map((at) => (periodic ? 0.5 : at));
  const points = Float64Array.from(
    v.grevilleAbscissae().flatMap((atV) => us.flatMap((atU) => plane(atU, atV))),
  );
  return { surface: new SplineSurface(u, v, points, periodic), breaks };
}

function solve(chart: Chart, surface: SplineSurface, breaks: Breaks, tolerance: number): void {
  const equations = new NormalEquations(surface);
  forEachSample(chart, breaks, FIT_DENSITY, ({ u, v, point, place }) =>
    equations.addPoint(u, v, point, WEIGHTS[place]),
  );
  equations.addFairing(FAIRING);
  const effort = Math.max(LARGE_NET / (surface.u.count * surface.v.count), 1);
  equations.solve((PRECISION * tolerance) / effort, SWEEPS * effort);
}

function violationsOf(
  chart: Chart,
  breaks: Breaks,
  density: Density,
  distances: PatchDistances,
  tolerance: number,
  mesh: TriangleSearch | undefined,
): Violation[] {
  const worst = new Map<number, Violation>();
  forEachSample(chart, breaks, density, (sample) => {
    const { u, v, triangle, place } = sample;
    const allowed = ALLOWANCES[place] * tolerance;
    const shift = distances.parametric(sample);
    if (shift <= allowed) return;
    const cell = spanOf(breaks[1], v) * breaks[0].length + spanOf(breaks[0], u);
    const known = allowed * (worst.get(cell)?.excess ?? 1);
    if (shift <= known) return;
    const maxShift = MAX_SHIFT * Math.sqrt(chart.region.areas[triangle]) + 2 * tolerance;
    let error = Math.max(distances.toSurface(sample), (allowed * shift) / maxShift);
    // A border that will not be trimmed must not reach past the mesh either.
    if (mesh && place > ON_EDGE) error = Math.max(error, mesh.distanceTo(distances.image));
    if (!(error <= known)) worst.set(cell, { u, v, triangle, place, excess: error / allowed });
  });
  return [...worst.values()];
}
