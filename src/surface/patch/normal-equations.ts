import type { Basis } from '../../dmffd/basis.ts';
import type { SplineSurface } from '../spline-surface.ts';

/**
 * The normal equations of a penalized least-squares fit of a surface's control points. A net may
 * have 50,000 of them, too many for a banded factor. They are relaxed by Gauss–Seidel sweeps from
 * the fit on coarser knots, which pass over the points that have settled: most, in the last rounds.
 */
export class NormalEquations {
  private readonly surface: SplineSurface;
  /** A control point is coupled to those this many rows and columns away. */
  private readonly reach: number;
  /** For each control point, a square of couplings with that to itself in the middle. */
  private readonly stencils: Float32Array;
  private readonly width: number;
  /** x, y, z for each control point, with a margin of `reach` all round. */
  private readonly residuals: Float64Array;
  private readonly valuesU: Float64Array;
  private readonly valuesV: Float64Array;

  /** A closed surface must be on a periodic basis in u. */
  constructor(surface: SplineSurface) {
    const { u, v } = surface;
    this.surface = surface;
    this.reach = Math.max(u.degree, v.degree, 2);
    this.width = 2 * this.reach + 1;
    this.stencils = new Float32Array(u.count * v.count * this.width ** 2);
    this.residuals = new Float64Array(3 * (u.count + this.width) * (v.count + this.width));
    this.valuesU = new Float64Array(u.degree + 1);
    this.valuesV = new Float64Array(v.degree + 1);
  }

  /** Asks that the surface pass through the point at (u, v). */
  addPoint(u: number, v: number, point: Float64Array, weight: number): void {
    const { surface, stencils, residuals, valuesU, valuesV, width } = this;
    const { points } = surface;
    const column = surface.u.values(u, valuesU);
    const row = surface.v.values(v, valuesV);
    const orderU = valuesU.length;
    const orderV = valuesV.length;
    let x = point[0];
    let y = point[1];
    let z = point[2];
    for (let j = 0; j < orderV; j++) {
      for (let i = 0, at = 3 * ((row + j) * surface.u.count + column); i < orderU; i++, at += 3) {
        const value = valuesU[i] * valuesV[j];
        x -= value * points[at];
        y -= value * points[at + 1];
        z -= value * points[at + 2];
      }
    }
    for (let j = 0; j < orderV; j++) {
      for (let i = 0; i < orderU; i++) {
        const value = weight * valuesU[i] * valuesV[j];
        if (value === 0) continue;
        const own = this.residualAt(column + i, row + j);
        residuals[own] += value * x;
        residuals[own + 1] += value * y;
        residuals[own + 2] += value * z;
        // Only the couplings to later rows. `mirror` fills in the others.
        for (
          let l = j, at = this.diagonalAt(column + i, row + j) - i;
          l < orderV;
          l++, at += width
        ) {
          const factor = value * valuesV[l];
          for (let k = 0; k < orderU; k++) stencils[at + k] += factor * valuesU[k];
        }
      }
    }
  }

  /** Penalizes each control point's offset from the line through its neighbours, both ways. */
  addFairing(weight: number): void {
    const { u, v } = this.surface;
    this.fairAlong(u, v.count, 1, 0, weight);
    this.fairAlong(v, u.count, 0, 1, weight);
  }

  /** Moves the surface's control points, until none would move by more than `precision`. */
  solve(precision: number, maxSweeps: number): void {
    const { stencils, residuals } = this;
    const { u, v, closed } = this.surface;
    // The last columns of a closed surface repeat the first.
    const period = closed ? u.count - u.degree : u.count;
    this.mirror();
    for (let sweep = 0, moved = true; moved && sweep < maxSweeps; sweep++) {
      moved = false;
      for (let j = 0; j < v.count; j++) {
        for (let i = 0; i < period; i++) {
          let diagonal = 0;
          let x = 0;
          let y = 0;
          let z = 0;
          for (let copy = i; copy < u.count; copy += period) {
            const at = this.residualAt(copy, j);
            diagonal += stencils[this.diagonalAt(copy, j)];
            x += residuals[at];
            y += residuals[at + 1];
            z += residuals[at + 2];
          }
          if (x * x + y * y + z * z <= (precision * diagonal) ** 2) continue;
          for (let copy = i; copy < u.count; copy += period)
            this.move(copy, j, x / diagonal, y / diagonal, z / diagonal);
          moved = true;
        }
      }
    }
  }

  private move(i: number, j: number, x: number, y: number, z: number): void {
    const { stencils, residuals, reach, width } = this;
    const { points, u } = this.surface;
    const index = j * u.count + i;
    points[3 * index] += x;
    points[3 * index + 1] += y;
    points[3 * index + 2] += z;
    for (let row = j - reach, entry = index * width * width; row <= j + reach; row++) {
      for (let k = 0, at = this.residualAt(i - reach, row); k < width; k++, at += 3) {
        const coupling = stencils[entry++];
        if (coupling === 0) continue;
        residuals[at] -= coupling * x;
        residuals[at + 1] -= coupling * y;
        residuals[at + 2] -= coupling * z;
      }
    }
  }

  /** (di, dj) is one step along the basis. */
  private fairAlong(basis: Basis, lines: number, di: number, dj: number, weight: number): void {
    const { stencils, residuals, width } = this;
    const { points, u } = this.surface;
    const abscissae = basis.grevilleAbscissae();
    const stride = 3 * (dj * u.count + di);
    for (let k = 0; k + 2 < basis.count; k++) {
      const before = (abscissae[k + 2] - abscissae[k + 1]) / (abscissae[k + 2] - abscissae[k]);
      const terms = [before, -1, 1 - before];
      for (let line = 0; line < lines; line++) {
        const i = di ? k : line;
        const j = di ? line : k;
        const first = 3 * (j * u.count + i);
        for (let a = 0; a < 3; a++) {
          const own = this.residualAt(i + a * di, j + a * dj);
          for (let c = 0, at = first; c < 3; c++, at++) {
            const offset =
              before * points[at] - points[at + stride] + terms[2] * points[at + 2 * stride];
            residuals[own + c] -= weight * terms[a] * offset;
          }
          const diagonal = this.diagonalAt(i + a * di, j + a * dj);
          for (let b = dj * a; b < 3; b++)
            stencils[diagonal + (b - a) * (dj * width + di)] += weight * terms[a] * terms[b];
        }
      }
    }
  }

  private mirror(): void {
    const { stencils, reach, width } = this;
    const { u, v } = this.surface;
    for (let j = 0; j < v.count; j++) {
      for (let i = 0; i < u.count; i++) {
        const own = this.diagonalAt(i, j);
        for (let dj = 1; dj <= reach && j + dj < v.count; dj++) {
          for (let di = -Math.min(reach, i); di <= reach && i + di < u.count; di++) {
            const offset = dj * width + di;
            stencils[this.diagonalAt(i + di, j + dj) - offset] = stencils[own + offset];
          }
        }
      }
    }
  }

  private residualAt(i: number, j: number): number {
    return 3 * ((j + this.reach) * (this.surface.u.count + this.width) + i + this.reach);
  }

  private diagonalAt(i: number, j: number): number {
    const size = this.width * this.width;
    return (j * this.surface.u.count + i) * size + (size >> 1);
  }
}
