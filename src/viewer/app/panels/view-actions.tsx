import type { JSX } from 'preact';
import type { App } from '../app.ts';
import { Button } from '../controls/button.tsx';
import { BoxCard, BoxOutline } from './box-card.tsx';
import { GoToCard } from './go-to-card.tsx';

/** Going to an id, boxes and the picture: their buttons in a corner, and their cards while in use. */
export function ViewActions({ app }: { app: App }): JSX.Element | null {
  const { editor, goTo, boxSelection: box, commands } = app;
  if (!editor.deck.value) return null;
  return (
    <>
      <BoxOutline box={box} />
      <div class="view-actions">
        <BoxCard box={box} />
        <GoToCard app={app} />
        <div class="controls">
          {goTo.labelled.value.length > 0 && (
            <Button label="Remove the labels of ids" run={() => goTo.clearLabels()}>
              Clear labels
            </Button>
          )}
          <Button {...goTo.commands.goTo} icon="search">
            Go to
          </Button>
          <Button {...box.commands.hide} icon="hideBox" pressed={box.purpose.value === 'hide'} />
          <Button {...box.commands.lock} icon="lockBox" pressed={box.purpose.value === 'lock'} />
          <Button {...commands.picture} icon="picture" />
        </div>
      </div>
    </>
  );
}
