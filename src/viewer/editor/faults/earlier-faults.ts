import { signal, type ReadonlySignal } from '@preact/signals-core';
import type { ShownFault } from '../../worker/feed/fault-feed.ts';
import { coalesced } from '../coalesced.ts';
import type { EditorCore } from '../editor-core.ts';
import type { FaultSettings } from './settings.ts';

/**
 * The faults of an earlier shape, for as long as the review draws one. Absent until they are found,
 * and `unchecked` where they cannot be. `present` are those of the mesh, from which they are found.
 */
export function earlierFaults(
  editor: EditorCore,
  { check }: FaultSettings,
  shape: ReadonlySignal<unknown>,
  present: ReadonlySignal<unknown>,
): ReadonlySignal<ShownFault[] | 'unchecked' | undefined> {
  const found = signal<ShownFault[] | 'unchecked' | undefined>(undefined);
  const find = coalesced(() =>
    editor.ask(async ({ faults }) => {
      if (!shape.peek()) return;
      const list = present.peek() ? await faults.asDrawn(check.peek()) : undefined;
      found.value = list ?? 'unchecked';
    }),
  );
  editor.onChange([shape, present], () => {
    found.value = undefined;
    if (shape.peek()) find();
  });
  return found;
}
