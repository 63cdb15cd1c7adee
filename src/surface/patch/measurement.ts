import { DeviationStatistics } from '../fit/measure.ts';
import type { Measured } from '../fitted.ts';
import type { Sheet } from '../sheet/sheet.ts';
import { PatchDistances, type TriangleSearch } from './deviation.ts';
import type { Patch } from './fit-patch.ts';
import { forEachSample, INSIDE, ON_EDGE, placeSample, type Sample } from './samples.ts';

/** A patch with its deviation in both directions. The RMS is by area. */
export interface MeasuredPatch extends Patch {
  toSurface: DeviationStatistics;
  toMesh: DeviationStatistics;
  /** From each of its region's nodes. */
  distances: Float64Array;
}

/** Denser than the samples that the fit was checked at, and at other places. */
const DENSITY = { inside: 4, onEdges: 7 };
/** Three points that integrate a quadratic over a triangle. */
const QUADRATURE = [
  [1 / 6, 1 / 6],
  [2 / 3, 1 / 6],
  [1 / 6, 2 / 3],
];

/** @param mesh The whole sheet. */
export function measurePatch(patch: Patch, mesh: TriangleSearch, tolerance: number): MeasuredPatch {
  const { chart, surface, breaks } = patch;
  const { region, trimmed } = chart;
  const [toSurface, toMesh] = [new DeviationStatistics(), new DeviationStatistics()];
  const near = new PatchDistances(surface, tolerance);
  const measure = (sample: Sample, weight: number): number => {
    const { point } = sample;
    const distance = near.toSurface(sample);
    toSurface.add(distance, point[0], point[1], point[2], weight);
    if (weight > 0 || distance > toMesh.largest) {
      const foot = near.foot();
      toMesh.add(mesh.distanceTo(foot), foot[0], foot[1], foot[2], weight);
    }
    return distance;
  };
  const probe = { u: 0, v: 0, point: new Float64Array(3), triangle: 0, place: INSIDE };
  region.areas.forEach((area, triangle) => {
    for (const [s, t] of QUADRATURE) {
      placeSample(chart, 3 * triangle, s, t, probe);
      measure(probe, area);
    }
  });
  const distances = new Float64Array(region.nodes.length).fill(NaN);
  region.corners.forEach((node, halfEdge) => {
    if (!Number.isNaN(distances[node])) return;
    placeSample(chart, halfEdge, 0, 0, probe);
    distances[node] = measure(probe, 0);
  });
  forEachSample(chart, breaks, DENSITY, (sample) => {
    if (near.parametric(sample) <= Math.min(toSurface.largest, toMesh.largest)) return;
    const { image } = near;
    if (!trimmed && sample.place > ON_EDGE)
      toMesh.add(mesh.distanceTo(image), image[0], image[1], image[2], 0);
    measure(sample, 0);
  });
  return { ...patch, toSurface, toMesh, distances };
}

/** The deviation of the whole sheet. What is measured along `borders` adds to that of the patches. */
export function totalOf(
  { points }: Sheet,
  patches: MeasuredPatch[],
  borders = { toSurface: new DeviationStatistics(), toMesh: new DeviationStatistics() },
): Measured {
  const { toSurface, toMesh } = borders;
  const distances = new Float64Array(points.length / 3);
  for (const patch of patches) {
    toSurface.include(patch.toSurface);
    toMesh.include(patch.toMesh);
    patch.chart.region.nodes.forEach((node, at) => {
      distances[node] = Math.max(distances[node], patch.distances[at]);
    });
  }
  return { shapeToSurface: toSurface.result(), surfaceToShape: toMesh.result(), points, distances };
}
