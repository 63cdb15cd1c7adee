// The sentences of the review.
import { counted } from '../../../feedback/number-text.ts';
import type { RedoResult, RedoWay } from '../../../hammer/redo-repair.ts';
import type { EditResult } from '../../../hammer/workbench.ts';
import type { EditorCore, Message } from '../../editor/editor-core.ts';
import type { DeckMovement } from '../../worker/feed/review-feed.ts';

export const WAY_NAMES: Record<RedoWay, string> = {
  'other-side': 'to the other side',
  'other-part': 'with the other part giving way',
};

const later = (dependents: number): string => counted(dependents, 'later repair');

export function revertSummary(
  editor: EditorCore,
  { movedNodes, largestMove, dependents, warnings }: EditResult & { dependents: number },
): Message {
  const along = dependents > 0 ? `, and with it ${later(dependents)} that relied on it` : '';
  const moved = `${counted(movedNodes, 'node')} went back by up to ${editor.lengthText(largestMove)}.`;
  return {
    text: [`Reverted the repair${along}.`, moved, ...warnings].join(' '),
    tone: dependents + warnings.length > 0 ? 'warning' : 'plain',
  };
}

export function redoSummary(editor: EditorCore, result: RedoResult, way: RedoWay): Message {
  const { repairs, dependents, unresolved, warnings } = result;
  const [{ movedNodes, largestMove }] = repairs;
  const moves = `${counted(movedNodes, 'node')} by up to ${editor.lengthText(largestMove)}`;
  const notes = [
    dependents > 0 && `${later(dependents)} relied on it, and went with it.`,
    repairs.length > 1 && `${counted(repairs.length - 1, 'more repair')} followed.`,
    unresolved.length > 0 && `${counted(unresolved.length, 'fault')} came back and stayed.`,
    ...warnings,
  ].filter((note) => note !== false);
  return {
    text: [`Redid the repair ${WAY_NAMES[way]}: it moves ${moves}.`, ...notes].join(' '),
    tone: dependents + unresolved.length + warnings.length > 0 ? 'warning' : 'plain',
  };
}

/** What a save would change, a line for each file. */
export function changedFileLines(editor: EditorCore, { files }: DeckMovement): string[] {
  const total = editor.deck.value?.info.files.length ?? 1;
  if (files.length === 0) return ['Every node is where it was when the deck was opened.'];
  const share = total === 1 ? 'its one file' : `${files.length} of its ${total} files`;
  return [
    `Since the deck was opened, nodes have moved in ${share}:`,
    ...files.map(
      ({ path, movedNodes, largestMove }) =>
        `${path}: ${counted(movedNodes, 'node')}, by up to ${editor.lengthText(largestMove)}`,
    ),
  ];
}
