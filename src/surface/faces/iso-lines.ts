import { subdivide } from '../../dmffd/breaks.ts';
import { distance, type Vec3 } from '../../geometry/vector.ts';
import { curvePoint } from '../cad/topology.ts';
import { limitsOf } from '../sources/stations.ts';
import type { SplineSurface } from '../spline-surface.ts';
import type { TrimmedFace } from './sew.ts';

const STEPS_PER_SPAN = 2;

/** The mean length of a unit of u and of v, at these parameters. A face's chart is nearly even. */
export function speedsOf(surface: SplineSurface, at: number[][]): number[] {
  const step = 1e-4;
  return [0, 1].map((axis) => {
    const lengths = at.map(([u, v]) =>
      distance(surface.at(u, v), axis ? surface.at(u, v + step) : surface.at(u + step, v)),
    );
    return lengths.reduce((sum, each) => sum + each) / at.length / step;
  });
}

/** Lines of constant u and of constant v, about `spacing` apart, cut to the face's loops. */
export function isoLinesOf({ surface, loops }: TrimmedFace, spacing: number): Vec3[][] {
  const traces = loops
    .flat()
    .flatMap(({ edge }) => edge.traces.filter((at) => at.surface === surface));
  const sides = traces.flatMap((trace) => {
    const points = subdivide(trace.basis.breaks(), 4).map((t) => curvePoint(trace, t));
    return points.slice(1).map((to, k) => [points[k], to]);
  });
  const starts = sides.map(([from]) => from);
  return speedsOf(surface, starts).flatMap((speed, axis) => {
    const other = 1 - axis;
    const [low, high] = limitsOf(starts.map((point) => point[axis]));
    const count = Math.ceil(((high - low) * speed) / spacing);
    const steps = subdivide((other ? surface.v : surface.u).breaks(), STEPS_PER_SPAN);
    return subdivide([low, high], count)
      .slice(1, -1)
      .flatMap((level) => {
        const crossings = sides
          .filter(([a, b]) => a[axis] < level !== b[axis] < level)
          .map(
            ([a, b]) =>
              a[other] + ((b[other] - a[other]) * (level - a[axis])) / (b[axis] - a[axis]),
          )
          .sort((a, b) => a - b);
        // The line enters the face at every second crossing.
        return crossings.flatMap((to, k) => {
          if (k % 2 === 0) return [];
          const from = crossings[k - 1];
          const run = [from, ...steps.filter((t) => t > from && t < to), to];
          return [run.map((t) => (axis ? surface.at(t, level) : surface.at(level, t)))];
        });
      });
  });
}
