import { dot, pointAt } from '../../geometry/vector.ts';
import type { Deviation, Measured } from '../fitted.ts';
import type { SectionSource } from '../section-source.ts';
import { NOISE_SIGMAS } from './measure.ts';
import { formatNumber } from './section-topology.ts';

/** An interval shorter than this fraction of the range is not worth suggesting. */
const MIN_FRACTION = 0.3;
/** The fraction trimmed off an end of the interval, to keep clear of a violation. */
const MARGIN = 0.01;

/** A warning if the tolerance is missed by more than the noise explains. */
export function toleranceWarnings(
  { shapeToSurface, surfaceToShape }: Measured,
  { axis, noise }: SectionSource,
  tolerance: number,
): string[] {
  const excessOf = ({ largest, rms }: Deviation): number =>
    Math.max(largest - NOISE_SIGMAS * noise, rms - noise) - tolerance;
  const [worst] = [shapeToSurface, surfaceToShape].sort((a, b) => excessOf(b) - excessOf(a));
  if (excessOf(worst) <= 0) return [];
  return [
    `The tolerance of ${formatNumber(tolerance)} is missed by ${formatNumber(excessOf(worst))}, at ` +
      `(${worst.at.map(formatNumber).join(', ')}), station ${formatNumber(dot(worst.at, axis))}.`,
  ];
}

/** The longest part of the range without a deviation above `limit`, or one of the `holes`. */
export function longestValidInterval(
  { shapeToSurface, surfaceToShape, points, distances }: Measured,
  { axis }: SectionSource,
  [first, last]: [number, number],
  limit: number,
  holes: number[],
): [number, number] | undefined {
  const violations = [...holes];
  for (const { largest, at } of [shapeToSurface, surfaceToShape])
    if (largest > limit) violations.push(dot(at, axis));
  distances.forEach((distance, point) => {
    if (distance > limit) violations.push(dot(pointAt(points, point), axis));
  });
  if (violations.length === 0) return [first, last];
  const inside = violations.filter((station) => station > first && station < last);
  const ends = Float64Array.from([first, ...inside, last]).sort();
  let best = 0;
  for (let k = 1; k + 1 < ends.length; k++) {
    if (ends[k + 1] - ends[k] > ends[best + 1] - ends[best]) best = k;
  }
  const length = ends[best + 1] - ends[best];
  if (length < MIN_FRACTION * (last - first)) return undefined;
  return [ends[best] + MARGIN * length, ends[best + 1] - MARGIN * length];
}
