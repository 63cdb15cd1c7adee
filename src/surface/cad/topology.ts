// A boundary representation that both CAD formats are written from. Faces that meet share their
// Edge objects, and edges that meet share the Vec3 objects at their ends.
import type { Basis } from '../../dmffd/basis.ts';
import { pointAt, type Vec3 } from '../../geometry/vector.ts';
import { MAX_SURFACE_DEGREE } from '../fitted.ts';
import { SplineSurface } from '../spline-surface.ts';

/** A B-spline on the parameters 0 to 1. */
export interface Curve {
  basis: Basis;
  points: Vec3[];
}

/** An edge in the parameters of a surface that it trims. Each point is u, v, 0. */
export interface Trace extends Curve {
  surface: SplineSurface;
}

export interface Edge extends Curve {
  from: Vec3;
  to: Vec3;
  /** They share the edge's parameter. */
  traces?: Trace[];
}

const basisValues = new Float64Array(MAX_SURFACE_DEGREE + 1);

export function curvePoint({ basis, points }: Curve, t: number): Vec3 {
  const first = basis.values(t, basisValues);
  const point: Vec3 = [0, 0, 0];
  for (let k = 0; k <= basis.degree; k++) {
    for (let axis = 0; axis < 3; axis++) point[axis] += basisValues[k] * points[first + k][axis];
  }
  return point;
}

/** Runs with its face on the left, seen from the side that the face's normal points to. */
export type Loop<E extends Edge = Edge> = { edge: E; forward: boolean }[];

export interface Plane {
  origin: Vec3;
  normal: Vec3;
}

export interface BrepFace {
  surface: SplineSurface | Plane;
  /** The outer loop, then the holes. */
  loops: Loop[];
}

export interface BrepSolid {
  /** Normals point out of the solid. */
  shell: BrepFace[];
  /** Normals point out of the cavity, as if each were a solid itself. */
  cavities: BrepFace[][];
}

/** What a CAD file holds. */
export type CadShape = (
  { sheets: SplineSurface[] } | { shells: BrepFace[][] } | { solids: BrepSolid[] }
) & {
  /** How far an edge may lie from its faces. Default: no more than rounding. */
  accuracy?: number;
};

/** 0 where v starts and 1 where it ends. */
export type End = 0 | 1;

export const ENDS: End[] = [0, 1];

interface BoundedFace {
  face: BrepFace;
  /** At each end, the loop that a neighbouring face would have. */
  endLoops: [Loop, Loop];
}

const rowOf = ({ points, u }: SplineSurface, j: number): Vec3[] =>
  Array.from({ length: u.count }, (_, i) => pointAt(points, j * u.count + i));

export const rowsOf = (surface: SplineSurface): Vec3[][] =>
  Array.from({ length: surface.v.count }, (_, j) => rowOf(surface, j));

export const surfaceOn = (u: Basis, v: Basis, rows: Vec3[][], closed: boolean): SplineSurface =>
  new SplineSurface(u, v, Float64Array.from(rows.flat(2)), closed);

/** The same shape with the opposite normal. */
export function withReversedNormal(surface: SplineSurface): SplineSurface {
  const rows = rowsOf(surface).map((row) => row.reverse());
  return surfaceOn(surface.u.mirrored(), surface.v, rows, surface.closed);
}

/** The whole surface as one face. A closed one runs along its seam twice. */
export function boundedFaceOf(surface: SplineSurface): BoundedFace {
  const rows = rowsOf(surface);
  const side = (i: number): Edge => {
    const points = rows.map((row) => row[i]);
    return { basis: surface.v, points, from: points[0], to: points[points.length - 1] };
  };
  const left = side(0);
  const right = surface.closed ? left : side(surface.u.count - 1);
  const start = { basis: surface.u, points: rows[0], from: left.from, to: right.from };
  const end = { basis: surface.u, points: rows[rows.length - 1], from: left.to, to: right.to };
  const outline = [
    { edge: start, forward: true },
    { edge: right, forward: true },
    { edge: end, forward: false },
    { edge: left, forward: false },
  ];
  return {
    face: { surface, loops: [outline] },
    endLoops: [[{ edge: start, forward: false }], [{ edge: end, forward: true }]],
  };
}
