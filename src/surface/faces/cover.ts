import type { Task } from '../../feedback/task.ts';
import { fitPatch, type Patch } from '../patch/fit-patch.ts';
import { measurePatch, type MeasuredPatch } from '../patch/measurement.ts';
import type { TriangleSearch } from '../patch/deviation.ts';
import { atProgress } from '../progress.ts';
import type { Sheet } from '../sheet/sheet.ts';
import { Layout, MAX_NET_SIZE, type PlannedFace } from './layout.ts';

/** A fit may exceed its estimate by this factor and this many control points, before it is split. */
const OVERRUN = { factor: 3, points: 6000 };
/** Fractions of the tolerance. A fit is checked at samples, so now and then it needs a second try. */
const TARGETS = [1, 0.8];
/** Splitting a smaller net would save less than the new edges take. */
const MIN_NET_TO_SPLIT = 2000;
/** A part with more faces is as small as it gets, at this tolerance. */
const MAX_FACES_TO_SHRINK = 1500;

const netSizeOf = ({ surface }: Patch): number => surface.u.count * surface.v.count;

/** Covers a sheet with patches that meet the tolerance, the largest first. */
export function* cover(
  sheet: Sheet,
  mesh: TriangleSearch,
  tolerance: number,
  degree: number,
): Task<MeasuredPatch[]> {
  const layout = new Layout(sheet, tolerance);
  const pending = yield* atProgress(layout.plan(), 0);
  const patches: MeasuredPatch[] = [];
  let [triangles, netSize] = [0, 0];
  for (let face = pending.pop(); face; face = pending.pop()) {
    const fraction = triangles / sheet.areas.length;
    const patch = yield* atProgress(fitFace(face, mesh, tolerance, degree), fraction);
    if (!patch) {
      pending.push(...(yield* atProgress(layout.split(face.chart.region), fraction)));
      continue;
    }
    patches.push(patch);
    triangles += patch.chart.region.triangles.length;
    netSize += netSizeOf(patch);
    if (pending.length > 0 || netSize <= MAX_NET_SIZE.part) continue;
    // The estimates were too low. The costliest face is divided, until the file is small enough.
    patches.sort((a, b) => netSizeOf(b) - netSizeOf(a));
    if (netSizeOf(patches[0]) < MIN_NET_TO_SPLIT || patches.length > MAX_FACES_TO_SHRINK) break;
    const [costliest] = patches.splice(0, 1);
    triangles -= costliest.chart.region.triangles.length;
    netSize -= netSizeOf(costliest);
    pending.push(...(yield* atProgress(layout.split(costliest.chart.region), fraction)));
  }
  return patches.sort((a, b) => b.chart.region.area - a.chart.region.area);
}

/** The patch fitted again to a finer tolerance; or as it was, if that is out of reach. */
export function* tightened(
  patch: MeasuredPatch,
  mesh: TriangleSearch,
  tolerance: number,
  degree: number,
): Generator<void, MeasuredPatch> {
  const face = { chart: patch.chart, netSize: netSizeOf(patch) };
  return (yield* fitFace(face, mesh, tolerance, degree)) ?? patch;
}

/** Undefined if it misses the tolerance. One triangle is flat, so it always gets its patch. */
function* fitFace(
  { chart, netSize }: PlannedFace,
  mesh: TriangleSearch,
  tolerance: number,
  degree: number,
): Generator<void, MeasuredPatch | undefined> {
  const maxControlPoints = Math.min(OVERRUN.factor * netSize, MAX_NET_SIZE.face) + OVERRUN.points;
  const isLastResort = chart.region.triangles.length === 1;
  for (const target of TARGETS) {
    const patch = yield* fitPatch(chart, {
      tolerance: target * tolerance,
      degree,
      maxControlPoints,
    });
    if (!patch.converged && !isLastResort) break;
    const measured = measurePatch(patch, mesh, tolerance);
    if (isLastResort || Math.max(measured.toSurface.largest, measured.toMesh.largest) <= tolerance)
      return measured;
  }
  return undefined;
}
