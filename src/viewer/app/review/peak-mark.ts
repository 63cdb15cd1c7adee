import type { Vec3 } from '../../../geometry/vector.ts';
import { OVERLAY_COLOURS } from '../../drawing/colours.ts';
import { Strokes } from '../../drawing/strokes.ts';

/** The largest move of a repair as a line, with a dot at the end where the node is drawn. */
export function peakMark([from, to]: [Vec3, Vec3], isBefore: boolean): Strokes {
  const { rim, plain } = OVERLAY_COLOURS;
  const [line, dot] = [[...from, ...to], isBefore ? from : to];
  return new Strokes({ onTop: true })
    .lines(line, { colour: rim, width: 4 })
    .dots(dot, { colour: rim, width: 10 })
    .lines(line, { colour: plain, width: 2 })
    .dots(dot, { colour: plain, width: 7 });
}
