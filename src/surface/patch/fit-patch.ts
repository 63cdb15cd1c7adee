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
/** The error peaks on the edges of the mesh, so they count more. By place, too. */
const WEIGHTS = (process.env.W ?? '1,2,4,12').split(',').map(Number);
/** Against a sample's weight. It damps the ripple beside a bend, and spans holes smoothly. */
const FAIRING = Number(process.env.FA ?? 0.015);
const FIT_DENSITY: Density = { inside: 2, onEdges: 2 };
const CHECK_DENSITY: Density = { inside: 3, onEdges: 5 };
/** A sample may lie this fraction of its triangle's size from its image. More could be a fold. */
const MAX_SHIFT = 0.3;
const MAX_ROUNDS = 30;
/** The knot conversion keeps a square matrix of this size. */
const MAX_SPANS = 1500;
/** A round that leaves more than this fraction of the error has stalled. */
const STALLED = 0.95;
/** An error below this many times what is allowed is a round or two from the end. */
const NEAR_END = 3;
/** New knots shift the error about, so cells this close to the limit get theirs in the same round. */
const NEAR_MISS = Number(process.env.NM ?? 0.9);

const worstOf = (violations: Violation[]): number =>
  violations.reduce((max, { excess }) => Math.max(max, excess), 0);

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
    let violations = isNearEnd ? [] : violationsOf(chart, breaks, FIT_DENSITY, distances, tolerance, mesh);
    if (worstOf(violations) <= 1)
      violations = violationsOf(chart, breaks, CHECK_DENSITY, distances, tolerance, mesh);
    const worst = worstOf(violations);
    if (worst <= 1) return { chart, surface: result, breaks, converged: true };

    const hasStalled = worst > STALLED * history[history.push(worst) - 3];
    if (process.env.V2) console.log('   ', surface.u.count, surface.v.count, violations.length, worst.toFixed(2), violations.find(v=>v.excess===worst).place);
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
  const points = Float64Array.from(v.grevilleAbscissae().flatMap((atV) => us.flatMap((atU) => plane(atU, atV))));
  return { surface: new SplineSurface(u, v, points, periodic), breaks };
}

function solve(chart: Chart, surface: SplineSurface, breaks: Breaks, tolerance: number): void {
  const equations = new NormalEquations(surface);
  forEachSample(chart, breaks, FIT_DENSITY, ({ u, v, point, place }) =>
    equations.addPoint(u, v, point, WEIGHTS[place]),
  );
  equations.addFairing(FAIRING);
  // Small nets are solved fully. That settles the surface outside the region, where it is slow.
  const size = surface.u.count * surface.v.count;
  equations.solve(tolerance * Math.min(size * 1e-4, Number(process.env.PR??0.05)), Math.max(Number(process.env.SW??12), 20_000 / size));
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
    if (shift <= NEAR_MISS * allowed) return;
    const cell = spanOf(breaks[1], v) * breaks[0].length + spanOf(breaks[0], u);
    const known = allowed * (worst.get(cell)?.excess ?? NEAR_MISS);
    if (shift <= known) return;
    const maxShift = MAX_SHIFT * Math.sqrt(chart.region.areas[triangle]) + 2 * tolerance;
    let error = Math.max(distances.toSurface(sample), (allowed * shift) / maxShift);
    // A border that will not be trimmed must not reach past the mesh either.
    if (mesh && place > ON_EDGE) error = Math.max(error, mesh.distanceTo(distances.image));
    if (!(error <= known)) worst.set(cell, { u, v, triangle, place, excess: error / allowed });
  });
  return [...worst.values()];
}
