import { spanOf, subdivide } from '../../dmffd/breaks.ts';
import type { Vec3 } from '../../geometry/vector.ts';
import { curvePoint, type Curve } from '../cad/topology.ts';
import { LeastSquares } from '../fit/least-squares.ts';
import { basisOn, bisected } from '../patch/knots.ts';

/** A path, from 0 to 1, that a curve is to follow. */
export interface Path {
  at: (t: number) => Vec3;
  /** The parameters at which it may have a corner, with 0 and 1. */
  corners: number[];
  /** Whether the curve's point at t is near enough. */
  accepts: (t: number, point: Vec3) => boolean;
}

/** Each round halves a span, so the last are a ten-thousandth of the path. */
const MAX_ROUNDS = 14;
const MAX_SPANS = 1500;

/** The spline through the path's ends that follows it, by least squares on bisected knots. */
export function fitCurve(path: Path, degree: number): Curve {
  let breaks = [0, 1];
  for (let round = 1; ; round++) {
    const basis = basisOn(breaks, degree);
    const parameters = [...subdivide(breaks, degree + 1), ...path.corners];
    const samples = Float64Array.from(parameters.flatMap(path.at));
    const net = new LeastSquares(basis, parameters).fit(samples);
    const points = Array.from({ length: basis.count }, (_, k): Vec3 => {
      if (k === 0 || k === basis.count - 1) return path.at(k && 1);
      return [net[3 * k], net[3 * k + 1], net[3 * k + 2]];
    });
    const curve = { basis, points };
    const spans = new Set<number>();
    for (const t of [...subdivide(breaks, 6), ...subdivide(path.corners, 3)]) {
      const span = spanOf(breaks, t);
      if (!spans.has(span) && !path.accepts(t, curvePoint(curve, t))) spans.add(span);
    }
    if (spans.size === 0 || round === MAX_ROUNDS || breaks.length > MAX_SPANS) return curve;
    breaks = bisected(breaks, spans);
  }
}
