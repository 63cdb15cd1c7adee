import { subdivide } from '../../dmffd/breaks.ts';
import { dot, type Vec3 } from '../../geometry/vector.ts';
import type { Deviation } from '../fitted.ts';
import type { SectionSource } from '../section-source.ts';
import type { SplineSurface } from '../spline-surface.ts';
import type { Slice } from './loft.ts';
import type { Outline } from './outline.ts';
import { peaksOf } from './peaks.ts';
import { PolylineSearch } from './polyline-search.ts';
import { parametersOn, Projector } from './projector.ts';

/** A second search starts from this many rows on each side of the point's station. */
const WIDER_ROWS = 4;

/** In standard deviations. Of a million normally distributed points, one seldom exceeds it. */
export const NOISE_SIGMAS = 5.5;

/** Accumulates the maximum and the RMS deviation. */
export class DeviationStatistics {
  largest = 0;
  private squares = 0;
  private count = 0;
  private at: Vec3 = [0, 0, 0];

  add(deviation: number, x: number, y: number, z: number, weight = 1): void {
    this.squares += weight * deviation * deviation;
    this.count += weight;
    if (deviation <= this.largest) return;
    this.largest = deviation;
    this.at = [x, y, z];
  }

  include(other: DeviationStatistics): void {
    this.add(other.largest, ...other.at, 0);
    this.squares += other.squares;
    this.count += other.count;
  }

  result(): Deviation {
    return { largest: this.largest, rms: Math.sqrt(this.squares / (this.count || 1)), at: this.at };
  }
}

/** The distance from a point to some geometry. */
export type DistanceFunction = (x: number, y: number, z: number) => number;

/** The distance to the nearest of the surfaces, with a wider search where it exceeds `limit`. */
export function distanceToSurfaces(
  surfaces: SplineSurface[],
  axis: Vec3,
  limit: number,
): DistanceFunction {
  const projectors = surfaces.map((surface) => new Projector(surface, axis, limit));
  return (x, y, z) => {
    let best = Infinity;
    for (const projector of projectors) best = Math.min(best, projector.distanceTo(x, y, z));
    if (best <= limit) return best;
    for (const projector of projectors)
      best = Math.min(best, projector.distanceTo(x, y, z, WIDER_ROWS));
    return best;
  };
}

/**
 * Visits points all over the surface, several in every knot span, and then those at which the
 * distance peaks. The peaks have no weight, since they would bias a mean.
 */
export function measureToShape(
  surface: SplineSurface,
  distanceTo: (point: Vec3) => number,
  visit: (distance: number, point: Vec3, weight: number) => void,
): void {
  const measure = (u: number, v: number, weight: number): number => {
    const point = surface.at(u, v);
    const distance = distanceTo(point);
    visit(distance, point, weight);
    return distance;
  };
  const [us, vs] = [parametersOn(surface.u, 2, 100), parametersOn(surface.v, 3, 100)];
  const values = vs.flatMap((v) => us.map((u) => measure(u, v, 1)));
  const at = (u: number, v: number): number => distanceTo(surface.at(u, v));
  for (const [u, v] of peaksOf({ at, us, vs, values })) measure(u, v, 0);
}

/** For a shape known only by points: from the surface's cut at a station to the contour there. */
export function measureToOutline(
  surface: SplineSurface,
  { axis }: SectionSource,
  station: number,
  outline: Outline,
  statistics: DeviationStatistics,
): void {
  const contour = new PolylineSearch(outline.vertices);
  for (const u of parametersOn(surface.u, 2, 64)) {
    let [low, high] = [0, 1];
    while (high - low > 1e-7) {
      const middle = (low + high) / 2;
      if (dot(surface.at(u, middle), axis) < station) low = middle;
      else high = middle;
    }
    const point = surface.at(u, low);
    statistics.add(contour.distanceTo(...point), ...point);
  }
}

/** Visits every `stride`th of the shape's points whose station is within `stationRange`. */
export function forEachPoint(
  { points, axis }: SectionSource,
  stationRange: number[],
  stride: number,
  visit: (x: number, y: number, z: number, index: number, station: number) => void,
): void {
  for (let k = 0; k < points.length; k += 3 * stride) {
    const station = points[k] * axis[0] + points[k + 1] * axis[1] + points[k + 2] * axis[2];
    if (station < stationRange[0] || station > stationRange[1]) continue;
    visit(points[k], points[k + 1], points[k + 2], k / 3, station);
  }
}

/** From a slice's vertices, and from points evenly between them. */
export function measureSlice(
  { sections }: Slice,
  deviationAt: DistanceFunction,
  statistics: DeviationStatistics,
): void {
  for (const { outline } of sections) {
    const points = outline.sample([...outline.positions, ...subdivide([0, 1], 50)]);
    for (let k = 0; k < points.length; k += 3) {
      const [x, y, z] = [points[k], points[k + 1], points[k + 2]];
      statistics.add(deviationAt(x, y, z), x, y, z);
    }
  }
}
