import type { JSX } from 'preact';
import { counted, signedPercent, whole } from '../../../feedback/number-text.ts';
import type { FileMovementSums } from '../../../hammer/movement.ts';
import type { Editor } from '../../editor/editor.ts';
import { partLabel } from '../../editor/part-states.ts';
import type { App } from '../app.ts';
import { LongList, type ListRow } from '../controls/long-list.tsx';

type Sums = Omit<FileMovementSums, 'path'>;

export function PartMovementList({ app }: { app: App }): JSX.Element {
  const { editor, review } = app;
  const current = review.part.value?.id;
  const labels = new Map(editor.deck.value?.info.parts.map((part) => [part.id, partLabel(part)]));
  const rows = (review.movement.value?.parts ?? []).map((part): ListRow => {
    const name = labels.get(part.id) ?? 'No part';
    const area = signedPercent(part.areaChange);
    return {
      key: part.id,
      render: () => (
        <li class={part.id === current ? 'sums current' : 'sums'}>
          <button
            type="button"
            class="entry"
            title={`${name}\n${MEANING}\nClick to see it alone, coloured by displacement`}
            onClick={() => review.visitPart(part)}
          >
            <SumsOf editor={editor} name={name} sums={part} area={area === '0%' ? '' : area} />
          </button>
        </li>
      ),
    };
  });
  return <LongList rows={rows} current={current} />;
}

export function FileMovementList({ app: { editor, review } }: { app: App }): JSX.Element {
  const files = review.movement.value?.files ?? [];
  const rows = files.map((file): ListRow => ({
    key: file.path,
    render: () => (
      <li class="sums">
        <div class="entry" title={`${file.path}\n${MEANING}`}>
          <SumsOf editor={editor} name={file.path} sums={file} />
        </div>
      </li>
    ),
  }));
  const rest = (editor.deck.value?.info.files.length ?? 0) - files.length;
  if (review.movement.value && rest > 0) {
    const text = `No node has moved in ${whole(rest)} other ${rest === 1 ? 'file' : 'files'}.`;
    rows.push({ key: 0, render: () => <li class="empty">{text}</li> });
  }
  return <LongList rows={rows} current={undefined} />;
}

const MEANING = 'The largest move, the nodes that moved, and the sum of their moves';

interface SumsProps {
  editor: Editor;
  name: string;
  sums: Sums;
  /** The change of area. */
  area?: string;
}

function SumsOf({ editor, name, sums, area }: SumsProps): JSX.Element {
  return (
    <>
      <span class="kind">{name}</span>
      <span class="size">{editor.lengthText(sums.largestMove)}</span>
      <span class="names">
        <span>{counted(sums.movedNodes, 'node')}</span>
        <span>sum {editor.lengthText(sums.totalMove)}</span>
        {area && <span>area {area}</span>}
      </span>
    </>
  );
}
