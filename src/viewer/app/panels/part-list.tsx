import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Editor } from '../../editor/editor.ts';
import { LongList } from '../controls/long-list.tsx';
import type { TreeRow } from '../part-tree.ts';
import { FileItem, PartItem } from './part-rows.tsx';

/** In pixels. */
const ROW_HEIGHT = 26;

interface Props {
  editor: Editor;
  rows: TreeRow[];
  setOpen: (key: string, isOpen: boolean) => void;
}

/** Arrow keys go from row to row, and Tab only through the switches of one, however many there are. */
export function PartList({ editor, rows, setOpen }: Props): JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  const [chosen, setChosen] = useState<string>();
  const wantsFocus = useRef(false);
  const rank = Math.max(
    rows.findIndex(({ key }) => key === chosen),
    0,
  );
  const active = rows.at(rank);

  // A part that is selected in the view comes into sight in the list, or else its folded file.
  const selected = editor.parts.selectedIds.value;
  const sole = selected.length === 1 ? selected[0] : undefined;
  useLayoutEffect(() => {
    const holds = (row: TreeRow): boolean =>
      'part' in row ? row.part.id === sole : !row.isOpen && row.parts.some(({ id }) => id === sole);
    if (!holder.current?.matches(':focus-within')) setChosen(rows.find(holds)?.key ?? chosen);
  }, [sole]);
  useLayoutEffect(() => {
    if (wantsFocus.current)
      holder.current?.querySelector<HTMLElement>('.name[tabindex="0"]')?.focus();
    wantsFocus.current = false;
  });

  /** Does what the key asks, and gives the key of the row to go to. */
  const follow = (key: string, row: TreeRow): string | undefined => {
    const opens = key === 'ArrowRight';
    if ((opens || key === 'ArrowLeft') && 'file' in row && row.isOpen !== opens) {
      setOpen(row.key, opens);
      return row.key;
    }
    const next = rows.at(rank + 1);
    const targets: Record<string, string | undefined> = {
      ArrowDown: (next ?? row).key,
      ArrowUp: rows[Math.max(rank - 1, 0)].key,
      ArrowRight: next?.parent === row.key ? next.key : row.key,
      ArrowLeft: row.parent ?? row.key,
      Home: rows[0].key,
      End: rows[rows.length - 1].key,
    };
    return targets[key];
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const target = active && !event.altKey && follow(event.key, active);
    if (!target) return;
    event.preventDefault();
    event.stopPropagation();
    wantsFocus.current = target !== active.key;
    setChosen(target);
  };

  const listRows = rows.map((row) => ({
    key: row.key,
    render() {
      const shared = { editor, isActive: row === active, activate: () => setChosen(row.key) };
      return 'part' in row ? (
        <PartItem {...shared} row={row} />
      ) : (
        <FileItem {...shared} row={row} toggle={() => setOpen(row.key, !row.isOpen)} />
      );
    },
  }));
  return (
    <div class="part-list" ref={holder} onKeyDown={onKeyDown}>
      <LongList rows={listRows} current={active?.key} usualHeight={ROW_HEIGHT} />
    </div>
  );
}
