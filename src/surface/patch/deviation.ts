import { BoxTree } from '../../geometry/box-tree.ts';
import { NearestSearch } from '../../geometry/tree-search.ts';
import { pointToTriangle } from '../../geometry/triangle.ts';
import { distanceBetween } from '../../geometry/vector.ts';
import { PointInversion } from '../fit/point-inversion.ts';
import type { Triangles } from '../sheet/triangles.ts';
import type { SplineSurface } from '../spline-surface.ts';
import type { Sample } from './samples.ts';

/** Finds the nearest of some triangles, and where on it the nearest point lies. */
export class TriangleSearch extends NearestSearch {
  /** Barycentric, of the last triangle that was measured. */
  readonly weights: Float64Array;
  readonly squaredDistanceTo: (triangle: number, point: Float64Array) => number;

  constructor({ points, corners }: Omit<Triangles, 'elements'>) {
    const weights = new Float64Array(3);
    const measure = (triangle: number, point: Float64Array): number => {
      const at = 3 * triangle;
      return pointToTriangle(point, 0, points, corners[at], corners[at + 1], corners[at + 2], weights);
    };
    super(new BoxTree({ positions: points, corners, cornersEach: 3 }, undefined, 4), measure);
    this.weights = weights;
    this.squaredDistanceTo = measure;
  }
}

/** The distances between a mesh and a surface, near a sample. */
export class PatchDistances {
  /** The surface's point at the last sample's parameters. */
  readonly image = new Float64Array(3);
  private readonly surface: SplineSurface;
  private readonly mesh: TriangleSearch;
  private readonly inversion: PointInversion;

  constructor(surface: SplineSurface, mesh: TriangleSearch, tolerance: number) {
    this.surface = surface;
    this.mesh = mesh;
    this.inversion = new PointInversion(surface, tolerance);
  }

  /** From the sample to its image. This is cheap, and bounds both of the others. */
  parametric({ u, v, point }: Sample): number {
    this.surface.evaluate(u, v, this.image);
    return distanceBetween(this.image, point, 0);
  }

  toSurface({ u, v, point }: Sample): number {
    return this.inversion.distanceFrom(u, v, point[0], point[1], point[2]);
  }

  /** From the image, which `parametric` has set. Any distance below `enough` may stand for it. */
  toMesh({ triangle }: Sample, enough = 0): number {
    const own = Math.sqrt(this.mesh.squaredDistanceTo(triangle, this.image));
    if (own <= enough) return own;
    this.mesh.find(this.image, 0, own);
    return Math.sqrt(this.mesh.distanceSquared);
  }
}
