import { Basis } from '../../dmffd/basis.ts';
import { subdivide } from '../../dmffd/breaks.ts';
import { LeastSquares, periodicBasis } from '../fit/least-squares.ts';
import { SplineSurface } from '../spline-surface.ts';
import type { Breaks } from './samples.ts';

export const basisOn = (breaks: number[], degree: number, periodic = false): Basis =>
  periodic ? periodicBasis(breaks, degree) : Basis.withInnerKnots(degree, breaks.slice(1, -1));

/** The breaks, and the middles of these spans. */
export function bisected(breaks: number[], spans: Iterable<number>): number[] {
  const middles = Array.from(spans, (span) => (breaks[span] + breaks[span + 1]) / 2);
  return [...breaks, ...middles].sort((a, b) => a - b);
}

/** The same surface on more knots, with u on a periodic basis or on a clamped one. */
export function onKnots(surface: SplineSurface, breaks: Breaks, periodic: boolean): SplineSurface {
  const u = basisOn(breaks[0], surface.u.degree, periodic);
  const v = basisOn(breaks[1], surface.v.degree);
  const rows = converted(surface.points, surface.v, v, breaks[1], false);
  const columns = converted(transposed(rows, v.count), surface.u, u, breaks[0], periodic);
  return new SplineSurface(u, v, transposed(columns, u.count), surface.closed);
}

/** Rows of control points on another basis. It holds the old splines, so the fit is exact. */
function converted(
  net: Float64Array,
  from: Basis,
  to: Basis,
  breaks: number[],
  periodic: boolean,
): Float64Array {
  const width = net.length / from.count;
  const parameters = subdivide(breaks, breaks.length > to.degree ? 2 : to.degree + 1);
  const values = new Float64Array(from.degree + 1);
  const samples = new Float64Array(width * parameters.length);
  parameters.forEach((t, k) => {
    const first = from.values(t, values);
    for (let a = 0; a < values.length; a++) {
      for (let c = 0; c < width; c++)
        samples[width * k + c] += values[a] * net[width * (first + a) + c];
    }
  });
  return new LeastSquares(to, parameters, periodic).fit(samples, width);
}

function transposed(net: Float64Array, rows: number): Float64Array {
  const columns = net.length / 3 / rows;
  const out = new Float64Array(net.length);
  for (let j = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++) {
      for (let c = 0; c < 3; c++) out[3 * (i * rows + j) + c] = net[3 * (j * columns + i) + c];
    }
  }
  return out;
}
