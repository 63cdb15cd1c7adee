import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { counted } from '../../../feedback/number-text.ts';
import type { ListedRepair } from '../../worker/feed/review-feed.ts';
import type { App } from '../app.ts';
import { Button } from '../controls/button.tsx';
import { Icon, type IconName } from '../controls/icon.tsx';
import { isClash, type LeftLine } from './repair-record.ts';
import { WAY_NAMES } from './review-text.ts';

interface RowProps {
  app: App;
  nameOf: (part: number) => string;
}

const HINT = 'Click to go there, and step to the next line (↓) or the previous (↑)';
const NO_OTHER_SIDE = 'The sheets were too close but did not cross, so there is no other side';
const NO_OTHER_PART = 'The fault lay within one part, so no other can give way';
/** More parts than this are counted. The tooltip names them all. */
const MAX_NAMES = 3;

export function RepairRow(props: RowProps & { repair: ListedRepair }): JSX.Element {
  const { app, repair, nameOf } = props;
  const { editor, review } = app;
  const { reverted, redone } = repair;
  const isChosen = repair === review.chosen.value;
  return (
    <li class={`repair${reverted ? ' reverted' : ''}${isChosen ? ' current' : ''}`}>
      <Entry
        icon={reverted ? 'undo' : 'done'}
        size={editor.lengthText(repair.largestMove)}
        sizeMeaning="Largest move"
        names={repair.parts.map(nameOf)}
        visit={() => review.visit(repair)}
      >
        {reverted ? 'Reverted' : redone ? 'Redone' : 'Repaired'}
      </Entry>
      {!reverted && !isChosen && (
        <Button
          label="Revert this repair"
          icon="undo"
          kind="quiet"
          disabled={editor.faults.repair.busy.value}
          run={() => review.revert(repair)}
        />
      )}
      {isChosen && <Actions {...props} />}
    </li>
  );
}

function Actions({ app, repair, nameOf }: RowProps & { repair: ListedRepair }): JSX.Element {
  const { editor, review } = app;
  const { movedNodes, depth, step, redone, reverted, parts } = repair;
  const details = review.details.value;
  const busy = editor.faults.repair.busy.value;
  const hasOneSide = review.hasOneSide.value;
  const dependents = details?.dependents ?? 0;
  const element = useRef<HTMLDivElement>(null);
  // The note comes after the list has scrolled to this line.
  useLayoutEffect(() => {
    if (dependents > 0) element.current?.scrollIntoView({ block: 'nearest' });
  }, [dependents]);
  const held = details ? nameOf(details.parts[0]) : 'the part that moved most';
  return (
    <div class="actions" ref={element}>
      <p>
        {counted(movedNodes, 'node')} · {editor.lengthText(depth)} deep · step {step}
        {redone && `, ${WAY_NAMES[redone]}`}
      </p>
      {!reverted && (
        <div class="controls">
          <Button {...review.commands.revert} disabled={busy}>
            Revert
          </Button>
          <Button
            label={hasOneSide ? NO_OTHER_SIDE : 'Redo this repair to the other side'}
            disabled={busy || hasOneSide}
            run={() => review.redo(repair, 'other-side')}
          >
            Other side
          </Button>
          <Button
            label={
              parts.length < 2
                ? NO_OTHER_PART
                : `Redo this repair with the other part giving way: ${held} stays`
            }
            disabled={busy || parts.length < 2}
            run={() => review.redo(repair, 'other-part')}
          >
            Other part
          </Button>
        </div>
      )}
      {dependents > 0 && (
        <p
          class="warning"
          title="They rely on this one. A revert takes them back too, and a redo repairs their faults anew"
        >
          {counted(dependents, 'later repair')} {dependents === 1 ? 'goes' : 'go'} with it.
        </p>
      )}
    </div>
  );
}

export function LeftRow({ app, line, nameOf }: RowProps & { line: LeftLine }): JSX.Element {
  const { editor, review } = app;
  const { fault, why } = line;
  const isCurrent = fault === editor.faults.current.value;
  const clash = isClash(line);
  return (
    <li class={`unresolved${clash ? ' clash' : ''}${isCurrent ? ' current' : ''}`}>
      <Entry
        icon={clash ? 'clash' : 'warning'}
        size={editor.lengthText(why.neededMove ?? fault.depth)}
        sizeMeaning="Move that it needs"
        names={[...new Set(fault.parts)].map(nameOf)}
        visit={() => review.visit(line)}
      >
        {clash ? 'Clash of the design' : `Left ${fault.kind}`}
      </Entry>
      <p class="reason">{why.reason}</p>
    </li>
  );
}

interface EntryProps {
  icon: IconName;
  size: string;
  sizeMeaning: string;
  names: string[];
  visit: () => void;
  children: ComponentChildren;
}

function Entry({ icon, size, sizeMeaning, names, visit, children }: EntryProps): JSX.Element {
  const shown = names.length > MAX_NAMES ? names.slice(0, MAX_NAMES - 1) : names;
  const title = [...names, `${sizeMeaning}: ${size}`, HINT].join('\n');
  return (
    <button type="button" class="entry" title={title} onClick={visit}>
      <span class="kind">
        <Icon name={icon} />
        {children}
      </span>
      <span class="size">{size}</span>
      <span class="names">
        {shown.map((name) => (
          <span>{name}</span>
        ))}
        {shown !== names && <span>and {names.length - shown.length} more</span>}
      </span>
    </button>
  );
}
