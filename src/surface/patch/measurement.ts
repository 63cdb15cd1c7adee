import type { Vec3 } from '../../geometry/vector.ts';
import { DeviationStatistics } from '../fit/measure.ts';
import type { Measured } from '../fitted.ts';
import type { Sheet } from '../sheet/sheet.ts';
import { PatchDistances, TriangleSearch } from './deviation.ts';
import type { Patch } from './fit-patch.ts';
import { forEachSample, INSIDE, ON_EDGE, placeSample, type Sample } from './samples.ts';

/** Denser than the samples that the fit was checked at, and at other places. */
const DENSITY = { inside: 4, onEdges: 7 };
/** Three points that integrate a quadratic over a triangle. */
const QUADRATURE = [
  [1 / 6, 1 / 6],
  [2 / 3, 1 / 6],
  [1 / 6, 2 / 3],
];

/** The deviation of patches from their sheet, in both directions. The RMS is by area. */
export class Measurement {
  private readonly sheet: Sheet;
  private readonly tolerance: number;
  private readonly mesh: TriangleSearch;
  private readonly toSurface = new DeviationStatistics();
  private readonly toMesh = new DeviationStatistics();
  private readonly distances: Float64Array;

  constructor(sheet: Sheet, tolerance: number) {
    this.sheet = sheet;
    this.tolerance = tolerance;
    this.mesh = new TriangleSearch(sheet);
    this.distances = new Float64Array(sheet.points.length / 3).fill(NaN);
  }

  addPatch({ chart, surface, breaks }: Patch): void {
    const { toSurface, toMesh, distances, mesh } = this;
    const { region, trimmed } = chart;
    const patch = new PatchDistances(surface, this.tolerance);
    const measure = (sample: Sample, weight: number): number => {
      const { point } = sample;
      const distance = patch.toSurface(sample);
      toSurface.add(distance, point[0], point[1], point[2], weight);
      if (weight > 0 || distance > toMesh.largest) {
        const foot = patch.foot();
        toMesh.add(mesh.distanceTo(foot), foot[0], foot[1], foot[2], weight);
      }
      return distance;
    };
    forEachSample(chart, breaks, DENSITY, (sample) => {
      if (patch.parametric(sample) <= Math.min(toSurface.largest, toMesh.largest)) return;
      const { image } = patch;
      if (!trimmed && sample.place > ON_EDGE)
        toMesh.add(mesh.distanceTo(image), image[0], image[1], image[2], 0);
      measure(sample, 0);
    });
    const sample = { u: 0, v: 0, point: new Float64Array(3), triangle: 0, place: INSIDE };
    region.areas.forEach((area, triangle) => {
      for (const [s, t] of QUADRATURE) {
        placeSample(chart, 3 * triangle, s, t, sample);
        measure(sample, area);
      }
    });
    region.corners.forEach((corner, halfEdge) => {
      const node = region.nodes[corner];
      if (!Number.isNaN(distances[node])) return;
      placeSample(chart, halfEdge, 0, 0, sample);
      distances[node] = measure(sample, 0);
    });
  }

  /** A point of the mesh's border, which is this far from the trimmed border's point `image`. */
  addBorderPoint(point: Vec3, distance: number, image: Vec3): void {
    this.toSurface.add(distance, ...point, 0);
    if (distance > this.toMesh.largest) this.toMesh.add(this.mesh.distanceTo(image), ...image, 0);
  }

  result(): Measured {
    return {
      shapeToSurface: this.toSurface.result(),
      surfaceToShape: this.toMesh.result(),
      points: this.sheet.points,
      distances: this.distances,
    };
  }
}
