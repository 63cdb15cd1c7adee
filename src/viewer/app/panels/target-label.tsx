import type { JSX } from 'preact';
import { counted } from '../../../feedback/number-text.ts';
import type { Locks } from '../../editor/locks.ts';
import { partLabel, type PartState } from '../../editor/part-states.ts';
import type { App } from '../app.ts';

/** Names, beside the cursor, what the next hit moves. */
export function TargetLabel({ app: { editor, hammer } }: { app: App }): JSX.Element | null {
  const target = hammer.target.value;
  if (!target) return null;
  const { position, part, layers } = target;
  const parts = editor.parts.all.value;
  const scope = hammer.scope.value;
  const under = parts.filter(({ index }) => index === part);
  const moved = { hit: under, selected: parts.filter(({ selected }) => selected), all: [] }[scope];
  const rank = layers.indexOf(part);
  // It opens toward the middle of the view, so that no edge cuts it off.
  const [x, y] = position;
  const style = {
    [x > 0.2 ? 'right' : 'left']: `${50 * (x > 0.2 ? 1 - x : 1 + x)}%`,
    [y < -0.7 ? 'bottom' : 'top']: `${50 * (y < -0.7 ? 1 + y : 1 - y)}%`,
  };
  return (
    <div class="target-label card" style={style}>
      <p>
        {moved.length === 1 && <span class="swatch" style={{ background: moved[0].colour }} />}
        <b>{nameOf(moved, scope === 'selected', editor.locks)}</b>
      </p>
      {layers.length > 1 && rank >= 0 && (
        <p class="layer">
          Layer {rank + 1} of {layers.length} <kbd>{hammer.commands.nextLayer.keys[0]}</kbd>
        </p>
      )}
    </div>
  );
}

function nameOf(moved: PartState[], bySelection: boolean, locks: Locks): string {
  const isLocked = ({ id, locked }: PartState): boolean =>
    locked || locks.filesByPart.value.has(id);
  if (moved.length === 1) return partLabel(moved[0]) + (isLocked(moved[0]) ? ' (locked)' : '');
  if (!bySelection) return 'All nodes';
  return moved.length === 0 ? 'No part is selected' : counted(moved.length, 'selected part');
}
