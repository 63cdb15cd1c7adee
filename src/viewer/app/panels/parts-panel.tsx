import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { counted } from '../../../feedback/number-text.ts';
import type { Editor } from '../../editor/editor.ts';
import { Button } from '../controls/button.tsx';
import { Panel } from '../controls/containers.tsx';
import { treeRows } from '../part-tree.ts';
import { PartList } from './part-list.tsx';

const AS_THEY_START: ReadonlyMap<string, boolean> = new Map();

export function PartsPanel({ editor }: { editor: Editor }): JSX.Element {
  const { parts, deck } = editor;
  const text = useSignal('');
  // A search opens every file with a match, and leaves the folds of the whole list as they were.
  const [ofAll, ofSearch] = [useSignal(AS_THEY_START), useSignal(AS_THEY_START)];
  useLayoutEffect(() => {
    text.value = '';
    ofAll.value = AS_THEY_START;
  }, [editor.opened.value]);
  const search = text.value.trim().toLowerCase();
  const opened = search ? ofSearch : ofAll;
  const rowsWith = (folds: typeof AS_THEY_START): ReturnType<typeof treeRows> =>
    treeRows(deck.value?.fileTree, parts.all.value, { search, opened: folds });
  const rows = rowsWith(opened.value);
  const selected = parts.selectedIds.value;
  const found = (): number[] =>
    rowsWith(AS_THEY_START).flatMap((row) => ('part' in row ? row.part.id : []));
  const tools = (
    <>
      <Button
        label="Show only the selected parts, or those found"
        kind="quiet"
        disabled={selected.length === 0 && (!search || rows.length === 0)}
        run={() => parts.isolate(selected.length > 0 ? selected : found())}
      >
        Isolate
      </Button>
      <Button
        label="Show only the selected parts, and those that touch them or are joined to them"
        kind="quiet"
        disabled={selected.length === 0}
        run={() => showNeighbours(editor)}
      >
        Neighbours
      </Button>
      <Button
        label="Show every part, opaque"
        kind="quiet"
        run={() => parts.change(() => ({ hidden: false, seeThrough: false }))}
      >
        Show all
      </Button>
    </>
  );
  return (
    <Panel title="Parts" name="parts" tools={tools}>
      <input
        type="search"
        placeholder="Search by name or id"
        title="Search the parts"
        aria-label="Search the parts"
        value={text.value}
        onInput={({ currentTarget }) => {
          text.value = currentTarget.value;
          ofSearch.value = AS_THEY_START;
        }}
      />
      {rows.length === 0 && search && <p class="note no-match">No part matches. Try its id.</p>}
      <PartList
        editor={editor}
        rows={rows}
        setOpen={(key, isOpen) => (opened.value = new Map(opened.value).set(key, isOpen))}
      />
    </Panel>
  );
}

async function showNeighbours(editor: Editor): Promise<void> {
  const ids = editor.parts.selectedIds.value;
  const options = editor.faults.settings.check.value;
  editor.showMessage('Searching for neighbours…');
  const neighbours = await editor.ask(({ find }) => find.neighbours(ids, options));
  if (!neighbours) return;
  editor.parts.isolate([...ids, ...neighbours]);
  const subject = ids.length === 1 ? `Part ${ids[0]} has` : `These ${ids.length} parts have`;
  editor.showMessage(`${subject} ${counted(neighbours.length, 'neighbour')}.`);
}
