import type { Basis } from '../../dmffd/basis.ts';
import type { SplineSurface } from '../spline-surface.ts';

/**
 * The normal equations of a penalized least-squares fit of a surface's control points. A net may
 * have 50,000 of them, too many for a banded factor. They are solved by conjugate gradients, which
 * need few steps from the fit on coarser knots.
 */
export class NormalEquations {
  private readonly surface: SplineSurface;
  /** A control point is coupled to those this many rows and columns away. */
  private readonly reach: number;
  /**
   * For each control point, its coupling to itself and to those after it: the matrix is symmetric.
   * Those `di` columns and `dj` rows on are at `dj × (2 × reach + 1) + di`.
   */
  private readonly stencils: Float64Array;
  private readonly stencilSize: number;
  private readonly rightSide: Float64Array;
  private readonly valuesU: Float64Array;
  private readonly valuesV: Float64Array;

  /** A closed surface must be on a periodic basis in u. */
  constructor(surface: SplineSurface) {
    const { u, v, points } = surface;
    this.surface = surface;
    this.reach = Math.max(u.degree, v.degree, 2);
    this.stencilSize = this.reach * (2 * this.reach + 2) + 1;
    this.stencils = new Float64Array(u.count * v.count * this.stencilSize);
    this.rightSide = new Float64Array(points.length);
    this.valuesU = new Float64Array(u.degree + 1);
    this.valuesV = new Float64Array(v.degree + 1);
  }

  /** Asks that the surface pass through the point at (u, v). */
  addPoint(u: number, v: number, point: Float64Array, weight: number): void {
    const { surface, stencils, stencilSize, rightSide, valuesU, valuesV } = this;
    const columns = surface.u.count;
    const first = surface.v.values(v, valuesV) * columns + surface.u.values(u, valuesU);
    const width = 2 * this.reach + 1;
    const orderU = valuesU.length;
    const orderV = valuesV.length;
    for (let j = 0; j < orderV; j++) {
      for (let i = 0; i < orderU; i++) {
        const row = first + j * columns + i;
        const value = weight * valuesU[i] * valuesV[j];
        rightSide[3 * row] += value * point[0];
        rightSide[3 * row + 1] += value * point[1];
        rightSide[3 * row + 2] += value * point[2];
        for (let l = j; l < orderV; l++) {
          const at = row * stencilSize + (l - j) * width - i;
          const factor = value * valuesV[l];
          for (let k = l === j ? i : 0; k < orderU; k++) stencils[at + k] += factor * valuesU[k];
        }
      }
    }
  }

  /** Penalizes each control point's offset from the line through its neighbours, both ways. */
  addFairing(weight: number): void {
    const { u, v } = this.surface;
    const { stencils, stencilSize } = this;
    const penalize = (basis: Basis, stride: number, step: number, starts: number[]): void => {
      const at = basis.grevilleAbscissae();
      for (let k = 1; k + 1 < basis.count; k++) {
        const before = (at[k + 1] - at[k]) / (at[k + 1] - at[k - 1]);
        const terms = [before, -1, 1 - before];
        for (const start of starts) {
          for (let a = 0; a < 3; a++) {
            const row = (start + (k - 1 + a) * stride) * stencilSize;
            for (let b = a; b < 3; b++)
              stencils[row + (b - a) * step] += weight * terms[a] * terms[b];
          }
        }
      }
    };
    const rowStarts = Array.from({ length: v.count }, (_, j) => j * u.count);
    const columnStarts = Array.from({ length: u.count }, (_, i) => i);
    penalize(u, 1, 1, rowStarts);
    penalize(v, u.count, 2 * this.reach + 1, columnStarts);
  }

  /** Moves the surface's control points, until none would move by more than `precision`. */
  solve(precision: number, maxIterations: number): void {
    const { points } = this.surface;
    const { length } = points;
    const product = new Float64Array(length);
    const direction = new Float64Array(length);
    const diagonal = points.map((_, at) => this.stencils[Math.floor(at / 3) * this.stencilSize]);
    const inverse = this.wrap(diagonal).map((entry) => (entry > 0 ? 1 / entry : 0));
    this.multiply(points, product);
    const residual = this.wrap(this.rightSide).map((value, at) => value - product[at]);
    // The repeated columns of a closed surface count once in a dot product.
    const { u, closed } = this.surface;
    const counted = points.map((_, at) => +(!closed || Math.floor(at / 3) % u.count >= u.degree));
    let previous = Infinity;
    for (let iteration = 0; iteration < maxIterations; iteration++) {
      let squared = 0;
      let largest = 0;
      for (let at = 0; at < length; at++) {
        const step = inverse[at] * residual[at];
        squared += counted[at] * step * residual[at];
        if (Math.abs(step) > largest) largest = Math.abs(step);
      }
      if (largest <= precision) return;
      const carried = squared / previous;
      for (let at = 0; at < length; at++)
        direction[at] = inverse[at] * residual[at] + carried * direction[at];
      previous = squared;
      this.multiply(direction, product);
      let curvature = 0;
      for (let at = 0; at < length; at++) curvature += counted[at] * direction[at] * product[at];
      if (!(curvature > 0)) return;
      const stepLength = squared / curvature;
      for (let at = 0; at < length; at++) {
        points[at] += stepLength * direction[at];
        residual[at] -= stepLength * product[at];
      }
    }
  }

  private multiply(vector: Float64Array, out: Float64Array): void {
    const { stencils, stencilSize, reach } = this;
    const columns = this.surface.u.count;
    const rows = this.surface.v.count;
    out.fill(0);
    for (let j = 0, row = 0; j < rows; j++) {
      const lastRow = Math.min(reach, rows - 1 - j);
      for (let i = 0; i < columns; i++, row++) {
        const x = vector[3 * row];
        const y = vector[3 * row + 1];
        const z = vector[3 * row + 2];
        const own = stencils[row * stencilSize];
        let sumX = own * x;
        let sumY = own * y;
        let sumZ = own * z;
        const lastColumn = Math.min(reach, columns - 1 - i);
        for (let dj = 0; dj <= lastRow; dj++) {
          const at = row * stencilSize + dj * (2 * reach + 1);
          for (let di = dj === 0 ? 1 : -Math.min(reach, i); di <= lastColumn; di++) {
            const entry = stencils[at + di];
            if (entry === 0) continue;
            const other = 3 * (row + dj * columns + di);
            sumX += entry * vector[other];
            sumY += entry * vector[other + 1];
            sumZ += entry * vector[other + 2];
            out[other] += entry * x;
            out[other + 1] += entry * y;
            out[other + 2] += entry * z;
          }
        }
        out[3 * row] += sumX;
        out[3 * row + 1] += sumY;
        out[3 * row + 2] += sumZ;
      }
    }
    this.wrap(out);
  }

  /** The last columns of a closed surface repeat the first, so both get the sum of the two. */
  private wrap(vector: Float64Array): Float64Array {
    const { u, closed } = this.surface;
    const period = 3 * (u.count - u.degree);
    for (let row = 0; closed && row < vector.length; row += 3 * u.count) {
      for (let at = row; at < row + 3 * u.degree; at++)
        vector[at + period] = vector[at] += vector[at + period];
    }
    return vector;
  }
}
