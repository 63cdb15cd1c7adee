import { InputError } from '../../feedback/input-error.ts';
import {
  MAX_COUNT,
  MAX_SURFACE_DEGREE,
  type FitSettings,
  type Measured,
  type SurfaceFit,
  type FittedWall,
} from '../fitted.ts';
import type { SectionSource } from '../section-source.ts';
import { withCaps } from './cap-distance.ts';
import {
  DeviationStatistics,
  distanceToSurfaces,
  forEachPoint,
  measureSlice,
  measureToOutline,
  measureToShape,
  NOISE_SIGMAS,
} from './measure.ts';
import { refine, type LoftedSurfaces } from './refine.ts';
import { formatNumber, SectionTopology } from './section-topology.ts';
import { longestValidInterval, toleranceWarnings } from './tolerance-warnings.ts';

/** Lofts a surface for each wall of the shape, and measures the deviation. It yields progress. */
export function* fitSurface(
  source: SectionSource,
  settings: FitSettings,
): Generator<number, SurfaceFit> {
  checkSettings(settings);
  const topology = new SectionTopology(source, settings);
  return resultOf(source, topology, yield* refine(source, topology, settings), settings);
}

/** As `fitSurface`, but gives undefined as soon as it is clear that the tolerance will be missed. */
export function* fitSurfaceIfClose(
  source: SectionSource,
  settings: FitSettings,
): Generator<number, SurfaceFit | undefined> {
  const topology = new SectionTopology(source, settings);
  if (topology.warnings().length > 0) return undefined;
  const lofted = yield* refine(source, topology, settings, true);
  return lofted.isHopeless ? undefined : resultOf(source, topology, lofted, settings);
}

function resultOf(
  source: SectionSource,
  topology: SectionTopology,
  lofted: LoftedSurfaces,
  { tolerance, cap = false }: FitSettings,
): SurfaceFit {
  const limit = tolerance + NOISE_SIGMAS * source.noise;
  const measured = measure(source, lofted, limit, cap);
  const violations = [...topology.warnings(), ...toleranceWarnings(measured, source, tolerance)];
  const noiseNote =
    `The points scatter by about ${formatNumber(source.noise)}, which the surface smooths out. The ` +
    `distances include it, so single points are allowed up to ${formatNumber(limit)}.`;
  return {
    method: 'axis',
    walls: wallsOf(lofted, source),
    stations: lofted.loft.stations(),
    ...measured,
    withinTolerance: violations.length === 0,
    warnings: source.noise > 0 ? [...violations, noiseNote] : violations,
    validRange: violations.length
      ? longestValidInterval(measured, source, topology.range, limit, topology.holes())
      : undefined,
  };
}

/** The deviation in both directions, and at each of the shape's points. */
function measure(
  source: SectionSource,
  { loft, surfaces, stationRange }: LoftedSurfaces,
  limit: number,
  cap: boolean,
): Measured {
  const toWalls = distanceToSurfaces(surfaces, source.axis, limit);
  const deviationAt = cap ? withCaps(toWalls, surfaces, limit) : toWalls;
  const [toSurface, toShape] = [new DeviationStatistics(), new DeviationStatistics()];
  const distances = new Float64Array(source.points.length / 3).fill(NaN);
  forEachPoint(source, stationRange, 1, (x, y, z, index) => {
    toSurface.add((distances[index] = deviationAt(x, y, z)), x, y, z);
  });
  const slices = [...loft.slices, ...(source.stations ? [] : loft.probesBetween())];
  const { distanceTo } = source;
  if (distanceTo) {
    for (const slice of slices) measureSlice(slice, deviationAt, toSurface);
    for (const surface of surfaces) {
      measureToShape(surface, distanceTo, (distance, point, weight) =>
        toShape.add(distance, ...point, weight),
      );
    }
  } else {
    for (const { station, sections } of slices) {
      surfaces.forEach((surface, wall) => {
        measureToOutline(surface, source, station, sections[wall].outline, toShape);
      });
    }
  }
  return {
    shapeToSurface: toSurface.result(),
    surfaceToShape: toShape.result(),
    points: source.points,
    distances,
  };
}

function checkSettings({ tolerance, degree, controlPoints, sections }: FitSettings): void {
  if (!(tolerance > 0 && tolerance < Infinity)) {
    throw new InputError(`The tolerance is ${tolerance}. Give a length above 0.`);
  }
  checkCount('degree', degree, 1, MAX_SURFACE_DEGREE);
  checkCount('number of control points', controlPoints, (degree ?? 3) + 1, MAX_COUNT);
  checkCount('number of sections', sections, 2, MAX_COUNT);
}

function checkCount(name: string, value: number | undefined, low: number, high: number): void {
  if (value === undefined || (Number.isInteger(value) && value >= low && value <= high)) return;
  throw new InputError(`The ${name} is ${value}. Give a whole number from ${low} to ${high}.`);
}

function wallsOf({ loft, surfaces }: LoftedSurfaces, { axis }: SectionSource): FittedWall[] {
  const middle = loft.slices[loft.slices.length >> 1].sections.map(({ outline }) => outline);
  return surfaces.map((surface, wall) => {
    const { closed, vertices } = middle[wall];
    const contours = loft.slices.map(({ sections }) => ({
      points: Float64Array.from(sections[wall].outline.vertices.slice(closed ? 1 : 0).flat()),
      closed,
    }));
    const inside = middle
      .slice(0, wall)
      .findLastIndex((outer) => outer.encloses(vertices[0], axis));
    return closed && inside >= 0 ? { surface, contours, inside } : { surface, contours };
  });
}
