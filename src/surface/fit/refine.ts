import { spanOf } from '../../dmffd/breaks.ts';
import { dot } from '../../geometry/vector.ts';
import type { FitSettings } from '../fitted.ts';
import type { SectionSource } from '../section-source.ts';
import type { SplineSurface } from '../spline-surface.ts';
import { withCaps } from './cap-distance.ts';
import { Loft, type Slice } from './loft.ts';
import {
  NOISE_SIGMAS,
  distanceToSurfaces,
  forEachPoint,
  measureSlice,
  measureToShape,
  DeviationStatistics,
  type DistanceFunction,
} from './measure.ts';
import type { SectionTopology } from './section-topology.ts';

/** A surface for each wall of a loft. */
export interface LoftedSurfaces {
  loft: Loft;
  surfaces: SplineSurface[];
  /** The stations between which their deviation is measured. */
  stationRange: number[];
  isHopeless?: boolean;
}

/** The maximum number of sections, and of points measured in one round. */
const BUDGETS = {
  exact: { sections: 400, points: 200_000 },
  noisy: { sections: 80, points: 20_000 },
};
const MAX_ROUNDS = 20;
/** Refinement aims below the tolerance, which must also hold between the points measured. */
const TARGET_FRACTION = 0.8;

/**
 * More sections will not mend an error that keeps this fraction of itself in a round, although it
 * is this many times the distance between the sections there.
 */
const STUCK = { fraction: 0.75, widths: 1 };

const budgetOf = ({ noise }: SectionSource): typeof BUDGETS.exact =>
  noise > 0 ? BUDGETS.noisy : BUDGETS.exact;

/**
 * Adds sections until the tolerance is met, and restarts if one has a different topology.
 * It yields the fraction of the rounds used.
 *
 * @param givesUp Stops as soon as the tolerance is out of reach, and sets `isHopeless`.
 */
export function* refine(
  source: SectionSource,
  topology: SectionTopology,
  settings: FitSettings,
  givesUp = false,
): Generator<number, LoftedSurfaces> {
  const loft = new Loft(source, topology, settings);
  // At an end of the shape's own range, measure up to its boundary.
  const stationRange = topology.range.map((station, end) =>
    station === source.range[end] ? (end ? Infinity : -Infinity) : station,
  );
  const lofted = { loft, surfaces: loft.surfaces(), stationRange };
  if (settings.sections !== undefined || source.stations) return lofted;
  for (let round = 0, previous = Infinity; round < MAX_ROUNDS; round++) {
    yield round / MAX_ROUNDS;
    const { added, worst } = addSections(lofted, source, topology, settings);
    if (givesUp) {
      const isStuck =
        worst.error > STUCK.fraction * previous && worst.error > STUCK.widths * worst.width;
      const isMissed = worst.error > settings.tolerance && (isStuck || !added);
      if (isMissed || topology.warnings().length > 0) return { ...lofted, isHopeless: true };
      previous = worst.error;
    }
    if (topology.narrow()) return yield* refine(source, topology, settings);
    if (!added) break;
    lofted.surfaces = loft.surfaces();
  }
  return lofted;
}

/** Bisects the intervals between sections where the deviation is too large, worst first. */
function addSections(
  lofted: LoftedSurfaces,
  source: SectionSource,
  topology: SectionTopology,
  { tolerance, controlPoints, cap }: FitSettings,
): { added: boolean; worst: { error: number; width: number } } {
  const { loft, surfaces } = lofted;
  const stations = loft.stations();
  const target = TARGET_FRACTION * tolerance;
  const toWalls = distanceToSurfaces(surfaces, source.axis, target + NOISE_SIGMAS * source.noise);
  const deviationAt = cap ? withCaps(toWalls, surfaces, tolerance) : toWalls;
  // Over a hole the surface is far from the shape, however many sections there are.
  const errors = errorsBetween(
    lofted,
    source,
    deviationAt,
    topology.holes().length > 0 ? -Infinity : target,
  );
  // More sections cannot make up for too few control points in each.
  const floor =
    controlPoints === undefined
      ? 0
      : 1.25 * Math.max(...loft.slices.map((slice) => errorOf(slice, deviationAt)));
  const added = errors
    .map((error, k) => ({ error, low: stations[k], high: stations[k + 1] }))
    .filter(({ error, low, high }) => error > Math.max(target, floor) && high - low > tolerance)
    .sort((a, b) => b.error - a.error)
    .slice(0, Math.max(budgetOf(source).sections - stations.length, 0))
    .filter(({ low, high }) => loft.insert((low + high) / 2));
  const k = errors.indexOf(Math.max(...errors));
  return {
    added: added.length > 0,
    worst: { error: errors[k], width: stations[k + 1] - stations[k] },
  };
}

/**
 * The deviation in each interval between sections. Measuring from surface to shape is slow, so
 * it waits until the deviation from shape to surface is within `threshold` everywhere.
 */
function errorsBetween(
  { loft, surfaces, stationRange }: LoftedSurfaces,
  source: SectionSource,
  deviationAt: DistanceFunction,
  threshold: number,
): number[] {
  const stations = loft.stations();
  const errors = stations.slice(1).fill(0);
  const record = (station: number, error: number): void => {
    const span = spanOf(stations, station);
    errors[span] = Math.max(errors[span], error);
  };
  for (const probe of loft.probesBetween()) {
    record(probe.station, errorOf(probe, deviationAt) - loft.noiseAllowance);
  }
  const stride = Math.ceil(source.points.length / 3 / budgetOf(source).points);
  forEachPoint(source, stationRange, stride, (x, y, z, _, station) => {
    record(station, deviationAt(x, y, z) - NOISE_SIGMAS * source.noise);
  });
  const { axis, distanceTo } = source;
  if (distanceTo && errors.every((error) => error <= threshold)) {
    for (const surface of surfaces) {
      measureToShape(surface, distanceTo, (distance, point) => record(dot(point, axis), distance));
    }
  }
  return errors;
}

function errorOf(slice: Slice, deviationAt: DistanceFunction): number {
  const statistics = new DeviationStatistics();
  measureSlice(slice, deviationAt, statistics);
  return statistics.result().largest;
}
