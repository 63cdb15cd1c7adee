import { crossingsOf, type Plane } from '../../geometry/plane.ts';
import { along, dot, type Vec3 } from '../../geometry/vector.ts';
import { OVERLAY_COLOURS } from '../drawing/colours.ts';
import { Strokes } from '../drawing/strokes.ts';
import type { Footprint } from '../worker/picking/footprint.ts';
import type { Probe } from '../worker/picking/probe.ts';

export const footprintStrokes = ({ edge, half }: Footprint): Strokes =>
  new Strokes()
    .lines(edge, { colour: OVERLAY_COLOURS.rim, width: 3.5, opacity: 0.5 })
    .lines(half, { colour: OVERLAY_COLOURS.rim, width: 4.5, opacity: 0.5 })
    .lines(edge, { colour: OVERLAY_COLOURS.plain, width: 1.5 })
    .lines(half, { colour: OVERLAY_COLOURS.active, width: 2.5 });

/** Around a patch that pokes through, the footprint lies under the other sheet. */
export const coveredFootprintStrokes = ({ edge, half }: Footprint): Strokes =>
  new Strokes({ onTop: true })
    .lines(edge, { colour: OVERLAY_COLOURS.plain, width: 1.2, opacity: 0.55 })
    .lines(half, { colour: OVERLAY_COLOURS.active, width: 2, opacity: 0.8 });

/** In a section the footprint is seen edge on, so only the points where it meets the plane are drawn. */
export function cutFootprintStrokes({ edge, half }: Footprint, plane: Plane): Strokes {
  const strokes = new Strokes({ onTop: true });
  for (const [lines, colour] of [
    [edge, OVERLAY_COLOURS.plain],
    [half, OVERLAY_COLOURS.active],
  ] as const) {
    const points = crossingsOf(plane, lines).flat();
    strokes
      .dots(points, { colour: OVERLAY_COLOURS.rim, width: 10 })
      .dots(points, { colour, width: 6 });
  }
  return strokes;
}

/** A white tail and an amber head, on the viewer's side of the surface. */
export function arrowStrokes({ point, normal }: Probe, direction: Vec3, size: number): Strokes {
  const inward = dot(direction, normal) > 0.1;
  const [tail, middle, neck, tip] = [0, 0.42, 0.68, 1].map((fraction) =>
    along(point, direction, size * (inward ? fraction - 1 : fraction)),
  );
  return new Strokes({ onTop: true })
    .line(tail, neck, { colour: OVERLAY_COLOURS.rim, width: 7.5 })
    .arrowhead(neck, tip, { colour: OVERLAY_COLOURS.rim, width: 19 })
    .line(tail, middle, { colour: OVERLAY_COLOURS.plain, width: 4.5 })
    .line(middle, neck, { colour: OVERLAY_COLOURS.active, width: 4.5 })
    .arrowhead(neck, tip, { colour: OVERLAY_COLOURS.active, width: 14 });
}
