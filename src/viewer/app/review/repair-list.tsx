import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { counted } from '../../../feedback/number-text.ts';
import { partLabel } from '../../editor/part-states.ts';
import type { App } from '../app.ts';
import { LongList, type ListRow } from '../controls/long-list.tsx';
import { keyOf } from './repair-record.ts';
import { LeftRow, RepairRow } from './review-rows.tsx';

export function RepairList({ app }: { app: App }): JSX.Element {
  const { editor, review } = app;
  const { record, commands } = review;
  const [repairs, left, unlisted] = [
    record.repairs.value,
    record.left.value,
    record.unlisted.value,
  ];
  const parts = editor.deck.value?.info.parts;
  const rows = useMemo(() => {
    const labels = new Map(parts?.map((part) => [part.id, partLabel(part)]));
    const nameOf = (id: number): string => labels.get(id) ?? 'No part';
    const note = (text: string): ListRow => ({
      key: text,
      render: () => <li class="empty">{text}</li>,
    });
    const all = repairs.map((repair): ListRow => ({
      key: keyOf(repair),
      render: () => <RepairRow app={app} repair={repair} nameOf={nameOf} />,
    }));
    if (unlisted > 0)
      all.unshift(
        note(`Not listed: the repairs of ${counted(unlisted, 'step')} from an earlier release.`),
      );
    if (all.length === 0) all.push(note('No repair has been made.'));
    if (left.length > 0) all.push(note(`Not repaired: ${counted(left.length, 'fault')}`));
    return all.concat(
      left.map((line) => ({
        key: line.fault.serial,
        render: () => <LeftRow app={app} line={line} nameOf={nameOf} />,
      })),
    );
  }, [app, repairs, left, unlisted, parts]);

  const chosen = review.chosen.value;
  const current = chosen ? keyOf(chosen) : editor.faults.current.value?.serial;
  const holder = useRef<HTMLDivElement>(null);
  // The focus goes along with the chosen line, so that the arrow keys go on working.
  useLayoutEffect(() => {
    if (holder.current?.contains(document.activeElement))
      holder.current.querySelector<HTMLElement>('.current .entry')?.focus({ preventScroll: true });
  }, [current]);
  const stepByArrow = (event: KeyboardEvent): void => {
    if (event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
    event.preventDefault();
    (event.key === 'ArrowDown' ? commands.next : commands.previous).run();
  };
  return (
    <div class="lines-of-review" ref={holder} onKeyDown={stepByArrow}>
      <LongList rows={rows} current={current} />
    </div>
  );
}
