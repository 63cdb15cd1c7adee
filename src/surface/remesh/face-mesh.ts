// Meshes one trimmed face in its parameters: a grid inside, joined to the border by Delaunay
// triangles, which are then paired into quads.
import type { Vec3 } from '../../geometry/vector.ts';
import { speedsOf } from '../faces/iso-lines.ts';
import { nextOf, previousOf, triangleOf } from '../sheet/sheet.ts';
import { limitsOf } from '../sources/stations.ts';
import type { SplineSurface } from '../spline-surface.ts';
import { delaunay, type Triangulation } from './delaunay.ts';

type Point = [number, number];

export interface FaceMesh {
  /** The nodes inside. They are numbered after those of the loops. */
  inner: Vec3[];
  /** Four nodes each; a triangle repeats its third. */
  elements: number[][];
}

/** In element sizes: a grid point this near to a node of the border is left out. */
const CLEARANCE = 0.72;
/** Two triangles make a quad if no angle of it is further than this from 90°, as a cosine. */
const MAX_SKEW = 0.75;
const SMOOTHING_ROUNDS = 3;

/**
 * @param loops The parameters of the border's nodes, with the face on their left.
 * @returns The mesh; or the nodes after which the border is too coarse to be followed.
 */
export function meshFace(
  surface: SplineSurface,
  loops: Point[][],
  size: number,
): FaceMesh | number[] {
  const scales = speedsOf(surface, loops[0]).map((speed) => speed / size);
  const border = loops.flat().map(([u, v]): Point => [u * scales[0], v * scales[1]]);
  let first = 0;
  const successors = loops.flatMap((loop) => {
    first += loop.length;
    return loop.map((_, k) => first - loop.length + ((k + 1) % loop.length));
  });
  const points = [...border, ...gridWithin(border, successors)];
  const triangulation = delaunay(points);
  const { corners, twins } = triangulation;
  const isBorder = (edge: number): boolean => successors[corners[edge]] === corners[nextOf(edge)];
  const borderEdges = [...corners.keys()].filter(isBorder);
  const found = new Set(borderEdges.map((edge) => corners[edge]));
  if (found.size < border.length) return [...border.keys()].filter((node) => !found.has(node));

  const inside = new Set(borderEdges.map(triangleOf));
  for (const triangle of inside) {
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++)
      if (!isBorder(edge) && twins[edge] >= 0) inside.add(triangleOf(twins[edge]));
  }
  // A loop so coarse that it is turned inside out lets the outside in.
  if (inside.has(triangleOf(corners.indexOf(points.length)))) return [...border.keys()];
  const elements = paired(triangulation, inside, points);
  smooth(points, elements, border.length);
  const inner = points
    .slice(border.length)
    .map(([x, y]) => surface.at(x / scales[0], y / scales[1]));
  return { inner, elements };
}

/** The points of a grid over the border's box that lie inside it, and clear of it. */
function gridWithin(border: Point[], successors: number[]): Point[] {
  const [xs, ys] = [0, 1].map((axis) => {
    const [low, high] = limitsOf(border.map((point) => point[axis]));
    const count = Math.max(Math.round(high - low), 1);
    return Array.from({ length: count - 1 }, (_, k) => low + ((high - low) * (k + 1)) / count);
  });
  return ys.flatMap((y, row) => {
    const crossings = border.flatMap(([ax, ay], node) => {
      const [bx, by] = border[successors[node]];
      return ay < y === by < y ? [] : ax + ((bx - ax) * (y - ay)) / (by - ay);
    });
    const near = border.filter((point) => Math.abs(point[1] - y) < CLEARANCE);
    // To and fro, so that each point is inserted beside the last.
    return (row % 2 ? xs.toReversed() : xs)
      .filter((x) => crossings.filter((crossing) => crossing < x).length % 2 === 1)
      .filter((x) => near.every((point) => Math.hypot(point[0] - x, point[1] - y) > CLEARANCE))
      .map((x): Point => [x, y]);
  });
}

/** Pairs triangles into quads, the squarest first. */
function paired(
  { corners, twins }: Triangulation,
  inside: Set<number>,
  points: Point[],
): number[][] {
  const candidates = twins.flatMap((twin, edge) => {
    if (twin < edge || !inside.has(triangleOf(edge)) || !inside.has(triangleOf(twin))) return [];
    const quad = [edge, previousOf(twin), twin, previousOf(edge)].map((at) => corners[at]);
    const skew = skewOf(quad.map((node) => points[node]));
    return skew < MAX_SKEW ? { quad, skew, halves: [triangleOf(edge), triangleOf(twin)] } : [];
  });
  const left = new Set(inside);
  const quads = candidates
    .sort((a, b) => a.skew - b.skew)
    .filter(
      ({ halves }) => halves.every((at) => left.has(at)) && halves.every((at) => left.delete(at)),
    )
    .map(({ quad }) => quad);
  return [...quads, ...[...left].map((at) => [0, 1, 2, 2].map((k) => corners[3 * at + k]))];
}

/** The largest cosine of a quad's angles; 1 if it is concave. */
function skewOf(quad: Point[]): number {
  const directions = quad.map(([x, y], k) =>
    Math.atan2(quad[(k + 1) % 4][1] - y, quad[(k + 1) % 4][0] - x),
  );
  const turns = directions.map((direction, k) => directions[(k + 1) % 4] - direction);
  return Math.max(...turns.map((turn) => (Math.sin(turn) > 0 ? Math.abs(Math.cos(turn)) : 1)));
}

/** Moves each inner node to the mean of its neighbours. */
function smooth(points: Point[], elements: number[][], firstInner: number): void {
  const neighbours = points.map((): number[] => []);
  for (const element of elements) {
    element.forEach((node, k) => {
      if (node !== element[(k + 1) % 4]) neighbours[node].push(element[(k + 1) % 4]);
    });
  }
  for (let round = 0; round < SMOOTHING_ROUNDS; round++) {
    for (let node = firstInner; node < points.length; node++) {
      const mean = (axis: number): number =>
        neighbours[node].reduce((sum, other) => sum + points[other][axis], 0) /
        neighbours[node].length;
      if (neighbours[node].length > 0) points[node] = [mean(0), mean(1)];
    }
  }
}
