import { subdivide } from '../../dmffd/breaks.ts';
import type { Task } from '../../feedback/task.ts';
import { distance, normalize, reject, length, subtract } from '../../geometry/vector.ts';
import { curvePoint } from '../cad/topology.ts';
import { isEnd } from '../chart/spine.ts';
import { DeviationStatistics } from '../fit/measure.ts';
import { smoothShareOf, type Measured } from '../fitted.ts';
import { asStage, atProgress } from '../progress.ts';
import { TriangleSearch } from '../patch/deviation.ts';
import { totalOf } from '../patch/measurement.ts';
import { piecesOf, regionOf } from '../sheet/region.ts';
import { hasBranches, type Sheet } from '../sheet/sheet.ts';
import { cover } from './cover.ts';
import { edgesOf, imageOf, sew, type SewnEdge, type TrimmedFace } from './sew.ts';

/** Trimmed faces that cover a sheet. */
export interface FacesFit extends Measured {
  method: 'faces';
  /** The largest first. */
  faces: TrimmedFace[];
  area: number;
  smoothShare: number;
  /** Between two faces along their edge. */
  largestGap: number;
  /** Between an edge and one of its faces. */
  edgeAccuracy: number;
  /** Each piece is closed, or is a tube or a cup that caps would close. */
  closed: boolean;
}

/** Divides a sheet into regions, fits a face to each, and sews them. */
export function* fitFaces(sheet: Sheet, tolerance: number, degree: number): Task<FacesFit> {
  const mesh = new TriangleSearch(sheet);
  const patches = yield* asStage(cover(sheet, mesh, tolerance, degree), 0, 0.9);
  const faces = yield* atProgress(sew(sheet, patches, tolerance, degree), 0.9);
  const borders = new BorderDeviation(mesh);
  for (const edge of edgesOf(faces)) {
    yield 0.95;
    borders.measure(edge);
  }
  const regions = patches.map(({ chart }) => chart.region);
  return {
    method: 'faces',
    faces,
    ...totalOf(sheet, patches, borders),
    area: regions.reduce((sum, { area }) => sum + area, 0),
    smoothShare: smoothShareOf(regions, degree),
    largestGap: borders.betweenFaces,
    edgeAccuracy: borders.toEdge,
    closed: canBeSolid(sheet),
  };
}

/** The largest distances along the trimmed borders. */
class BorderDeviation {
  readonly toSurface = new DeviationStatistics();
  readonly toMesh = new DeviationStatistics();
  betweenFaces = 0;
  toEdge = 0;
  private readonly mesh: TriangleSearch;

  constructor(mesh: TriangleSearch) {
    this.mesh = mesh;
  }

  measure(edge: SewnEdge): void {
    const { toSurface, toMesh } = this;
    const { line, traces } = edge;
    const breaks = traces.flatMap(({ basis }) => basis.breaks());
    const features = [...new Set([...line.parameters, ...breaks])].sort((a, b) => a - b);
    for (const t of subdivide(features, 4)) {
      const [point, onEdge] = [line.at(t), curvePoint(edge, t)];
      const images = traces.map((trace) => imageOf(trace, t));
      images.forEach((image, side) => {
        let offset = subtract(point, image);
        if (length(offset) > toMesh.largest) toMesh.add(this.mesh.distanceTo(image), ...image, 0);
        // Between the ends, a shift along the edge is no distance.
        if (length(offset) > toSurface.largest && t > 0 && t < 1)
          offset = reject(
            offset,
            normalize(subtract(imageOf(traces[side], t * (1 - 1e-6)), image)),
          );
        toSurface.add(length(offset), ...point, 0);
        this.toEdge = Math.max(this.toEdge, distance(image, onEdge));
        for (const other of images.slice(side + 1))
          this.betweenFaces = Math.max(this.betweenFaces, distance(image, other));
      });
    }
  }
}

function canBeSolid(sheet: Sheet): boolean {
  return (
    !hasBranches(sheet) &&
    piecesOf(sheet.twins, sheet.areas.keys()).every((piece) => {
      const region = regionOf(sheet, piece);
      return region.loops.length === 0 || region.loops.some((loop) => isEnd(region, loop));
    })
  );
}
