import type { Vec3 } from '../geometry/vector.ts';
import type { Contour } from './section-source.ts';
import type { SplineSurface } from './spline-surface.ts';

export const MAX_SURFACE_DEGREE = 7;
/** A face counts as smooth if it spans at least this many elements. */
export const MIN_SMOOTH_ELEMENTS = 10;
/** Of sections, and of control points in each. */
export const MAX_COUNT = 2000;

/** Lengths are in the shape's own unit. What is left out is chosen to meet the tolerance. */
export interface FitSettings {
  tolerance: number;
  degree?: number;
  /** In each section. */
  controlPoints?: number;
  sections?: number;
  /** The distances along the axis, from the origin, between which to fit. Default: all of it. */
  range?: [number, number];
  /** Closes the ends of closed sections, to make a solid. */
  cap?: boolean;
}

export interface Deviation {
  largest: number;
  rms: number;
  /** Where the largest is. */
  at: Vec3;
}

/** One fitted surface: a sheet, or the inner or the outer wall of a tube. */
export interface FittedWall {
  surface: SplineSurface;
  contours: Contour[];
  /** The index of the wall that this one lies inside, if any. */
  inside?: number;
}

export interface Measured {
  shapeToSurface: Deviation;
  surfaceToShape: Deviation;
  /** The shape's points, and the distance from each to the surface; NaN for one outside the range. */
  points: Float64Array;
  distances: Float64Array;
}

/** One skin for each wall, through sections along a straight axis. */
export interface SurfaceFit extends Measured {
  method: 'axis';
  /** Outer walls come before those inside them. */
  walls: FittedWall[];
  stations: number[];
  withinTolerance: boolean;
  /** Where one surface cannot follow the shape, and by how much the tolerance is missed. */
  warnings: string[];
  /** After a miss, the longest stretch that shows none. */
  validRange?: [number, number];
}

export const largestOf = ({ shapeToSurface, surfaceToShape }: Measured): number =>
  Math.max(shapeToSurface.largest, surfaceToShape.largest);

/** The share of the area that is in smooth faces. A spline of degree 1 has a kink at each knot. */
export function smoothShareOf(
  faces: { area: number; elementCount: number }[],
  degree: number,
): number {
  const areaOf = (some: typeof faces): number => some.reduce((sum, { area }) => sum + area, 0);
  const smooth = faces.filter(({ elementCount }) => elementCount >= MIN_SMOOTH_ELEMENTS);
  return degree > 1 ? areaOf(smooth) / areaOf(faces) : 0;
}
