// Chooses how a meshed part is covered: the simplest form that meets the tolerance.
import { InputError } from '../feedback/input-error.ts';
import type { Task } from '../feedback/task.ts';
import { isTube } from './chart/spine.ts';
import { fitFaces, type FacesFit } from './faces/index.ts';
import { fitSurface, fitSurfaceIfClose } from './fit/index.ts';
import { largestOf, type FitSettings, type SurfaceFit } from './fitted.ts';
import { asStage } from './progress.ts';
import type { SectionSource } from './section-source.ts';
import { piecesOf, regionOf } from './sheet/region.ts';
import { hasBranches, sheetOf, type Sheet } from './sheet/sheet.ts';
import { trianglesOf, type FacePatch } from './sheet/triangles.ts';
import { fitAlongSpine, type SpineFit } from './spine-skin.ts';

export type Fit = SurfaceFit | SpineFit | FacesFit;

/**
 * One skin along the axis; else one along the part's own spine; else trimmed faces. A given number
 * of sections or control points asks for a skin, even if that misses the tolerance.
 */
export function* fitMesh(
  source: SectionSource,
  patch: FacePatch,
  settings: FitSettings,
  isAxisGiven: boolean,
): Task<Fit> {
  const { tolerance, degree = 3, range, sections, controlPoints } = settings;
  const slab = range && { axis: source.axis, range };
  const sheet = sheetOf(trianglesOf(patch, tolerance, slab));
  // With nothing to cover, this says what is wrong with the range.
  if (sheet.areas.length === 0) return yield* fitSurface(source, settings);

  if (sections !== undefined || controlPoints !== undefined) {
    if (isAxisGiven) return yield* asStage(fitSurface(source, settings), 0, 1);
    const straight = yield* asStage(straightSkin(source, settings), 0, 0.4);
    if (straight?.withinTolerance) return straight;
    const curved = yield* asStage(fitAlongSpine(sheet, settings), 0.4, 0.8);
    if (curved && !(straight && largestOf(straight) <= largestOf(curved))) return curved;
    return straight ?? (yield* asStage(fitSurface(source, settings), 0.8, 1));
  }
  if (isPlain(sheet)) {
    // A solid with end faces is better as faces, which keep its edges sharp, than as a capped skin.
    const straight = yield* asStage(straightSkin(source, { ...settings, cap: false }), 0, 0.15);
    if (straight?.withinTolerance) return straight;
    const curved = yield* asStage(fitAlongSpine(sheet, settings), 0.15, 0.3);
    if (curved && largestOf(curved) <= tolerance) return curved;
  }
  return yield* asStage(fitFaces(sheet, tolerance, degree), 0.3, 1);
}

/** A skin has no holes and no branches. */
function isPlain(sheet: Sheet): boolean {
  return (
    !hasBranches(sheet) &&
    piecesOf(sheet.twins, sheet.areas.keys()).every((piece) => {
      const region = regionOf(sheet, piece);
      return region.loops.length < 2 || isTube(region);
    })
  );
}

function* straightSkin(source: SectionSource, settings: FitSettings): Task<SurfaceFit | undefined> {
  try {
    return yield* fitSurfaceIfClose(source, settings);
  } catch (error) {
    // The part has no two sections alike, which the other forms do not need.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
