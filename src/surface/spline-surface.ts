import type { Basis } from '../dmffd/basis.ts';
import type { Vec3 } from '../geometry/vector.ts';

/** A B-spline surface on clamped knots, with u along each section and v along the axis, 0 to 1. */
export class SplineSurface {
  readonly u: Basis;
  readonly v: Basis;
  /** x, y, z of control point (i, j) stand at 3 × (j × u.count + i). */
  readonly points: Float64Array;
  /** It meets itself, as smoothly as anywhere else, where u is 0 and 1. */
  readonly closed: boolean;
  private readonly basisValues: [Float64Array, Float64Array];

  constructor(u: Basis, v: Basis, points: Float64Array, closed: boolean) {
    this.u = u;
    this.v = v;
    this.points = points;
    this.closed = closed;
    this.basisValues = [new Float64Array(u.degree + 1), new Float64Array(v.degree + 1)];
  }

  at(u: number, v: number): Vec3 {
    const point: Vec3 = [0, 0, 0];
    this.evaluate(u, v, point);
    return point;
  }

  /**
   * Writes the point into `out` from `at`; or its derivative by u or v, if `derivative` is 0 or 1.
   */
  evaluate(u: number, v: number, out: Float64Array | Vec3, at = 0, derivative = -1): void {
    const { points, basisValues } = this;
    const firstU =
      derivative === 0 ? this.u.derivatives(u, basisValues[0]) : this.u.values(u, basisValues[0]);
    const firstV =
      derivative === 1 ? this.v.derivatives(v, basisValues[1]) : this.v.values(v, basisValues[1]);
    const valuesU = basisValues[0];
    const valuesV = basisValues[1];
    let x = 0;
    let y = 0;
    let z = 0;
    for (let j = 0; j < valuesV.length; j++) {
      const row = 3 * ((firstV + j) * this.u.count + firstU);
      for (let i = 0; i < valuesU.length; i++) {
        const weight = valuesU[i] * valuesV[j];
        x += weight * points[row + 3 * i];
        y += weight * points[row + 3 * i + 1];
        z += weight * points[row + 3 * i + 2];
      }
    }
    out[at] = x;
    out[at + 1] = y;
    out[at + 2] = z;
  }
}
