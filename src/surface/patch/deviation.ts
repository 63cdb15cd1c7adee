import { BoxTree } from '../../geometry/box-tree.ts';
import { NearestSearch } from '../../geometry/tree-search.ts';
import { pointToTriangle } from '../../geometry/triangle.ts';
import { distanceBetween } from '../../geometry/vector.ts';
import { PointInversion } from '../fit/point-inversion.ts';
import type { Triangles } from '../sheet/triangles.ts';
import type { SplineSurface } from '../spline-surface.ts';
import type { Sample } from './samples.ts';

/** Finds the nearest of some triangles. */
export class TriangleSearch extends NearestSearch {
  /** Barycentric, of the nearest point of the last triangle that was measured. */
  readonly weights: Float64Array;
  readonly squaredDistanceTo: (triangle: number, point: Float64Array) => number;

  constructor({ points, corners }: Omit<Triangles, 'elements'>) {
    const weights = new Float64Array(3);
    const measure = (triangle: number, point: Float64Array): number => {
      const at = 3 * triangle;
      return pointToTriangle(
        point,
        0,
        points,
        corners[at],
        corners[at + 1],
        corners[at + 2],
        weights,
      );
    };
    super(new BoxTree({ positions: points, corners, cornersEach: 3 }, undefined, 4), measure);
    this.weights = weights;
    this.squaredDistanceTo = measure;
  }

  distanceTo(point: ArrayLike<number>): number {
    this.find(point);
    return Math.sqrt(this.distanceSquared);
  }
}

/** The distance from a sample of the mesh to a surface. */
export class PatchDistances {
  /** The surface's point that `parametric` or `foot` gave last. */
  readonly image = new Float64Array(3);
  private readonly surface: SplineSurface;
  private readonly inversion: PointInversion;

  constructor(surface: SplineSurface, tolerance: number) {
    this.surface = surface;
    this.inversion = new PointInversion(surface, tolerance);
  }

  /** To the point at the sample's own parameters: a cheap upper bound. */
  parametric({ u, v, point }: Sample): number {
    this.surface.evaluate(u, v, this.image);
    return distanceBetween(this.image, point, 0);
  }

  toSurface({ u, v, point }: Sample): number {
    return this.inversion.distanceFrom(u, v, point[0], point[1], point[2]);
  }

  /** The nearest point that `toSurface` found. */
  foot(): Float64Array {
    this.surface.evaluate(this.inversion.u, this.inversion.v, this.image);
    return this.image;
  }
}
