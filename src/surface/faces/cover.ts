import type { Task } from '../../feedback/task.ts';
import { fitPatch, type Patch } from '../patch/fit-patch.ts';
import { atProgress } from '../progress.ts';
import type { Sheet } from '../sheet/sheet.ts';
import { Layout, MAX_NET_SIZE } from './layout.ts';

/** A fit may exceed its estimate by this factor and this many control points, before it is split. */
const OVERRUN = { factor: 3, points: 10_000 };

/** Covers a sheet with patches that meet the tolerance, the largest first. */
export function* cover(sheet: Sheet, tolerance: number, degree: number): Task<Patch[]> {
  const layout = new Layout(sheet, tolerance);
  const t0=process.cpuUsage();
  const pending = yield* atProgress(layout.plan(), 0);
  if (process.env.V) console.log('  plan', process.cpuUsage(t0).user/1e6, pending.reduce((s,f)=>s+f.netSize,0));
  const patches: Patch[] = [];
  let done = 0;
  for (const face of pending) {
    const { chart, netSize } = face;
    const { length } = chart.region.triangles;
    const maxControlPoints = Math.min(OVERRUN.factor * netSize, 1.5 * MAX_NET_SIZE.face) + OVERRUN.points;
    const fraction = done / sheet.areas.length;
    const patch = yield* atProgress(fitPatch(chart, { tolerance, degree, maxControlPoints }), fraction);
    if (process.env.V) console.log('  fit', chart.region.elementCount, patch.surface.u.count, patch.surface.v.count, patch.converged, 'est', netSize);
    if (patch.converged || length === 1) {
      patches.push(patch);
      done += length;
    } else pending.push(...(yield* atProgress(layout.split(face), fraction)));
  }
  return patches.sort((a, b) => b.chart.region.area - a.chart.region.area);
}
