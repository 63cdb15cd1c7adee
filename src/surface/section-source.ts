import type { Vec3 } from '../geometry/vector.ts';
import type { FacePatch } from './sheet/triangles.ts';

/** A line in which a plane meets the shape. A closed one does not repeat its first point. */
export interface Contour {
  /** x, y, z of each point, in order along the line. */
  points: Float64Array;
  closed: boolean;
}

/** A shape that can be cut perpendicular to an axis: a part, traced contours, or a scan. */
export interface SectionSource {
  /** A unit vector. A point's station is its dot product with this. */
  axis: Vec3;
  /** The first and last stations at which there is a whole section. */
  range: [number, number];
  /** The only stations that can be cut, where the shape came as contours. */
  stations?: number[];
  /** At the ends of `range` this may be the shape's own boundary, which need not be planar. */
  cut(station: number): Contour[];
  /** Points of the shape itself, to measure a surface against. */
  points: Float64Array;
  /** From any point to the shape; absent where the shape is known only by its points. */
  distanceTo?: (point: Vec3) => number;
  /** The faces of a mesh; absent likewise. */
  patch?: FacePatch;
  /** The scatter of `points` about the true shape, as a standard deviation; 0 for a mesh. */
  noise: number;
}
