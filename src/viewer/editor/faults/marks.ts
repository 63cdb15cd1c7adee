import type { WeldGapInfo } from '../../../contact/weld-gaps.ts';
import { FAULT_COLOURS, OVERLAY_COLOURS } from '../../drawing/colours.ts';
import { Strokes } from '../../drawing/strokes.ts';
import type { ShownFault } from '../../worker/feed/fault-feed.ts';

/** Dots and edges. More would hide the model, and slow every frame and every hit. */
const MAX_MARKS = 10_000;

const markCount = (faults: ShownFault[]): number =>
  faults.reduce((sum, { spots, edges }) => sum + spots.length / 3 + edges.length / 6, 0);

/** A power of two, so that the marks stay put while the count changes a little. */
const strideFor = (faults: ShownFault[]): number =>
  2 ** Math.ceil(Math.log2(Math.max(markCount(faults) / MAX_MARKS, 1)));

/** The first of every `stride` marks, each of `size` numbers. */
function thinned(numbers: Float64Array, size: number, stride: number): ArrayLike<number> {
  if (stride === 1) return numbers;
  const kept: number[] = [];
  for (let at = 0; at < numbers.length; at += size * stride)
    for (let k = 0; k < size; k++) kept.push(numbers[at + k]);
  return kept;
}

/**
 * Lines for crossings and edges, and dots for penetrations and weld gaps. The current fault has a
 * white rim. Too many marks are thinned, but last those of the faults that an edit has just changed.
 */
export function faultMarks(
  faults: ShownFault[],
  gaps: WeldGapInfo[],
  current: ShownFault | undefined,
  changed: ReadonlySet<ShownFault>,
): Strokes {
  const strokes = new Strokes({ onTop: true });
  const welds = gaps.flatMap(({ at }) => at);
  strokes.dots(welds, { colour: OVERLAY_COLOURS.rim, width: 9 });
  strokes.dots(welds, { colour: FAULT_COLOURS.gap, width: 6 });
  const ofAll = strideFor(faults);
  const ofChanged = strideFor(faults.filter((fault) => changed.has(fault)));
  for (const fault of faults) {
    const stride = fault === current ? 1 : changed.has(fault) ? ofChanged : ofAll;
    const [edges, spots] = [thinned(fault.edges, 6, stride), thinned(fault.spots, 3, stride)];
    const colour = fault === current ? OVERLAY_COLOURS.plain : OVERLAY_COLOURS.rim;
    strokes.lines(edges, { colour: OVERLAY_COLOURS.rim, width: 3.5 });
    strokes.lines(edges, { colour: FAULT_COLOURS.penetration, width: 1.5 });
    strokes.dots(spots, { colour, width: 6.5 });
    strokes.dots(spots, { colour: FAULT_COLOURS.penetration, width: 4.5 });
  }
  for (const { lines } of faults)
    strokes.lines(lines, { colour: OVERLAY_COLOURS.plain, width: 5, opacity: 0.85 });
  if (current && faults.includes(current))
    strokes.lines(current.lines, { colour: OVERLAY_COLOURS.plain, width: 8 });
  for (const { lines } of faults)
    strokes.lines(lines, { colour: FAULT_COLOURS.crossing, width: 3 });
  return strokes;
}
