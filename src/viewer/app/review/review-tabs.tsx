import type { JSX } from 'preact';
import { whole } from '../../../feedback/number-text.ts';
import type { App } from '../app.ts';
import { Button } from '../controls/button.tsx';
import { FaultsPanel } from '../panels/faults-panel.tsx';
import { ReviewPanel } from './review-panel.tsx';

/** The faults that are there and the repairs that were made share one place. */
export function FaultsAndReview({ app }: { app: App }): JSX.Element {
  return (
    <>
      <Tabs app={app} />
      {app.review.isOpen.value ? <ReviewPanel app={app} /> : <FaultsPanel app={app} />}
    </>
  );
}

function Tabs({ app: { editor, review } }: { app: App }): JSX.Element {
  const { isOpen, record } = review;
  const faults = editor.faults.list.value?.length;
  const repairs = record.repairs.value.filter(({ reverted }) => !reverted).length;
  const count = (value = 0): JSX.Element | false =>
    value > 0 && <span class="count">{whole(value)}</span>;
  return (
    <div class="tabs" role="group" aria-label="Faults or review">
      <Button
        label="The places that are at fault now"
        pressed={!isOpen.value}
        run={() => (isOpen.value = false)}
      >
        Faults {count(faults)}
      </Button>
      <Button
        label="What the repairs moved and left, and which files change"
        keys={review.commands.next.keys}
        pressed={isOpen.value}
        disabled={!editor.deck.value}
        run={() => (isOpen.value = true)}
      >
        Review {count(repairs)}
      </Button>
    </div>
  );
}
