import type { JSX } from 'preact';
import { counted } from '../../../feedback/number-text.ts';
import type { App } from '../app.ts';
import { Button } from '../controls/button.tsx';
import { Segments, type Choice } from '../controls/fields.tsx';
import { IsolationNote } from '../panels/isolation-note.tsx';
import { FileMovementList, PartMovementList } from './movement-lists.tsx';
import { RepairList } from './repair-list.tsx';
import { isClash } from './repair-record.ts';

const PAGES: Choice<App['review']['page']['value']>[] = [
  { value: 'repairs', text: 'Repairs', label: 'Each repair, and then what was left' },
  { value: 'parts', text: 'Parts', label: 'The movement of each part since the deck was opened' },
  { value: 'files', text: 'Files', label: 'The files that a save changes' },
];

const LISTS = { repairs: RepairList, parts: PartMovementList, files: FileMovementList };

export function ReviewPanel({ app }: { app: App }): JSX.Element {
  const { commands, page, record } = app.review;
  const List = LISTS[page.value];
  const isEmpty = record.repairs.value.length + record.left.value.length === 0;
  return (
    <section class="panel faults review" aria-label="Review">
      <div class="outcome">
        <Moved app={app} />
        <Left app={app} />
      </div>
      <header>
        <Segments label="List" of={page} choices={PAGES} />
        <Button {...commands.previous} icon="previous" kind="quiet" disabled={isEmpty} />
        <Button {...commands.next} icon="next" kind="quiet" disabled={isEmpty} />
      </header>
      <List app={app} />
      <IsolationNote navigator={app.faultNavigator} />
    </section>
  );
}

function Moved({ app: { editor, review } }: { app: App }): JSX.Element {
  const movement = review.movement.value;
  if (!movement) return <p class="moved note">Adding up the moves…</p>;
  const { movedNodes, largestMove, parts, files } = movement;
  if (movedNodes === 0) return <p class="moved">Nothing has moved.</p>;
  return (
    <p class="moved" title="Since the deck was opened, by any tool">
      <b>Moved by up to {editor.lengthText(largestMove)}</b>
      <span class="note">
        {counted(movedNodes, 'node')} · {counted(parts.length, 'part')} ·{' '}
        {counted(files.length, 'file')}
      </span>
    </p>
  );
}

function Left({ app: { editor, review } }: { app: App }): JSX.Element {
  const { list, summary, weldGaps } = editor.faults;
  const left = review.record.left.value;
  if (!list.value) return <p class="note">The faults have not been checked.</p>;
  const gaps = weldGaps.value.length;
  const showFaults = (): void => void (review.isOpen.value = false);
  if (list.value.length + gaps === 0) {
    const isWhole = summary.value?.unchecked.length === 0;
    return <p class="remaining">No fault is left{isWhole ? '' : ' in what was checked'}.</p>;
  }
  const clashes = left.filter(isClash).length;
  const [others, open] = [left.length - clashes, list.value.length - left.length];
  return (
    <p class="remaining">
      <span>Left:</span>
      {clashes > 0 && (
        <Button label="Go to the deepest clash" run={() => review.visit(left[0])}>
          {counted(clashes, 'clash', 'clashes')} of the design
        </Button>
      )}
      {others > 0 && (
        <Button label="Go to the first, and see why" run={() => review.visit(left[clashes])}>
          {counted(others, 'fault')} not repaired
        </Button>
      )}
      {open > 0 && (
        <Button label="Show the list of faults" run={showFaults}>
          {counted(open, 'open fault')}
        </Button>
      )}
      {gaps > 0 && (
        <Button label="Show them in the list of faults" run={showFaults}>
          {counted(gaps, 'weld gap')}
        </Button>
      )}
    </p>
  );
}
