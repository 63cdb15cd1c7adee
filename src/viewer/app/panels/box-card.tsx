import type { JSX } from 'preact';
import type { BoxSelection } from '../box-selection.ts';
import { Button } from '../controls/button.tsx';
import { Check, Segments } from '../controls/fields.tsx';

const CHOICES = {
  hide: [
    { value: false, text: 'Hide', label: 'Hide the parts in the box' },
    { value: true, text: 'Keep only', label: 'Hide all but the parts in the box' },
  ],
  lock: [
    { value: false, text: 'Lock', label: 'Lock the nodes in the box' },
    { value: true, text: 'Unlock', label: 'Unlock the nodes in the box that are locked singly' },
  ],
};

/** Before a box is drawn, what it will do; afterwards, what it did and the way back. */
export function BoxCard({ box }: { box: BoxSelection }): JSX.Element | null {
  const purpose = box.purpose.value;
  const step = box.steps.value.at(-1);
  if (purpose) {
    return (
      <div class="box-card card" role="group" aria-label="Box">
        <p>Drag a box over the {purpose === 'hide' ? 'parts' : 'nodes'}.</p>
        <Segments label="What the box does" of={box.reversed} choices={CHOICES[purpose]} />
        {purpose === 'hide' && (
          <Check label="Take only the parts that lie wholly in the box" of={box.wholly}>
            Wholly inside
          </Check>
        )}
        <Button label="Cancel" keys={['Esc']} icon="close" kind="quiet" run={() => box.cancel()} />
      </div>
    );
  }
  if (!step) return null;
  return (
    <div class="box-card card" role="group" aria-label="Box">
      <p aria-live="polite">{step.text}</p>
      <Button label="Take back what this box did" run={() => box.takeBack()}>
        Take back
      </Button>
      <Button label="Keep it, and close" icon="close" kind="quiet" run={() => box.close()} />
    </div>
  );
}

export function BoxOutline({ box }: { box: BoxSelection }): JSX.Element | null {
  const rectangle = box.rectangle.value;
  if (!rectangle) return null;
  const { left, right, bottom, top } = rectangle;
  const inset = [1 - top, 1 - right, 1 + bottom, 1 + left].map((each) => `${50 * each}%`).join(' ');
  return <div class="box-outline" style={{ inset }} />;
}
