import { subdivide } from '../../dmffd/breaks.ts';
import { dot, type Vec3 } from '../../geometry/vector.ts';
import type { Deviation } from '../fitted.ts';
import type { SectionSource } from '../section-source.ts';
import type { SplineSurface } from '../spline-surface.ts';
import type { Slice } from './loft.ts';
import type { Outline } from './outline.ts';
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

/** Calls `visit` with points all over the surface, several in every knot span. */
export function sampleSurface(surface: SplineSurface, visit: (point: Vec3) => void): void {
  const us = parametersOn(surface.u, 2, 100);
  for (const v of parametersOn(surface.v, 3, 100)) for (const u of us) visit(surface.at(u, v));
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
