import { centreOf, diagonalOf, type Box } from '../../../geometry/box.ts';
import { projectedOn, type Plane } from '../../../geometry/plane.ts';
import { along, axesAlong } from '../../../geometry/vector.ts';
import { FAULT_COLOURS, OVERLAY_COLOURS } from '../../drawing/colours.ts';
import { Strokes } from '../../drawing/strokes.ts';
import type { SectionDrawing } from '../../worker/feed/section-feed.ts';

const { rim, plain, active, scenery } = OVERLAY_COLOURS;

/** A dark sheet in the plane, which sets the cut off from the parts behind it. */
export function dimmingOf(plane: Plane, bounds: Box): Strokes {
  const [u, v] = axesAlong(plane.normal);
  const [centre, half] = [projectedOn(plane, centreOf(bounds)), 0.55 * diagonalOf(bounds)];
  const corners = [-1, 1, 1, -1].flatMap((sign, k) =>
    along(along(centre, u, sign * half), v, k < 2 ? -half : half),
  );
  return new Strokes({ first: true }).fill(corners, { colour: rim, opacity: 0.72 });
}

/** In two layers: a band too thin to see from afar still shows as the line beneath it. */
export function sectionMarks(
  { parts, openedSurfaces, links, overlaps }: SectionDrawing,
  colours: string[],
): Record<'beneath' | 'above', Strokes> {
  const beneath = new Strokes({ onTop: true, first: true });
  const above = new Strokes({ onTop: true, first: true });
  for (const { part, middleLines, bands, surfaces, solids } of parts) {
    const colour = colours[part];
    beneath.fill(solids, { colour, opacity: 0.6 }).lines(middleLines, { colour, width: 2 });
    // Fills have jagged edges, and these lines smooth them.
    beneath.lines(surfaces, { colour, width: 1 });
    above.fill(bands, { colour });
  }
  for (const { kind, quads, at } of overlaps) {
    const colour = kind === 'allowed' ? scenery : FAULT_COLOURS.crossing;
    above.fill(quads, { colour });
    // From afar, the dot is all that can be seen of it.
    if (kind === 'allowed') continue;
    above.dots(at, { colour: plain, width: 7 }).dots(at, { colour, width: 4.5 });
  }
  above.lines(openedSurfaces, { colour: rim, width: 2.6, opacity: 0.6 });
  above.lines(openedSurfaces, { colour: plain, width: 1.1 });
  above
    .lines(links.beam, { colour: rim, width: 4 })
    .lines(links.beam, { colour: scenery, width: 2 });
  for (const [lines, colour, width] of [
    [links.weld, active, 4],
    [links.tie, FAULT_COLOURS.gap, 1.5],
  ] as const) {
    above
      .lines(lines, { colour: rim, width: width + 2 })
      .dots(lines, { colour: rim, width: width + 6 });
    above.lines(lines, { colour, width }).dots(lines, { colour, width: width + 4 });
  }
  return { beneath, above };
}
