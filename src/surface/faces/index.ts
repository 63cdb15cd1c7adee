import { subdivide } from '../../dmffd/breaks.ts';
import type { Task } from '../../feedback/task.ts';
import { distance, normalize, reject, length, subtract } from '../../geometry/vector.ts';
import { curvePoint } from '../cad/topology.ts';
import { isEnd } from '../chart/spine.ts';
import { largestOf, smoothShareOf, type Measured } from '../fitted.ts';
import { atProgress } from '../progress.ts';
import { Measurement } from '../patch/measurement.ts';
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

/** Fractions of the tolerance. The fit is checked at samples, so seldom it needs a second try. */
const TARGETS = [1, 0.8];

/** Divides a sheet into regions, fits a face to each, and sews them. */
export function* fitFaces(sheet: Sheet, tolerance: number, degree: number): Task<FacesFit> {
  const first = yield* attempt(sheet, TARGETS[0] * tolerance, degree);
  if (Math.max(largestOf(first), first.largestGap) <= tolerance) return first;
  if (process.env.V) console.log('RETRY', first.shapeToSurface, first.surfaceToShape, first.largestGap);
  return yield* atProgress(attempt(sheet, TARGETS[1] * tolerance, degree), 1);
}

function* attempt(sheet: Sheet, tolerance: number, degree: number): Task<FacesFit> {
  const patches = yield* cover(sheet, tolerance, degree);
  const faces = yield* atProgress(sew(sheet, patches, tolerance, degree), 1);
  const measurement = new Measurement(sheet, tolerance);
  for (const patch of patches) {
    yield 1;
    measurement.addPatch(patch);
  }
  const gaps = edgesOf(faces).map((edge) => measureEdge(edge, measurement));
  const regions = patches.map(({ chart }) => chart.region);
  return {
    method: 'faces',
    faces,
    ...measurement.result(),
    area: regions.reduce((sum, { area }) => sum + area, 0),
    smoothShare: smoothShareOf(regions, degree),
    largestGap: gaps.reduce((max, { betweenFaces }) => Math.max(max, betweenFaces), 0),
    edgeAccuracy: gaps.reduce((max, { toEdge }) => Math.max(max, toEdge), 0),
    closed: canBeSolid(sheet),
  };
}

function measureEdge(
  edge: SewnEdge,
  measurement: Measurement,
): { betweenFaces: number; toEdge: number } {
  const { line, traces } = edge;
  const gaps = { betweenFaces: 0, toEdge: 0 };
  const parameters = [
    ...subdivide(line.parameters, 4),
    ...[edge, ...traces].flatMap(({ basis }) => subdivide(basis.breaks(), 4)),
  ];
  for (const t of parameters) {
    const [point, onEdge] = [line.at(t), curvePoint(edge, t)];
    const images = traces.map((trace) => imageOf(trace, t));
    images.forEach((image, side) => {
      const offset = subtract(point, image);
      // Between the ends, a shift along the edge is no distance.
      const tangent =
        t > 0 && t < 1 && normalize(subtract(imageOf(traces[side], t * (1 - 1e-6)), image));
      measurement.addBorderPoint(point, length(tangent ? reject(offset, tangent) : offset), image);
      if (process.env.V && length(tangent ? reject(offset, tangent) : offset)>0.1) console.log('BORDER',t,length(offset),traces.length,traces[side].basis.count,traces[side].surface.u.count,traces[side].surface.v.count,curvePoint(traces[side],t).join());
      gaps.toEdge = Math.max(gaps.toEdge, distance(image, onEdge));
      for (const other of images.slice(side + 1))
        gaps.betweenFaces = Math.max(gaps.betweenFaces, distance(image, other));
    });
  }
  return gaps;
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
