/** The weighted sum of these points must be 0, in x, y and z alike. */
export type LinearConstraint = Map<number, number>;

/** Conjugate gradients need about as many as there are distinct singular values, which are few. */
const MAX_ITERATIONS = 2000;
/** A gradient this far below the residual means that the constraints contradict each other. */
const STALLED = 1e-8;

/**
 * The points after the least move of the free ones, in the sum of squares, that meets all
 * constraints within the tolerance. Absent if there is no such move.
 */
export function leastChange(
  points: Float64Array,
  constraints: LinearConstraint[],
  isFree: (point: number) => boolean,
  tolerance: number,
): Float64Array | undefined {
  const matrix = new SparseRows(constraints, isFree);
  const result = points.slice();
  for (let axis = 0; axis < 3; axis++) {
    const residual = Float64Array.from(constraints, (constraint) => {
      let sum = 0;
      for (const [point, weight] of constraint) sum -= weight * points[3 * point + axis];
      return sum;
    });
    const move = leastNormSolution(matrix, residual, tolerance);
    if (!move) return undefined;
    matrix.points.forEach((point, column) => (result[3 * point + axis] += move[column]));
  }
  return result;
}

/** The constraints' weights on the free points, with a column for each that occurs. */
class SparseRows {
  readonly points: number[];
  private readonly rows: number[] = [];
  private readonly columns: number[] = [];
  private readonly weights: number[] = [];

  constructor(constraints: LinearConstraint[], isFree: (point: number) => boolean) {
    const columnOf = new Map<number, number>();
    constraints.forEach((constraint, row) => {
      for (const [point, weight] of constraint) {
        if (weight === 0 || !isFree(point)) continue;
        const column = columnOf.get(point) ?? columnOf.size;
        columnOf.set(point, column);
        this.rows.push(row);
        this.columns.push(column);
        this.weights.push(weight);
      }
    });
    this.points = [...columnOf.keys()];
  }

  multiply(vector: Float64Array, out: Float64Array, transposed = false): void {
    const [from, to] = transposed ? [this.rows, this.columns] : [this.columns, this.rows];
    const { weights } = this;
    out.fill(0);
    for (let at = 0; at < weights.length; at++) out[to[at]] += weights[at] * vector[from[at]];
  }
}

/** CGLS. From a start of 0 it converges to the solution of least norm. It uses up `residual`. */
function leastNormSolution(
  matrix: SparseRows,
  residual: Float64Array,
  tolerance: number,
): Float64Array | undefined {
  const [solution, gradient, direction] = [0, 1, 2].map(
    () => new Float64Array(matrix.points.length),
  );
  const image = new Float64Array(residual.length);
  let lastSlope = Infinity;
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    if (residual.every((value) => Math.abs(value) <= tolerance)) return solution;
    matrix.multiply(residual, gradient, true);
    const slope = squaredNorm(gradient);
    if (!(slope > STALLED ** 2 * squaredNorm(residual))) return undefined;
    for (let at = 0; at < direction.length; at++)
      direction[at] = gradient[at] + (slope / lastSlope) * direction[at];
    lastSlope = slope;
    matrix.multiply(direction, image);
    const step = slope / squaredNorm(image);
    for (let at = 0; at < solution.length; at++) solution[at] += step * direction[at];
    for (let at = 0; at < residual.length; at++) residual[at] -= step * image[at];
  }
  return undefined;
}

const squaredNorm = (vector: Float64Array): number =>
  vector.reduce((sum, value) => sum + value * value, 0);
