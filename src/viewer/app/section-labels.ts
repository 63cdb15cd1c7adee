import { distance } from '../../geometry/vector.ts';
import type { Editor } from '../editor/editor.ts';
import type { Views } from '../editor/views.ts';

/** More would hide the cut. The others keep their mark, and get a label when the view comes near. */
const MAX_LABELS = 8;

/** About a pixel. What is no fault gets a label only once it can be seen. */
const MIN_DEPTH_IN_VIEW = 1 / 500;

const WORDS = { crossing: 'Crossing, ', penetration: '', allowed: 'No fault, ' };

/** Gives the overlaps in view their depth, the faults first and of those the deepest. */
export function labelOverlaps(editor: Editor, views: Views): void {
  editor.watch(() => {
    const overlaps = editor.section.drawing.value?.overlaps ?? [];
    const { target, distance: away } = views.orbit.pose.value;
    const reach = views.orbit.reachAt(away);
    const labels = overlaps
      .filter(({ at }) => distance(at, target) <= reach)
      .filter(({ kind, depth }) => kind !== 'allowed' || depth > MIN_DEPTH_IN_VIEW * reach)
      .sort((p, q) => +(p.kind === 'allowed') - +(q.kind === 'allowed'))
      .slice(0, MAX_LABELS)
      .map(({ at, kind, depth }) => ({ at, kind, text: WORDS[kind] + editor.lengthText(depth) }));
    editor.labels.set('section', labels);
  });
}
