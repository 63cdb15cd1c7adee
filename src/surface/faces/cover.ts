import type { Task } from '../../feedback/task.ts';
import { flatCharts } from '../chart/flatten.ts';
import { fitPatch, type Patch } from '../patch/fit-patch.ts';
import { atProgress } from '../progress.ts';
import { fanAfter, piecesOf, regionOf, type Region } from '../sheet/region.ts';
import { nextOf, triangleOf, type Sheet } from '../sheet/sheet.ts';
import { bisect } from './bisection.ts';
import { segment } from './segmentation.ts';

/** In radians: 30°. A fillet's elements meet at less, and a fold's at more. */
const CREASE = Number(process.env.CR ?? 30) * Math.PI / 180;
/** A region that needs too many knots is divided again at creases that are this much milder. */
const MILDER = 0.7;
const MIN_CREASE = 0.15;
/** The time to flatten a region grows with the square of its size. */
const MAX_TRIANGLES = 40_000;
/** Control points. Each takes 70 bytes of a STEP file, which should stay under 20 MB. */
const BUDGET = { part: 240_000, face: 40_000, perElement: { min: 30, max: 600 } };

/** Covers a sheet with patches, dividing each region until it can be laid flat and fitted. */
export function* cover(sheet: Sheet, tolerance: number, degree: number): Task<Patch[]> {
  const { part, face, perElement } = BUDGET;
  const share = part / new Set(sheet.elements).size;
  const allowance = Math.min(Math.max(share, perElement.min), perElement.max);
  const pending = segment(sheet, [...sheet.areas.keys()], CREASE);
  const patches: Patch[] = [];
  let done = 0;
  for (const triangles of pending) {
    const region = regionOf(sheet, triangles);
    const pinched = withoutPinch(region);
    if (pinched) {
      pending.push(...pinched);
      continue;
    }
    const maxControlPoints = Math.min(allowance * region.elementCount + (degree + 1) ** 2, face);
    let patch: Patch | undefined;
    for (const chart of triangles.length > MAX_TRIANGLES ? [] : flatCharts(region)) {
      const fitting = fitPatch(chart, { tolerance, degree, maxControlPoints });
      patch = yield* atProgress(fitting, done / sheet.areas.length);
      if (process.env.V) console.log('  fit', region.elementCount, patch.surface.u.count, patch.surface.v.count, patch.converged);
      if (patch.converged || !process.env.BOTH) break;
    }
    if (process.env.V && !patch) console.log('  noflat', region.elementCount, region.loops.length);
    if (patch && (patch.converged || triangles.length === 1)) {
      patches.push(patch);
      done += triangles.length;
    } else pending.push(...((patch && atMilderCreases(region)) ?? bisect(region, !patch)));
  }
  return patches.sort((a, b) => b.chart.region.area - a.chart.region.area);
}

/** Undefined if that would only take off a fringe. */
function atMilderCreases({ sheet, triangles }: Region): number[][] | undefined {
  for (let crease = MILDER * CREASE; crease > MIN_CREASE; crease *= MILDER) {
    const groups = segment(sheet, triangles, crease);
    if (groups.every((group) => group.length < 0.85 * triangles.length)) return groups;
  }
  return undefined;
}

/** CAD systems refuse a border that touches itself. Where one does, the smaller side is cut off. */
function withoutPinch(region: Region): number[][] | undefined {
  const { sheet, triangles, corners, twins, elements } = region;
  const arrivals = new Map<number, number>();
  for (const halfEdge of region.loops.flat()) {
    const node = corners[nextOf(halfEdge)];
    const earlier = arrivals.get(node);
    arrivals.set(node, halfEdge);
    if (earlier === undefined) continue;
    const [fan] = [earlier, halfEdge]
      .map((each) => fanAfter(twins, each))
      .sort((a, b) => a.length - b.length);
    const cut = new Set(fan.map((spoke) => elements[triangleOf(spoke)]));
    if (cut.size === region.elementCount) return bisect(region, false);
    return [true, false].flatMap((side) =>
      piecesOf(
        sheet.twins,
        triangles.filter((_, at) => cut.has(elements[at]) === side),
      ),
    );
  }
  return undefined;
}
