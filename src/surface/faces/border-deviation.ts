import { subdivide } from '../../dmffd/breaks.ts';
import { distance, length, normalize, reject, subtract } from '../../geometry/vector.ts';
import { curvePoint } from '../cad/topology.ts';
import { DeviationStatistics } from '../fit/measure.ts';
import type { TriangleSearch } from '../patch/deviation.ts';
import type { SplineSurface } from '../spline-surface.ts';
import { imageOf, type SewnEdge } from './sew.ts';

/** The largest distances along the trimmed borders. */
export class BorderDeviation {
  readonly toSurface = new DeviationStatistics();
  readonly toMesh = new DeviationStatistics();
  betweenFaces = 0;
  toEdge = 0;
  /** The surfaces at edges that miss the tolerance. */
  readonly astray = new Set<SplineSurface>();
  private readonly mesh: TriangleSearch;
  private readonly tolerance: number;

  constructor(mesh: TriangleSearch, tolerance: number) {
    this.mesh = mesh;
    this.tolerance = tolerance;
  }

  measure(edge: SewnEdge): void {
    const { toSurface, toMesh, tolerance } = this;
    const { line, traces } = edge;
    const breaks = traces.flatMap(({ basis }) => basis.breaks());
    const features = [...new Set([...line.parameters, ...breaks])].sort((a, b) => a - b);
    for (const t of subdivide(features, 4)) {
      const [point, onEdge] = [line.at(t), curvePoint(edge, t)];
      const images = traces.map((trace) => imageOf(trace, t));
      images.forEach((image, side) => {
        let offset = subtract(point, image);
        const fromMesh =
          length(offset) > Math.min(toMesh.largest, tolerance) ? this.mesh.distanceTo(image) : 0;
        toMesh.add(fromMesh, ...image, 0);
        // Between the ends, a shift along the edge is no distance.
        if (length(offset) > Math.min(toSurface.largest, tolerance) && t > 0 && t < 1)
          offset = reject(
            offset,
            normalize(subtract(imageOf(traces[side], t * (1 - 1e-6)), image)),
          );
        toSurface.add(length(offset), ...point, 0);
        this.toEdge = Math.max(this.toEdge, distance(image, onEdge));
        const gap = Math.max(...images.map((other) => distance(image, other)));
        this.betweenFaces = Math.max(this.betweenFaces, gap);
        if (Math.max(gap, fromMesh, length(offset)) > tolerance)
          this.astray.add(traces[side].surface);
      });
    }
  }
}
