// Foresees how many control points a chart will need, in a hundredth of the time of a fit. A cubic
// spline misses a bend of angle θ by about θh / 10, where h is the length of its spans across it.
import { edgeLength, nextOf, triangleOf } from '../sheet/sheet.ts';
import { riseOf, type Chart } from './chart.ts';

/** θh over the tolerance. Set so that the estimate matches the fits of the sample and of a truck. */
const SPAN_FACTOR = 6.5;
/** A bend with θ × the element's size below this many tolerances is part of a smooth curve. */
const SMOOTH_BEND = 6;
/** A span is bisected for a bend this fraction of its length away, too. */
const REACH = 0.3;
/** Enough for any net that is worth fitting. */
const MIN_SPAN = 2 ** -14;

/** The stretch of one coordinate that a bent edge covers, and the longest span that may lie there. */
interface Demand {
  low: number;
  high: number;
  span: number;
}

export function estimatedNetSize({ region, uv }: Chart, tolerance: number): number {
  const demands: Demand[][] = [[], []];
  region.bends.forEach((bend, at) => {
    if (region.twins[at] < at) return;
    const area = region.areas[triangleOf(at)];
    const length = edgeLength(region, at);
    const width = (area + region.areas[triangleOf(region.twins[at])]) / length;
    if (bend * width < SMOOTH_BEND * tolerance) return;
    const [u, v] = uv;
    const areaInChart =
      (riseOf(u, at) * riseOf(v, nextOf(at)) - riseOf(v, at) * riseOf(u, nextOf(at))) / 2;
    uv.forEach((values, axis) => {
      // The distance across the edge that a unit of this coordinate covers.
      const across = (Math.abs(riseOf(uv[1 - axis], at)) * area) / (length * areaInChart);
      const ends = [values[at], values[nextOf(at)]];
      const span = Math.max((SPAN_FACTOR * tolerance) / (bend * across), MIN_SPAN);
      demands[axis].push({ low: Math.min(...ends), high: Math.max(...ends), span });
    });
  });
  const [columns, rows] = demands.map((each) => spanCount(0, 1, each) + 3);
  return columns * rows;
}

function spanCount(from: number, to: number, demands: Demand[]): number {
  const reach = REACH * (to - from);
  const unmet = demands.filter(
    ({ low, high, span }) => span < to - from && low < to + reach && high > from - reach,
  );
  if (unmet.length === 0) return 1;
  return spanCount(from, (from + to) / 2, unmet) + spanCount((from + to) / 2, to, unmet);
}
