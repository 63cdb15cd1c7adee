import { signal, type ReadonlySignal } from '@preact/signals';
import { coalesced } from '../../editor/coalesced.ts';
import type { Editor } from '../../editor/editor.ts';
import type { DeckMovement } from '../../worker/feed/review-feed.ts';

/** The sums take a pass over the whole model, so after a hit they wait for a pause in the work. */
const IDLE_MILLISECONDS = 400;

/** The movement since the deck was opened, which is kept up to date while `isWanted`. */
export function watchMovement(
  editor: Editor,
  isWanted: ReadonlySignal<boolean>,
  repairs: ReadonlySignal<unknown>,
): ReadonlySignal<DeckMovement | undefined> {
  const movement = signal<DeckMovement | undefined>(undefined);
  let timer: ReturnType<typeof setTimeout> | undefined;
  const measure = coalesced(async () => {
    clearTimeout(timer);
    if (isWanted.value) movement.value = await editor.ask(({ review }) => review.movement());
  });
  editor.onChange([editor.state], () => {
    clearTimeout(timer);
    if (isWanted.value) timer = setTimeout(measure, IDLE_MILLISECONDS);
  });
  editor.onChange([editor.opened, isWanted], () => (movement.value = undefined));
  editor.onChange([editor.opened, isWanted, repairs], measure);
  return movement;
}
