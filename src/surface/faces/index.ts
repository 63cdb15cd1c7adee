import type { Task } from '../../feedback/task.ts';
import { isEnd } from '../chart/spine.ts';
import { smoothShareOf, type Measured } from '../fitted.ts';
import { asStage, atProgress } from '../progress.ts';
import { TriangleSearch } from '../patch/deviation.ts';
import { totalOf } from '../patch/measurement.ts';
import { piecesOf, regionOf } from '../sheet/region.ts';
import { hasBranches, type Sheet } from '../sheet/sheet.ts';
import { BorderDeviation } from './border-deviation.ts';
import { cover, tightened } from './cover.ts';
import { edgesOf, sew, type TrimmedFace } from './sew.ts';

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

/**
 * Fractions of the tolerance. A border is known only after the sewing, and now and then misses it
 * at a sharp bend. Its faces are then fitted again to each of these in turn.
 */
const TIGHTENINGS = [0.7, 0.45, 0.25];

/** Divides a sheet into regions, fits a face to each, and sews them. */
export function* fitFaces(sheet: Sheet, tolerance: number, degree: number): Task<FacesFit> {
  const mesh = new TriangleSearch(sheet);
  const patches = yield* asStage(cover(sheet, mesh, tolerance, degree), 0, 0.9);
  let borders: BorderDeviation;
  let faces: TrimmedFace[];
  for (let round = 0; ; round++) {
    faces = yield* atProgress(sew(sheet, patches, tolerance, degree), 0.9);
    borders = new BorderDeviation(mesh, tolerance);
    for (const edge of edgesOf(faces)) {
      yield 0.9;
      borders.measure(edge);
    }
    if (borders.astray.size === 0 || round === TIGHTENINGS.length) break;
    for (const [at, patch] of patches.entries()) {
      if (!borders.astray.has(patch.surface)) continue;
      const finer = TIGHTENINGS[round] * tolerance;
      patches[at] = yield* atProgress(tightened(patch, mesh, finer, degree), 0.9);
    }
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

function canBeSolid(sheet: Sheet): boolean {
  return (
    !hasBranches(sheet) &&
    piecesOf(sheet.twins, sheet.areas.keys()).every((piece) => {
      const region = regionOf(sheet, piece);
      return region.loops.length === 0 || region.loops.some((loop) => isEnd(region, loop));
    })
  );
}
