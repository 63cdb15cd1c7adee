// The rows of the parts list: the deck's files as they include each other, each with its parts.
import { partLabel, type PartState } from '../editor/part-states.ts';
import { filesUnder, type FileBranch } from '../worker/files/file-tree.ts';

interface Row {
  key: string;
  /** 0 at the top. */
  level: number;
  /** The key of its file's row. */
  parent: string | undefined;
}

export interface PartRow extends Row {
  part: PartState;
}

export interface FileRow extends Row {
  file: FileBranch;
  isOpen: boolean;
  /** Of the file and all that it includes. */
  fileNames: string[];
  parts: PartState[];
}

export type TreeRow = PartRow | FileRow;

/** With more parts than this, the includes start folded, so that the list shows all files at first. */
const MAX_UNFOLDED_PARTS = 20;

interface Options {
  /** In lower case. A file that has it in its name is listed whole. */
  search: string;
  /** By key, the files that the user has opened (true) or folded. */
  opened: ReadonlyMap<string, boolean>;
}

/** A part is listed under every file that has elements of it. A deck of one file has no file rows. */
export function treeRows(
  root: FileBranch | undefined,
  parts: PartState[],
  { search, opened }: Options,
): TreeRow[] {
  const sorted = parts.toSorted((a, b) => a.id - b.id);
  const matches = (text: string): boolean => text.toLowerCase().includes(search);
  const partRows = (own: PartState[], all: boolean, level: number, parent?: string): PartRow[] =>
    own
      .filter((part) => all || matches(partLabel(part)))
      .map((part) => ({ key: `${part.id} in ${parent}`, level, parent, part }));
  if (!root?.includes.length) return partRows(sorted, false, 0);

  const byId = new Map(parts.map((part) => [part.id, part]));
  const inIncludes = new Set(root.includes.flatMap(filesUnder).flatMap(({ partIds }) => partIds));
  const inMain = new Set(root.partIds);
  // Parts without elements are in no file.
  const ofMain = sorted.filter(({ id }) => inMain.has(id) || !inIncludes.has(id));
  const ownParts = (file: FileBranch): PartState[] =>
    file === root ? ofMain : file.partIds.flatMap((id) => byId.get(id) ?? []);

  const rowsOf = (file: FileBranch, all: boolean, level: number, parent?: string): TreeRow[] => {
    const key = `file ${file.name}`;
    // The main file's name would find every part.
    all ||= level > 0 && matches(file.name);
    const startsOpen = level === 0 || parts.length <= MAX_UNFOLDED_PARTS;
    const isOpen = opened.get(key) ?? (search !== '' || startsOpen);
    const below = [
      ...file.includes.flatMap((include) => rowsOf(include, all, level + 1, key)),
      ...partRows(ownParts(file), all, level + 1, key),
    ];
    if (!all && below.length === 0) return [];
    const files = filesUnder(file);
    const fileNames = files.map(({ name }) => name);
    const held = [...new Set(files.flatMap(ownParts))];
    return [{ key, level, parent, file, isOpen, fileNames, parts: held }, ...(isOpen ? below : [])];
  };
  return rowsOf(root, search === '', 0);
}
