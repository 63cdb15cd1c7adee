// Which of a deck's files holds which nodes and parts.
import { InputError } from '../../feedback/input-error.ts';
import type { Model } from '../model.ts';
import type { NodeEntries } from './deck.ts';
import { baseName, folderOf, relativePath } from './paths.ts';
import type { SourceFile } from './source-file.ts';

/** One file of a deck. */
export interface DeckFile {
  /** Relative to the main file's folder. */
  name: string;
  /** The index of the first file that includes it; -1 if none does. */
  parent: number;
  /** The indices of the parts that have elements in it. */
  parts: number[];
  /** The origins of the nodes that are written in it. */
  origins: number[];
  /** The nodes that it defines again. */
  duplicates: number[];
}

export interface DeckFiles {
  /** The main file comes first. */
  files: DeckFile[];
  originOf: NodeEntries['originOf'];
}

// Kept beside the model, which is plain data, under an array that all its copies share.
const declared = new WeakMap<Model['nodeIds'], DeckFiles>();

export function declareFiles(
  model: Model,
  sources: SourceFile[],
  { origins, originOf, duplicates }: NodeEntries,
  partsIn: (file: SourceFile) => number[],
): void {
  const folder = folderOf(sources[0].path);
  const files = new Map<SourceFile, DeckFile>();
  for (const file of sources)
    files.set(file, {
      name: relativePath(folder, file.path),
      parent: file.includedBy ? sources.indexOf(file.includedBy) : -1,
      parts: partsIn(file),
      origins: [],
      duplicates: [],
    });
  origins.forEach(({ file }, origin) => files.get(file)?.origins.push(origin));
  for (const [node, entries] of duplicates) {
    for (const { origin } of entries) files.get(origins[origin].file)?.duplicates.push(node);
  }
  declared.set(model.nodeIds, { files: [...files.values()], originOf });
}

/** A generated mesh has none. */
export const filesOf = (model: Model): DeckFiles =>
  declared.get(model.nodeIds) ?? { files: [], originOf: new Int32Array(0) };

const WILDCARDS: Record<string, string | undefined> = {
  '**/': '(?:.*/)?',
  '**': '.*',
  '*': '[^/]*',
  '?': '[^/]',
};

/** The files whose path or bare name fits the glob. After `./` only the path counts. */
export function filesMatching(model: Model, pattern: string): DeckFile[] {
  const source = pattern
    .replaceAll('\\', '/')
    .replace(/\*{3,}/g, '**')
    .replace(/\*\*\/?|[*?.+^${}()|[\]]/g, (mark) => WILDCARDS[mark] ?? `\\${mark}`);
  const glob = new RegExp(`^${source}$`);
  const formsOf = (name: string): string[] =>
    /^\.[\\/]/.test(pattern) ? [`./${name}`] : [name, baseName(name)];
  return filesOf(model).files.filter(({ name }) => formsOf(name).some((form) => glob.test(form)));
}

/** As `filesMatching`, but a pattern that fits no file is an error. */
export function requireFiles(model: Model, pattern: string): DeckFile[] {
  const found = filesMatching(model, pattern);
  if (found.length > 0) return found;
  const names = filesOf(model).files.map(({ name }) => name);
  throw new InputError(
    `No file of the deck matches "${pattern}". Its files are: ${names.join(', ') || 'none'}.`,
  );
}
