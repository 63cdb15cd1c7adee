import type { JSX } from 'preact';
import type { App } from '../app.ts';
import { Button } from '../controls/button.tsx';

/** Says which shape is drawn, while a repair is chosen or an earlier shape shows. */
export function ShapeBanner({ app: { review, editor } }: { app: App }): JSX.Element | null {
  const [before, chosen] = [review.before.shown.value, review.chosen.value];
  if (!before && (!chosen || chosen.reverted)) return null;
  const name = before === 'opened' ? 'As opened' : `${before ? 'Before' : 'After'} this repair`;
  return (
    <>
      {before && <div class="earlier-frame" />}
      <p class={before ? 'shape-banner card earlier' : 'shape-banner card'}>
        <b aria-live="polite">{name}</b>
        {before && <span class="note">Editing is off</span>}
        {before && editor.faults.earlier.value === 'unchecked' && (
          <span class="note">Faults not marked</span>
        )}
        <Button {...review.commands.flip}>
          Show {before ? 'after' : 'before'} <kbd>B</kbd>
        </Button>
      </p>
    </>
  );
}
