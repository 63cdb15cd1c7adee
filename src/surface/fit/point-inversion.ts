import type { SplineSurface } from '../spline-surface.ts';
import { clamp } from './polyline-search.ts';

const MAX_ITERATIONS = 16;

/** Finds a point's distance from a surface. It is to a point on it, so it is an upper bound. */
export class PointInversion {
  /** The parameters of the last point found. */
  u = 0;
  v = 0;
  private readonly surface: SplineSurface;
  private readonly precision: number;
  /** The point, and its derivatives by u and by v. */
  private readonly derivatives = new Float64Array(9);
  /** The basis functions along u and v, then their derivatives. */
  private readonly basisValues: Float64Array[];

  constructor(surface: SplineSurface, tolerance: number) {
    this.surface = surface;
    this.precision = tolerance / 100;
    this.basisValues = [surface.u, surface.v, surface.u, surface.v].map(
      ({ degree }) => new Float64Array(degree + 1),
    );
  }

  /** Gauss–Newton iteration from these parameters. A step that increases the distance is halved. */
  distanceFrom(fromU: number, fromV: number, x: number, y: number, z: number): number {
    const f = this.derivatives;
    this.u = fromU;
    this.v = fromV;
    let best = Infinity;
    let du = 0;
    let dv = 0;
    for (let step = 0; step < MAX_ITERATIONS; step++) {
      const u = this.surface.closed ? this.u + du - Math.floor(this.u + du) : clamp(this.u + du);
      const v = clamp(this.v + dv);
      this.evaluate(u, v);
      const dx = x - f[0];
      const dy = y - f[1];
      const dz = z - f[2];
      const distance = Math.sqrt(dx * dx + dy * dy + dz * dz);
      if (!(distance < best)) {
        if (distance - best < this.precision / 10) break;
        du /= 2;
        dv /= 2;
        continue;
      }
      best = distance;
      this.u = u;
      this.v = v;
      const uu = f[3] * f[3] + f[4] * f[4] + f[5] * f[5];
      const uv = f[3] * f[6] + f[4] * f[7] + f[5] * f[8];
      const vv = f[6] * f[6] + f[7] * f[7] + f[8] * f[8];
      const alongU = dx * f[3] + dy * f[4] + dz * f[5];
      const alongV = dx * f[6] + dy * f[7] + dz * f[8];
      du = (alongU * vv - alongV * uv) / (uu * vv - uv * uv || Infinity);
      if (!this.surface.closed) du = clamp(u + du) - u;
      dv = clamp(v + (alongV - du * uv) / (vv || Infinity)) - v;
      if (v + dv === 0 || v + dv === 1) du = (alongU - dv * uv) / (uu || Infinity);
      if (du * alongU + dv * alongV < this.precision * Math.max(distance, this.precision) * 0.1)
        break;
    }
    return best;
  }

  private evaluate(u: number, v: number): void {
    const { surface, derivatives, basisValues } = this;
    const { points } = surface;
    const firstU = surface.u.values(u, basisValues[0]);
    const firstV = surface.v.values(v, basisValues[1]);
    surface.u.derivatives(u, basisValues[2]);
    surface.v.derivatives(v, basisValues[3]);
    derivatives.fill(0);
    for (let j = 0; j <= surface.v.degree; j++) {
      const row = 3 * ((firstV + j) * surface.u.count + firstU);
      for (let c = 0; c < 3; c++) {
        let value = 0;
        let derivative = 0;
        for (let i = 0; i <= surface.u.degree; i++) {
          value += basisValues[0][i] * points[row + 3 * i + c];
          derivative += basisValues[2][i] * points[row + 3 * i + c];
        }
        derivatives[c] += basisValues[1][j] * value;
        derivatives[3 + c] += basisValues[1][j] * derivative;
        derivatives[6 + c] += basisValues[3][j] * value;
      }
    }
  }
}
