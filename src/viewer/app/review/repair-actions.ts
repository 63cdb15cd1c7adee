// The edits of the review. Each is one step, and is made on the present shape.
import type { RepairKey } from '../../../hammer/fixes.ts';
import type { RedoWay } from '../../../hammer/redo-repair.ts';
import type { Editor } from '../../editor/editor.ts';
import type { BeforeAfter } from './before-after.ts';
import { redoSummary, revertSummary } from './review-text.ts';

export async function revertRepair(
  editor: Editor,
  before: BeforeAfter,
  key: RepairKey,
): Promise<void> {
  if (editor.faults.repair.busy.value) return;
  const outcome = await editor.edit(async (session) => {
    await before.drawPresent(session);
    return session.review.revert(key);
  });
  if (outcome) editor.message.value = revertSummary(editor, outcome.result);
}

/** Under the present rule, settings and locks. Says whether there was such a way. */
export async function redoRepair(
  editor: Editor,
  before: BeforeAfter,
  key: RepairKey,
  way: RedoWay,
): Promise<boolean> {
  const options = editor.faults.settings.fix.value;
  const result = await editor.faults.repair.runJob(
    ({ review }) => review.stop(),
    async (session, report) => {
      await before.drawPresent(session);
      return session.review.redo(key, way, options, report);
    },
    (done) => redoSummary(editor, done, way),
  );
  return result !== undefined;
}
