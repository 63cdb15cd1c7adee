import type { JSX } from 'preact';
import { counted } from '../../../feedback/number-text.ts';
import { baseName } from '../../../femesh/deck/paths.ts';
import type { Editor } from '../../editor/editor.ts';
import { partLabel } from '../../editor/part-states.ts';
import { Button, type ButtonProps } from '../controls/button.tsx';
import { Icon } from '../controls/icon.tsx';
import type { FileRow, PartRow } from '../part-tree.ts';

/** Deeper levels stand in no further, to leave room for the names. */
const MAX_INDENTS = 6;

interface ItemProps<Row> {
  editor: Editor;
  row: Row;
  /** It is the one row that Tab stops at. */
  isActive: boolean;
  activate: () => void;
}

export function PartItem({ editor, row, isActive, activate }: ItemProps<PartRow>): JSX.Element {
  const { parts, locks } = editor;
  const { index, id, name, colour, hidden, seeThrough, locked, selected, rigid } = row.part;
  const label = partLabel(row.part);
  const lockingFile = locks.filesByPart.value.get(id);
  const tabIndex = isActive ? 0 : -1;
  const common = { kind: 'quiet', tabIndex } as const;
  return (
    <li
      class={`${selected ? 'current' : ''} ${hidden ? 'dim' : ''}`}
      {...placeOf(row)}
      onFocusIn={activate}
    >
      <input
        type="color"
        title={`Colour of ${label}`}
        aria-label={`Colour of ${label}`}
        tabIndex={tabIndex}
        value={colour}
        onInput={({ currentTarget }) => parts.set(index, { colour: currentTarget.value })}
      />
      <button
        type="button"
        class="name"
        title={`${label}${rigid ? ' (rigid)' : ''}\nClick to select, Ctrl+click to add, double-click to isolate\nPrevious row (↑), next row (↓)`}
        aria-pressed={selected}
        tabIndex={tabIndex}
        onClick={(event) => parts.select(index, event.ctrlKey || event.metaKey)}
        onDblClick={() => parts.isolate([id])}
      >
        <span class="id">{id}</span> {name}
      </button>
      <Button
        {...common}
        label={`See through ${label}`}
        icon="seeThrough"
        pressed={seeThrough}
        run={() => parts.set(index, { seeThrough: !seeThrough })}
      />
      <Button
        {...common}
        label={`Isolate ${label}`}
        icon="isolate"
        run={() => parts.isolate([id])}
      />
      <Button
        {...common}
        {...lockSwitch(label, locked || lockingFile !== undefined)}
        {...(lockingFile && { label: `${label} is locked with ${lockingFile}`, disabled: true })}
        run={() => parts.set(index, { locked: !locked })}
      />
      <Button
        {...common}
        {...hideSwitch(label, hidden)}
        run={() => parts.set(index, { hidden: !hidden })}
      />
    </li>
  );
}

/** Its switches take in all that the file includes. */
export function FileItem(props: ItemProps<FileRow> & { toggle: () => void }): JSX.Element {
  const { editor, row, isActive, activate, toggle } = props;
  const { parts, locks } = editor;
  const { name } = row.file;
  const ids = row.parts.map(({ id }) => id);
  const lockedNames = new Set(locks.fileNames.value);
  const locked = stateOf(row.fileNames.map((each) => lockedNames.has(each)));
  const hidden = stateOf(row.parts.map((part) => part.hidden));
  const holdsSelected = !row.isOpen && row.parts.some(({ selected }) => selected);
  const tabIndex = isActive ? 0 : -1;
  const common = { kind: 'quiet', tabIndex } as const;
  const holds = ids.length > 0 ? counted(ids.length, 'part') : 'Nodes only';
  return (
    <li
      class={`file ${holdsSelected ? 'current' : ''} ${hidden === true ? 'dim' : ''}`}
      {...placeOf(row)}
      onFocusIn={activate}
    >
      <button
        type="button"
        class="name"
        title={`${name}\n${holds}\nClick to ${row.isOpen ? 'fold (←)' : 'unfold (→)'}`}
        aria-expanded={row.isOpen}
        tabIndex={tabIndex}
        onClick={toggle}
      >
        <Icon name={row.isOpen ? 'next' : 'folded'} />
        {baseName(name)}
      </button>
      <Button
        {...common}
        label={`Isolate ${name}`}
        icon="isolate"
        disabled={ids.length === 0}
        run={() => parts.isolate(ids)}
      />
      <Button
        {...common}
        {...lockSwitch(name, locked)}
        run={() => locks.setFiles(row.fileNames, locked !== true)}
      />
      <Button
        {...common}
        {...hideSwitch(name, hidden)}
        disabled={ids.length === 0}
        run={() => parts.setHidden(ids, hidden !== true)}
      />
    </li>
  );
}

type State = boolean | 'mixed';
type Switch = Pick<ButtonProps, 'label' | 'icon' | 'pressed'>;

const stateOf = (flags: boolean[]): State =>
  flags.includes(true) && (flags.includes(false) ? 'mixed' : true);

const lockSwitch = (name: string, pressed: State): Switch => ({
  label: `Lock ${name}`,
  icon: pressed === true ? 'locked' : 'unlocked',
  pressed,
});

const hideSwitch = (name: string, pressed: State): Switch => ({
  label: `Hide ${name}`,
  icon: pressed === true ? 'hidden' : 'shown',
  pressed,
});

const placeOf = ({ level }: PartRow | FileRow): { 'aria-level': number; style: string } => ({
  'aria-level': level + 1,
  style: `--indents: ${Math.min(level, MAX_INDENTS)}`,
});
