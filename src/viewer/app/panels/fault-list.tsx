import type { ComponentChildren, JSX } from 'preact';
import type { WeldGapInfo } from '../../../contact/weld-gaps.ts';
import { counted } from '../../../feedback/number-text.ts';
import { partLabel } from '../../editor/part-states.ts';
import type { ShownFault } from '../../worker/feed/fault-feed.ts';
import type { App } from '../app.ts';
import { Button } from '../controls/button.tsx';
import { LongList, type ListRow } from '../controls/long-list.tsx';
import { ContactHeading, tieRows } from './contact-rows.tsx';
import { FaultFilterFold } from './fault-filter-fold.tsx';

export function FaultList({ app }: { app: App }): JSX.Element {
  const { editor, faultListing: listing } = app;
  const { faults, parts } = editor;
  const gaps = listing.weldGaps.value;
  const isByContact = listing.order.value === 'contact';
  const labels = new Map(parts.all.value.map((part) => [part.id, partLabel(part)]));
  const named = (ids: number[]): string[] =>
    ids.map((id, k) => (k > 0 && id === ids[0] ? 'with itself' : (labels.get(id) ?? 'No part')));
  const rows: ListRow[] = [];
  const add = (key: ListRow['key'], render: ListRow['render']): void =>
    void rows.push({ key, render });
  listing.faults.value.forEach((fault, rank, list) => {
    const index = fault.contactIndex;
    if (isByContact && index >= 0 && index !== list[rank - 1]?.contactIndex)
      add(`contact ${index}`, () => <ContactHeading editor={editor} index={index} />);
    add(fault.serial, () => <FaultRow app={app} fault={fault} names={named(fault.parts)} />);
  });
  if (!listing.filter.value) rows.push(...tieRows(editor));
  else if (rows.length === 0 && faults.list.value?.length)
    add('none', () => <li class="empty">No fault passes the filter.</li>);
  if (gaps.length > 0) add('gaps', () => <li class="empty">{counted(gaps.length, 'weld gap')}</li>);
  gaps.forEach((gap, rank) =>
    add(`gap ${rank}`, () => <GapRow app={app} gap={gap} names={named(gap.parts)} />),
  );
  return (
    <>
      <FaultFilterFold app={app} />
      <LongList rows={rows} current={faults.current.value?.serial} />
    </>
  );
}

interface RowProps {
  app: App;
  names: string[];
}

function FaultRow({
  app: { editor, faultNavigator, faultListing },
  fault,
  names,
}: RowProps & { fault: ShownFault }): JSX.Element {
  const { faults } = editor;
  const { repair, settings } = faults;
  const isCurrent = fault === faults.current.value;
  const reason = repair.reasonFor(fault);
  const busy = repair.busy.value;
  const lacksHeading = fault.contact !== undefined && faultListing.order.value !== 'contact';
  return (
    <li class={isCurrent ? 'fault current' : 'fault'}>
      <Entry
        kind={fault.kind}
        size={editor.lengthText(fault.depth)}
        names={names}
        visit={() => faultNavigator.visit(fault)}
      >
        {fault.kind === 'crossing' ? 'Crossing' : 'Penetration'}
        {lacksHeading && <span class="note"> in contact {fault.contact}</span>}
      </Entry>
      {reason && <p class="reason">{reason}</p>}
      {isCurrent && (
        <div class="controls">
          <Button
            label="Repair this fault"
            keys={['R']}
            disabled={busy}
            run={() => repair.repairAt(fault)}
          >
            Repair
          </Button>
          {fault.kind === 'crossing' && (
            <Button
              label="Repair it toward the other side"
              keys={['Shift+R']}
              disabled={busy}
              run={() => repair.repairAt(fault, true)}
            >
              Other side
            </Button>
          )}
          <Button
            label="Let these two parts overlap"
            disabled={!fault.parts.every((id) => editor.deck.value?.partIds.includes(id))}
            run={() => settings.ignore(fault.parts)}
          >
            Ignore pair
          </Button>
        </div>
      )}
    </li>
  );
}

function GapRow({
  app: { editor, faultNavigator },
  gap,
  names,
}: RowProps & { gap: WeldGapInfo }): JSX.Element {
  const { faults } = editor;
  return (
    <li class="weld-gap">
      <Entry
        kind="gap"
        size={editor.lengthText(gap.gap)}
        names={names}
        visit={() => faultNavigator.visitGap(gap)}
      >
        {gap.kind === 'apart' ? 'Gap' : 'Miss'} at {gap.id}
      </Entry>
      <Button
        label="Bring the sheets to this weld"
        disabled={faults.repair.busy.value}
        run={() => faults.repair.closeGap(gap)}
      >
        Close
      </Button>
    </li>
  );
}

interface EntryProps {
  kind: ShownFault['kind'] | 'gap';
  size: string;
  names: string[];
  visit: () => void;
  children: ComponentChildren;
}

function Entry({ kind, size, names, visit, children }: EntryProps): JSX.Element {
  return (
    <button
      type="button"
      class="entry"
      title={`${names.join('\n')}\nClick to go there`}
      onClick={visit}
    >
      <span class={`marked ${kind}`}>{children}</span>
      <span class="size">{size}</span>
      <span class="names">
        {names.map((name) => (
          <span>{name}</span>
        ))}
      </span>
    </button>
  );
}
