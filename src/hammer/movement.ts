// What has moved between two shapes of a deck, added up by part and by file.
import type { Deck } from '../femesh/deck/deck.ts';
import { shellArea } from '../femesh/face-geometry.ts';
import type { IndexedDeck } from '../femesh/indexed-deck.ts';
import type { Model } from '../femesh/model.ts';

export interface PartMovement {
  id: number;
  /** A node that several parts share counts in each. */
  movedNodes: number;
  largestMove: number;
  /** The sum over its nodes. */
  totalMove: number;
  /** Of its shells, as a share: 0.004 is 0.4% more. It is 0 for a part without shells. */
  areaChange: number;
}

export interface FileMovement {
  /** As `info` gives it. */
  path: string;
  /** Of those that are written in it. */
  movedNodes: number;
}

export interface Movement {
  /** The sum over all nodes of how far each moved. */
  totalMove: number;
  /** Those that moved, by falling `totalMove`. */
  parts: PartMovement[];
  /** Those that changed, by falling `movedNodes`. */
  files: FileMovement[];
}

/** How far each node is from where it was. */
export function moveLengths(earlier: Float64Array, positions: Float64Array): Float64Array {
  const lengths = new Float64Array(positions.length / 3);
  for (let node = 0, at = 0; at < positions.length; node++, at += 3) {
    const x = positions[at] - earlier[at];
    const y = positions[at + 1] - earlier[at + 1];
    const z = positions[at + 2] - earlier[at + 2];
    lengths[node] = Math.sqrt(x * x + y * y + z * z);
  }
  return lengths;
}

/** From the earlier positions of all nodes to the mesh as it stands. */
export function movementSince({ deck, mesh }: IndexedDeck, earlier: Float64Array): Movement {
  const { model } = deck;
  const lengths = moveLengths(earlier, model.positions);
  const parts = model.parts.map(({ id }) => ({ id, movedNodes: 0, largestMove: 0, totalMove: 0 }));
  let totalMove = 0;
  for (let node = 0; node < lengths.length; node++) {
    const move = lengths[node];
    if (move === 0) continue;
    totalMove += move;
    for (const index of mesh.membership.partsOf(node)) {
      const part = parts[index];
      part.movedNodes++;
      part.totalMove += move;
      if (move > part.largestMove) part.largestMove = move;
    }
  }

  const hasMoved = Uint8Array.from(parts, ({ movedNodes }) => Math.sign(movedNodes));
  const [was, is] = [earlier, model.positions].map((at) => partAreas(model, at, hasMoved));
  return {
    totalMove,
    parts: parts
      .map((part, k) => ({ ...part, areaChange: was[k] > 0 ? is[k] / was[k] - 1 : 0 }))
      .filter(({ movedNodes }) => movedNodes > 0)
      .sort((p, q) => q.totalMove - p.totalMove),
    files: movementByFile(deck, lengths).map(({ path, movedNodes }) => ({ path, movedNodes })),
  };
}

export type FileMovementSums = FileMovement & Pick<PartMovement, 'largestMove' | 'totalMove'>;

/** By falling `movedNodes`. A node that two files define counts in each, as saving changes both. */
export function movementByFile({ entries }: Deck, lengths: Float64Array): FileMovementSums[] {
  const { origins, originOf, duplicates } = entries;
  const byPath = new Map<string, FileMovementSums>();
  const ofOrigin = origins.map(({ file: { path } }) => {
    const file = byPath.get(path) ?? { path, movedNodes: 0, largestMove: 0, totalMove: 0 };
    byPath.set(path, file);
    return file;
  });
  const count = (file: FileMovementSums, move: number): void => {
    if (move === 0) return;
    file.movedNodes++;
    file.totalMove += move;
    if (move > file.largestMove) file.largestMove = move;
  };
  for (let node = 0; node < lengths.length; node++) count(ofOrigin[originOf[node]], lengths[node]);
  for (const [node, again] of duplicates) {
    for (const file of new Set(again.map(({ origin }) => ofOrigin[origin])))
      if (file !== ofOrigin[originOf[node]]) count(file, lengths[node]);
  }
  return [...byPath.values()]
    .filter(({ movedNodes }) => movedNodes > 0)
    .sort((p, q) => q.movedNodes - p.movedNodes);
}

function partAreas({ shells }: Model, positions: Float64Array, wanted: Uint8Array): Float64Array {
  const areas = new Float64Array(wanted.length);
  for (let shell = 0; shell < shells.count; shell++) {
    const part = shells.parts[shell];
    if (wanted[part]) areas[part] += shellArea(positions, shells.nodes, shell);
  }
  return areas;
}
