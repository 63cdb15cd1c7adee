import { bucket, bucketsOf } from '../../geometry/buckets.ts';
import type { Region } from '../sheet/region.ts';
import { nextOf, previousOf } from '../sheet/sheet.ts';

/** The weight that holds a node at its value, against weights of about 1. */
const HOLD = 1e14;

/**
 * Finds the values x at a region's nodes that minimize the sum, over the half-edges, of
 * weight × (rise of x)² − 2 × pull × (rise of x). The matrix is factored once, by envelope Cholesky.
 */
export class PoissonSolver {
  private readonly corners: Int32Array;
  private readonly held: Map<number, number>;
  /** Each node's row. */
  private readonly rows: Int32Array;
  /** Entry (row, column) of the factor is at `offsets[row] + column`, from column `firsts[row]`. */
  private readonly firsts: Int32Array;
  private readonly offsets: Int32Array;
  private readonly factor: Float64Array;

  /** @param held The values of some nodes: at least one. */
  constructor(region: Region, weights: Float64Array, held: Map<number, number>) {
    const { corners } = region;
    const rows = cuthillMcKeeRows(region);
    const firsts = rows.map((_, row) => row);
    const rowsAt = (halfEdge: number): [number, number] => {
      const [a, b] = [rows[corners[halfEdge]], rows[corners[nextOf(halfEdge)]]];
      return a < b ? [a, b] : [b, a];
    };
    corners.forEach((_, halfEdge) => {
      const [low, high] = rowsAt(halfEdge);
      firsts[high] = Math.min(firsts[high], low);
    });
    let size = 0;
    const offsets = firsts.map((first, row) => (size += row - first + 1) - row - 1);
    const factor = new Float64Array(size);
    weights.forEach((weight, halfEdge) => {
      const [low, high] = rowsAt(halfEdge);
      factor[offsets[low] + low] += weight;
      factor[offsets[high] + high] += weight;
      factor[offsets[high] + low] -= weight;
    });
    for (const node of held.keys()) factor[offsets[rows[node]] + rows[node]] += HOLD;
    factorize(factor, firsts, offsets);
    this.corners = corners;
    this.held = held;
    this.rows = rows;
    this.firsts = firsts;
    this.offsets = offsets;
    this.factor = factor;
  }

  /** The value at the start of each half-edge. */
  solve(pulls: Float64Array): Float64Array {
    const { corners, rows, firsts, offsets, factor } = this;
    const x = new Float64Array(rows.length);
    for (let halfEdge = 0; halfEdge < corners.length; halfEdge++) {
      x[rows[corners[halfEdge]]] -= pulls[halfEdge];
      x[rows[corners[nextOf(halfEdge)]]] += pulls[halfEdge];
    }
    for (const [node, value] of this.held) x[rows[node]] += HOLD * value;
    for (let row = 0; row < x.length; row++) {
      let sum = x[row];
      for (let k = firsts[row]; k < row; k++) sum -= factor[offsets[row] + k] * x[k];
      x[row] = sum / factor[offsets[row] + row];
    }
    for (let row = x.length - 1; row >= 0; row--) {
      const value = (x[row] /= factor[offsets[row] + row]);
      for (let k = firsts[row]; k < row; k++) x[k] -= factor[offsets[row] + k] * value;
    }
    for (const [node, value] of this.held) x[rows[node]] = value;
    return pulls.map((_, halfEdge) => x[rows[corners[halfEdge]]]);
  }
}

function factorize(matrix: Float64Array, firsts: Int32Array, offsets: Int32Array): void {
  for (let row = 0; row < firsts.length; row++) {
    const at = offsets[row];
    for (let column = firsts[row]; column <= row; column++) {
      const other = offsets[column];
      let sum = matrix[at + column];
      for (let k = Math.max(firsts[row], firsts[column]); k < column; k++)
        sum -= matrix[at + k] * matrix[other + k];
      matrix[at + column] = column === row ? Math.sqrt(sum) : sum / matrix[other + column];
    }
  }
}

const knownRows = new WeakMap<Region, Int32Array>();

/** Reverse breadth-first order from a far node, which keeps the envelope narrow. */
function cuthillMcKeeRows(region: Region): Int32Array {
  const known = knownRows.get(region);
  if (known) return known;
  const { corners, nodes } = region;
  const leaving = bucketsOf(corners, nodes.length);
  const orderFrom = (seed: number): number[] => {
    const reached = new Set([seed]);
    for (const node of reached) {
      for (const at of bucket(leaving, node))
        reached.add(corners[nextOf(at)]).add(corners[previousOf(at)]);
    }
    return [...reached].reverse();
  };
  const rows = new Int32Array(nodes.length);
  orderFrom(orderFrom(0)[0]).forEach((node, row) => (rows[node] = row));
  knownRows.set(region, rows);
  return rows;
}
