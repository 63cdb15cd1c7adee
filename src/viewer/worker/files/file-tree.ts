import { filesOf } from '../../../femesh/deck/deck-files.ts';
import type { Model } from '../../../femesh/model.ts';

/** A file of the deck, with those of its includes that lead to nodes or elements. */
export interface FileBranch {
  /** Its path from the deck's folder. */
  name: string;
  /** Of the parts that have elements in it, rising. */
  partIds: number[];
  includes: FileBranch[];
}

/** A file that is included twice stands under the first file that includes it. */
export function fileTreeOf(model: Model): FileBranch | undefined {
  const { files } = filesOf(model);
  const branches = files.map(({ name, parts }): FileBranch => ({
    name,
    partIds: [...new Set(parts)].map((part) => model.parts[part].id).sort((a, b) => a - b),
    includes: [],
  }));
  const isListed = new Set([0]);
  files.forEach(({ parts, origins }, file) => {
    if (parts.length + origins.length === 0) return;
    while (!isListed.has(file)) {
      const parent = Math.max(files[file].parent, 0);
      isListed.add(file);
      branches[parent].includes.push(branches[file]);
      file = parent;
    }
  });
  return branches.at(0);
}

/** The file and all that it includes, at any depth. */
export const filesUnder = (branch: FileBranch): FileBranch[] => [
  branch,
  ...branch.includes.flatMap(filesUnder),
];
