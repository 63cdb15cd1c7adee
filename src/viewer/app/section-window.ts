// A cut through a whole body has over 10,000 bands. Only those around the view are made anew on a hit.
import { heightOver, projectedOn } from '../../geometry/plane.ts';
import { along, distance } from '../../geometry/vector.ts';
import type { Editor } from '../editor/editor.ts';
import type { Views } from '../editor/views.ts';
import type { SectionNavigator } from './section-navigator.ts';

/** A view that is turned by a few degrees takes in up to this many times as much of the plane. */
const OBLIQUITY = 1.5;
/** Of what the view takes in: a new window is this wide, so that a small pan or zoom needs no cut. */
const MARGIN = 2;
/** Of what the view takes in: a wider window is replaced. */
const MAX_MARGIN = 6;

/** Keeps the section's window around the view, while the camera looks at the cut. */
export function windowSection(editor: Editor, views: Views, navigator: SectionNavigator): void {
  const { window } = editor.section;
  editor.watch(() => {
    const { plane } = navigator;
    const { target, back, distance: away } = views.orbit.pose.value;
    if (!plane || !navigator.isFacing()) return void (window.value = undefined);
    const eye = along(target, back, away);
    const centre = projectedOn(plane, eye);
    const reach = OBLIQUITY * views.orbit.reachAt(Math.max(away, Math.abs(heightOver(plane, eye))));
    const known = window.peek();
    const isServed =
      known &&
      distance(projectedOn(plane, known.centre), centre) + reach <= known.reach &&
      known.reach <= MAX_MARGIN * reach;
    if (!isServed) window.value = { centre, reach: MARGIN * reach };
  });
}
