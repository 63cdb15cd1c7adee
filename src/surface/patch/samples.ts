// Points of a charted region, spread so that every knot span and every edge of the mesh has some.
import { spanOf, subdivide } from '../../dmffd/breaks.ts';
import type { Chart } from '../chart/chart.ts';
import { inSheet } from '../sheet/region.ts';
import { nextOf, triangleOf } from '../sheet/sheet.ts';

/** Where a sample lies: in a triangle, on an edge, on a free border, or on one that faces share. */
export const INSIDE = 0;
export const ON_EDGE = 1;
export const ON_FREE_BORDER = 2;
export const ON_SHARED_BORDER = 3;

/** One object is reused for all of them. */
export interface Sample {
  u: number;
  v: number;
  point: Float64Array;
  triangle: number;
  place: number;
}

/** The distinct knots of u and of v. */
export type Breaks = [u: number[], v: number[]];

/** Samples to a knot span, or to an element if that is smaller. */
export interface Density {
  inside: number;
  onEdges: number;
}

export function forEachSample(
  chart: Chart,
  breaks: Breaks,
  density: Density,
  visit: (sample: Sample) => void,
): void {
  const { region, periodic } = chart;
  const { corners, twins } = region;
  const sample = { u: 0.5, v: 0.5, point: new Float64Array(3), triangle: 0, place: INSIDE };
  const emit = (halfEdge: number, s: number, t: number): void => {
    placeSample(chart, halfEdge, s, t, sample);
    visit(sample);
  };
  const gridOf = (steps: number): Float64Array[] =>
    breaks.map((each, axis) => {
      const lines = subdivide(each, steps);
      if (axis === 1 || !periodic) return Float64Array.from(lines);
      return Float64Array.from([-1, 0, 1].flatMap((shift) => lines.slice(1).map((u) => u + shift)));
    });

  const inside = gridOf(density.inside);
  for (let first = 0; first < corners.length; first += 3) {
    if (rasterize(chart, inside, first, emit) === 0) emit(first, 1 / 3, 1 / 3);
  }
  const onEdges = gridOf(density.onEdges);
  const isSampled = new Uint8Array(region.nodes.length);
  for (let halfEdge = 0; halfEdge < corners.length; halfEdge++) {
    const isBorder = twins[halfEdge] < 0;
    const own = inSheet(region, halfEdge);
    const border = region.sheet.radial[own] === own ? ON_FREE_BORDER : ON_SHARED_BORDER;
    sample.place = isBorder ? border : ON_EDGE;
    if (isBorder || !isSampled[corners[halfEdge]]++) emit(halfEdge, 0, 0);
    if (isBorder) emit(halfEdge, 1, 0);
    if (twins[halfEdge] < halfEdge) walkEdge(chart, onEdges, density.onEdges, halfEdge, emit);
  }
}

type Emit = (halfEdge: number, s: number, t: number) => void;

/** The point `s` along the half-edge and `t` toward the third corner. */
export function placeSample(
  { region, uv, periodic }: Chart,
  halfEdge: number,
  s: number,
  t: number,
  sample: Sample,
): void {
  const { points, corners } = region;
  const second = nextOf(halfEdge);
  const third = nextOf(second);
  const rest = 1 - s - t;
  const u = rest * uv[0][halfEdge] + s * uv[0][second] + t * uv[0][third];
  sample.u = periodic ? u - Math.floor(u) : u;
  sample.v = rest * uv[1][halfEdge] + s * uv[1][second] + t * uv[1][third];
  sample.triangle = triangleOf(halfEdge);
  for (let axis = 0; axis < 3; axis++) {
    sample.point[axis] =
      rest * points[3 * corners[halfEdge] + axis] +
      s * points[3 * corners[second] + axis] +
      t * points[3 * corners[third] + axis];
  }
}

/** Emits the grid's points within a triangle, and gives their number. */
function rasterize({ uv }: Chart, grid: Float64Array[], first: number, emit: Emit): number {
  const u = uv[0];
  const v = uv[1];
  const us = grid[0];
  const vs = grid[1];
  const bu = u[first + 1] - u[first];
  const bv = v[first + 1] - v[first];
  const cu = u[first + 2] - u[first];
  const cv = v[first + 2] - v[first];
  const inverse = 1 / (bu * cv - bv * cu);
  const firstColumn = spanOf(us, u[first] + Math.min(0, bu, cu)) + 1;
  const right = u[first] + Math.max(0, bu, cu);
  const top = v[first] + Math.max(0, bv, cv);
  let count = 0;
  for (let j = spanOf(vs, v[first] + Math.min(0, bv, cv)) + 1; j < vs.length && vs[j] < top; j++) {
    for (let i = firstColumn; i < us.length && us[i] < right; i++) {
      const s = ((us[i] - u[first]) * cv - (vs[j] - v[first]) * cu) * inverse;
      const t = ((vs[j] - v[first]) * bu - (us[i] - u[first]) * bv) * inverse;
      if (s < 0 || t < 0 || s + t > 1) continue;
      emit(first, s, t);
      count++;
    }
  }
  return count;
}

/** Emits even steps along a half-edge, and its crossings with the grid where that is finer. */
function walkEdge(
  { uv }: Chart,
  grid: Float64Array[],
  steps: number,
  halfEdge: number,
  emit: Emit,
): void {
  let crossings = 0;
  for (let axis = 0; axis < 2; axis++) {
    const lines = grid[axis];
    const from = uv[axis][halfEdge];
    const to = uv[axis][nextOf(halfEdge)];
    const high = Math.max(from, to);
    for (let k = spanOf(lines, Math.min(from, to)) + 1; k < lines.length && lines[k] < high; k++) {
      emit(halfEdge, (lines[k] - from) / (to - from), 0);
      crossings++;
    }
  }
  for (let k = 1; k < steps && crossings < 4 * steps; k++) emit(halfEdge, k / steps, 0);
}
