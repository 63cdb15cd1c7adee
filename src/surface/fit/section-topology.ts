import { subdivide } from '../../dmffd/breaks.ts';
import { InputError } from '../../feedback/input-error.ts';
import { distance, type Vec3 } from '../../geometry/vector.ts';
import type { FitSettings } from '../fitted.ts';
import { lengthOf } from '../polyline.ts';
import type { Contour, SectionSource } from '../section-source.ts';
import { minBy } from './min-by.ts';
import { Outline, verticesOf } from './outline.ts';

/** The widest hole that is bridged, as a fraction of the section's length. */
const MAX_HOLE_FRACTION = 0.25;
/** Intervals between the initial cuts. A scan is slower to cut. */
const STEPS = 64;
const NOISY_STEPS = 32;

export const formatNumber = (value: number): string => String(Number(value.toPrecision(5)));

/** A section's topology is its number of closed and of open contours. */
const topologyOf = (lines: { closed: boolean }[]): string => {
  const closed = lines.filter((line) => line.closed).length;
  return `${closed} closed and ${lines.length - closed} open`;
};

/** Finds the longest interval over which a shape's sections keep one topology, and cuts it. */
export class SectionTopology {
  range: [number, number];
  private readonly source: SectionSource;
  private readonly cuts = new Map<number, Contour[]>();
  /** The most common `topologyOf` a section. */
  private readonly dominant: string;
  /** The stations at which bridging gave the dominant topology, and those at which it did not. */
  private readonly bridged = new Set<number>();
  private readonly broken = new Set<number>();

  constructor(source: SectionSource, settings: FitSettings) {
    this.source = source;
    const [from, to] = (settings.range ?? source.range).toSorted((a, b) => a - b);
    const [low, high] = [Math.max(from, source.range[0]), Math.min(to, source.range[1])];
    const stations =
      source.stations?.filter((station) => station >= low && station <= high) ??
      subdivide([low, high], source.noise > 0 ? NOISY_STEPS : STEPS);
    if (!(high > low) || stations.length < 2) {
      throw new InputError(
        `There are not two sections between stations ${formatNumber(from)} and ${formatNumber(to)}. The shape ` +
          `runs from ${source.range.map(formatNumber).join(' to ')}: give another range or axis.`,
      );
    }
    const topologies = stations
      .map((station) => this.contoursAt(station))
      .filter((contours) => contours.length)
      .map(topologyOf);
    this.dominant = minBy(
      topologies,
      (topology) => -topologies.filter((other) => other === topology).length,
    );
    this.range = this.longestInterval(stations);
  }

  /** Shortens the range if later cuts have found a break in it, and says whether they have. */
  narrow(): boolean {
    const stations = [...this.cuts.keys()].filter(this.isWithin);
    if (!stations.some((station) => this.broken.has(station))) return false;
    this.range = this.longestInterval(stations.sort((a, b) => a - b));
    return true;
  }

  /** The contours with small holes bridged; undefined if their topology is not the dominant one. */
  outlinesAt(station: number): Outline[] | undefined {
    const contours = this.contoursAt(station);
    const lines = contours.map((line) => ({ points: verticesOf(line), closed: line.closed }));
    const maxGap = MAX_HOLE_FRACTION * lines.reduce((sum, line) => sum + lengthOf(line.points), 0);
    while (topologyOf(lines) !== this.dominant) {
      if (!bridge(lines, maxGap)) {
        this.broken.add(station);
        return undefined;
      }
    }
    if (topologyOf(contours) !== this.dominant) this.bridged.add(station);
    return lines.map(({ points, closed }) => new Outline(points, closed));
  }

  /** The stations in the range at which a hole was bridged. */
  holes(): number[] {
    return [...this.bridged].filter(this.isWithin);
  }

  /** The branches and holes found so far, which one surface cannot follow. */
  warnings(): string[] {
    const [low, high] = this.range;
    const broken = [...this.broken];
    const warnings = [
      broken.filter((station) => station < low),
      broken.filter(this.isWithin),
      broken.filter((station) => station > high),
    ]
      .filter((group) => group.length)
      .map((group) => {
        const station = minBy(group, (other) => Math.abs(other - (low + high) / 2));
        const outcome = this.isWithin(station)
          ? 'The surface passes over it.'
          : `The surface covers only stations ${formatNumber(low)} to ${formatNumber(high)}.`;
        return (
          `The shape branches, breaks or has a hole at station ${formatNumber(station)}, where it has ` +
          `${topologyOf(this.contoursAt(station))} contours instead of ${this.dominant}. ${outcome}`
        );
      });
    const holes = this.holes();
    if (holes.length) {
      warnings.push(
        `The surface covers one or more holes or notches between stations ` +
          `${formatNumber(Math.min(...holes))} and ${formatNumber(Math.max(...holes))}.`,
      );
    }
    return warnings;
  }

  private readonly isWithin = (station: number): boolean =>
    station >= this.range[0] && station <= this.range[1];

  private longestInterval(stations: number[]): [number, number] {
    let [first, last, start] = [0, 0, 0];
    stations.forEach((station, k) => {
      if (!this.outlinesAt(station)) start = k + 1;
      else if (station - stations[start] > stations[last] - stations[first])
        [first, last] = [start, k];
    });
    // What was bridged beside a break is the start of that break, not a hole.
    if (first > 0) while (first < last && this.bridged.has(stations[first])) first++;
    if (last < stations.length - 1) while (last > first && this.bridged.has(stations[last])) last--;
    if (first === last) {
      throw new InputError(
        'No two neighbouring sections have the same number of contours, so no surface can follow ' +
          'them. Give another axis, or limit the range to a part without branches or holes.',
      );
    }
    return [stations[first], stations[last]];
  }

  private contoursAt(station: number): Contour[] {
    const contours =
      this.cuts.get(station) ??
      this.source.cut(station).filter((contour) => lengthOf(verticesOf(contour)) > 0);
    this.cuts.set(station, contours);
    return contours;
  }
}

/** Joins the two nearest loose ends, if they are near enough. */
function bridge(lines: { points: Vec3[]; closed: boolean }[], maxGap: number): boolean {
  const ends = lines
    .filter((line) => !line.closed)
    .flatMap((line) => [line.points, line.points.toReversed()].map((run) => ({ line, run })));
  const pairs = ends.flatMap((a, k) =>
    ends
      .slice(k + 1)
      .map((b) => ({ a, b, gap: distance(a.run[0], b.run[0]) }))
      .filter(({ b, gap }) => gap <= maxGap && (a.line !== b.line || gap < lengthOf(a.run) / 2)),
  );
  if (!pairs.length) return false;
  const { a, b } = minBy(pairs, ({ gap }) => gap);
  if (a.line === b.line) a.line.closed = true;
  else {
    a.line.points = [...a.run.toReversed(), ...b.run];
    lines.splice(lines.indexOf(b.line), 1);
  }
  return true;
}
