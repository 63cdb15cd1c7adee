// Chooses the knot spans to bisect. A new knot adds a whole row or column of control points, so it
// goes only in the direction in which the error varies.
import { spanOf } from '../../dmffd/breaks.ts';
import { sequence } from '../../geometry/buckets.ts';
import { dot, length, pointAt, subtract, type Vec3 } from '../../geometry/vector.ts';
import type { Chart } from '../chart/chart.ts';
import type { SplineSurface } from '../spline-surface.ts';
import { TriangleSearch } from './deviation.ts';
import { INSIDE, ON_EDGE, placeSample, type Breaks, type Sample } from './samples.ts';

/** The worst sample in a cell of the knot grid, and its error as a multiple of what is allowed. */
export interface Violation extends Omit<Sample, 'point'> {
  excess: number;
}

/** The error is compared at this fraction of a span to each side. */
const PROBE_STEP = 0.3;
/** A direction is refined if the error varies along it by this fraction of the other's. */
const MIN_VARIATION = 0.7;

export class Refinement {
  private readonly chart: Chart;
  private search: TriangleSearch | undefined;
  private readonly probe = { u: 0, v: 0, point: new Float64Array(3), triangle: 0, place: INSIDE };

  constructor(chart: Chart) {
    this.chart = chart;
  }

  /** The spans of u and of v. With `bothWays`, each violation gets a knot in each direction. */
  spansFor(
    violations: Violation[],
    surface: SplineSurface,
    breaks: Breaks,
    bothWays: boolean,
  ): Set<number>[] {
    const chosen = [new Set<number>(), new Set<number>()];
    for (const violation of violations.toSorted((a, b) => b.excess - a.excess)) {
      const spans = [spanOf(breaks[0], violation.u), spanOf(breaks[1], violation.v)];
      const isChosen = spans.map((span, axis) => chosen[axis].has(span));
      if (isChosen[0] && isChosen[1]) continue;
      const variations = spans.map((span, axis) => {
        const step = PROBE_STEP * (breaks[axis][span + 1] - breaks[axis][span]);
        return bothWays ? 1 : this.variation(surface, violation, axis ? 0 : step, axis ? step : 0);
      });
      const needed = variations.map((own, axis) => own >= MIN_VARIATION * variations[1 - axis]);
      // A small excess often goes with one knot, and the next round will tell.
      if (!bothWays && violation.excess < 1.5) {
        if (needed.some((is, axis) => is && isChosen[axis])) continue;
        needed[variations[0] < variations[1] ? 0 : 1] = false;
      }
      spans.forEach((span, axis) => needed[axis] && chosen[axis].add(span));
    }
    return chosen;
  }

  private variation(surface: SplineSurface, at: Violation, du: number, dv: number): number {
    const [before, here, after] = [-1, 0, 1].map((side) =>
      this.errorAt(surface, at.u + side * du, at.v + side * dv),
    );
    const normal = pointAt(this.chart.region.normals, at.triangle);
    // A shift within the surface does no harm, except at a border that is not trimmed.
    const sizeOf = (change: Vec3): number =>
      this.chart.trimmed || at.place <= ON_EDGE ? Math.abs(dot(change, normal)) : length(change);
    return Math.max(sizeOf(subtract(before, here)), sizeOf(subtract(after, here)));
  }

  /** At the region's point that is nearest to these parameters. */
  private errorAt(surface: SplineSurface, u: number, v: number): Vec3 {
    const { chart, probe } = this;
    const search = (this.search ??= searchIn(chart));
    let nearest = { triangle: 0, distance: Infinity };
    for (const shift of chart.periodic ? [0, -1, 1] : [0]) {
      const point = Float64Array.of(u + shift, v, 0);
      const triangle = search.find(point, 0, nearest.distance);
      if (triangle < 0) continue;
      nearest = { triangle, distance: Math.sqrt(search.squaredDistanceTo(triangle, point)) };
      placeSample(chart, 3 * triangle, search.weights[1], search.weights[2], probe);
    }
    return subtract(surface.at(probe.u, probe.v), pointAt(probe.point, 0));
  }
}

function searchIn({ uv: [u, v] }: Chart): TriangleSearch {
  const points = new Float64Array(3 * u.length);
  u.forEach((_, at) => points.set([u[at], v[at]], 3 * at));
  return new TriangleSearch({ points, corners: sequence(u.length) });
}
