import type { Change } from '../../../edit/change.ts';
import type { Workspace } from '../workspace.ts';
import type { DrawingUpdate } from './drawing-feed.ts';

/**
 * Draws a change without making it, in place of the last trial; without one, the mesh is drawn as it
 * is. The mesh is put back within the call, so that no edit, check or save ever sees the trial shape.
 */
export function drawTrial(workspace: Workspace, change: Change | undefined): DrawingUpdate {
  const { feed, trial } = workspace;
  if (trial) feed.note({ ...trial, before: trial.after });
  workspace.trial = change;
  if (change) feed.note(change);
  return workspace.asDrawn(() => feed.update());
}
