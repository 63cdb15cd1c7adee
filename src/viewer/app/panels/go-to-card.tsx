import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { counted } from '../../../feedback/number-text.ts';
import type { Found } from '../../worker/finding/places.ts';
import type { App } from '../app.ts';
import { Button } from '../controls/button.tsx';

const MAX_MISSING = 5;

export function GoToCard({ app: { goTo, viewport } }: { app: App }): JSX.Element | null {
  const field = useRef<HTMLInputElement>(null);
  const requests = goTo.requests.value;
  const selectText = (): void => {
    field.current?.focus();
    field.current?.select();
  };
  useLayoutEffect(selectText, [requests]);
  if (requests === 0) return null;
  const search = (): void => {
    selectText();
    void goTo.search(field.current?.value ?? '');
  };
  const close = (): void => {
    goTo.close();
    viewport.canvas.focus({ preventScroll: true });
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Enter' && event.target === field.current) search();
    if (event.key !== 'Escape') return;
    event.stopPropagation();
    close();
  };
  const found = goTo.found.value;
  const places = [...new Map(found?.places.flat().map((each) => [each.title, each])).values()];
  const labelled = new Set(goTo.labelled.value.map(({ title }) => title));
  return (
    <div class="go-to card" role="search" onKeyDown={onKeyDown}>
      <div class="controls">
        <input
          ref={field}
          type="search"
          placeholder="node 12, shell 77, or a solver's message"
          title="Ids to go to, or a message that names them"
          aria-label="Ids to go to"
          spellcheck={false}
          data-keeps-focus
        />
        <Button label="Go there" keys={['Enter']} run={search}>
          Go
        </Button>
        <Button label="Close" keys={['Esc']} icon="close" kind="quiet" run={close} />
      </div>
      {places.length > 1 && (
        <div class="places">
          {places.map((place) => (
            <Button
              label={`Go to ${place.title}`}
              kind="quiet"
              pressed={labelled.has(place.title)}
              run={() => goTo.visit([place])}
            >
              {place.title}
            </Button>
          ))}
        </div>
      )}
      {found && problemOf(found) && (
        <p class="warning" role="alert">
          {problemOf(found)}
        </p>
      )}
    </div>
  );
}

function problemOf({ places, missing, skipped }: Found): string {
  if (places.length + missing.length === 0) return 'This text holds no id. Try "node 12".';
  const named = missing.slice(0, MAX_MISSING).join(', no ');
  const more = missing.length > MAX_MISSING ? `, nor ${missing.length - MAX_MISSING} more` : '';
  const sentences = [
    missing.length > 0 && `The deck has no ${named}${more}.`,
    skipped > 0 && `The last ${counted(skipped, 'id was', 'ids were')} left out.`,
  ];
  return sentences.filter(Boolean).join(' ');
}
