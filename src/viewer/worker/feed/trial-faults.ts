import type { FaultIndex } from '../../../contact/fault-index.ts';
import type { Change } from '../../../edit/change.ts';
import type { Workspace } from '../workspace.ts';

/** To check more of an earlier shape would take seconds. */
const MAX_NODES_CHECKED = 20_000;

/** The section and the marks ask for the same shape's faults, and the section does so at every step. */
const known = new WeakMap<Change, { present: FaultIndex; faults: FaultIndex }>();

/**
 * The faults of the shape that is drawn, given those of the mesh. Absent if too much of it differs.
 * Read them within `workspace.asDrawn`.
 */
export function faultsAsDrawn(workspace: Workspace, present: FaultIndex): FaultIndex | undefined {
  const { trial } = workspace;
  if (!trial) return present;
  if (trial.nodes.length > MAX_NODES_CHECKED) return undefined;
  const last = known.get(trial);
  if (last?.present === present) return last.faults;
  const faults = workspace.faultsAsIf(trial, present);
  known.set(trial, { present, faults });
  return faults;
}
