// What the Review panel is told of the history's repairs.
import { gather, lengthOfMove } from '../../../edit/change.ts';
import { folderOf, relativePath } from '../../../femesh/deck/paths.ts';
import { distance, pointAt, type Vec3 } from '../../../geometry/vector.ts';
import {
  countOf,
  findRepair,
  fixesInEffect,
  withDependents,
  type RepairKey,
} from '../../../hammer/fixes.ts';
import {
  movementByFile,
  movementSince,
  moveLengths,
  type FileMovementSums,
  type PartMovement,
} from '../../../hammer/movement.ts';
import type { RedoWay } from '../../../hammer/redo-repair.ts';
import {
  describeRepair,
  partsByMove,
  type LeftFault,
  type RepairInfo,
} from '../../../hammer/repairs.ts';
import type { Workbench } from '../../../hammer/workbench.ts';

export interface ListedRepair extends RepairKey, Omit<RepairInfo, 'dependsOn'> {
  /** Its step's number in the history. */
  step: number;
  reverted: boolean;
  /** Set if it stands in the place of one that was redone that way. */
  redone: RedoWay | undefined;
}

export interface RepairList {
  /** The largest move first. One that was redone has given its place to the new one. */
  repairs: ListedRepair[];
  /** What the fixes in effect left, the earliest first. It may have been repaired since. */
  left: LeftFault[];
  /** How many fixes come from a journal that does not list their repairs. */
  unlisted: number;
}

export interface RepairDetails {
  /** Where it moved the most: x, y, z of some nodes as they stand. */
  points: Float64Array;
  /** The largest move of a node, from and to. */
  peak: [Vec3, Vec3];
  /** The ids of the parts that were at fault, the one that moved furthest first. */
  parts: number[];
  /** How many later repairs rely on it. */
  dependents: number;
  /** The furthest that one of its nodes is from where it was opened. */
  displacement: number;
}

/** Since the deck was opened, by any tool. Paths start from the main file's folder. */
export interface DeckMovement {
  movedNodes: number;
  largestMove: number;
  parts: PartMovement[];
  files: FileMovementSums[];
}

/** Nodes that moved less than this share of the largest move are its fringe, and need not be in view. */
const FRINGE = 0.5;

export function repairList({ history }: Workbench): RepairList {
  const fixes = fixesInEffect(history);
  const repairs = fixes.flatMap(({ step: { serial, operation, repairs }, number, takenBack }) =>
    (repairs ?? [])
      .filter(({ id }) => takenBack.get(id) !== 'redone')
      .map((repair): ListedRepair => {
        const { id, parts, at, depth, movedNodes, largestMove } = describeRepair(repair);
        const redone = operation.type === 'redo-repair' && id === 1 ? operation.way : undefined;
        const state = { step: number, reverted: takenBack.has(id), redone };
        return { serial, id, parts, at, depth, movedNodes, largestMove, ...state };
      }),
  );
  return {
    repairs: repairs.sort((p, q) => q.largestMove - p.largestMove),
    left: fixes.flatMap(({ step }) => step.unresolved ?? []),
    unlisted: fixes.filter(({ step }) => !step.repairs).length,
  };
}

export function repairDetails({ history, mesh, deck }: Workbench, key: RepairKey): RepairDetails {
  const fixes = fixesInEffect(history);
  const { fix, repair } = findRepair(fixes, key);
  const { positions } = deck.model;
  const { nodes, before, after } = repair.change;
  const moves = Float64Array.from(nodes, (_, k) => lengthOfMove(repair.change, k));
  const largest = moves.reduce((p, q) => Math.max(p, q), 0);
  const peak = moves.indexOf(largest);
  const main = nodes.filter((_, k) => moves[k] >= FRINGE * largest);
  const fromOpened = (node: number): number =>
    distance(pointAt(positions, node), pointAt(deck.opened, node));
  const stands = !fix.takenBack.has(key.id);
  return {
    points: gather(positions, main),
    peak: [pointAt(before, peak), pointAt(after, peak)],
    parts: partsByMove(mesh, repair),
    dependents: stands ? countOf(withDependents(fixes, key, mesh.nodeCount)) - 1 : 0,
    displacement: nodes.reduce((max, node) => Math.max(max, fromOpened(node)), 0),
  };
}

export function deckMovement(bench: Workbench): DeckMovement {
  const { deck } = bench;
  const lengths = moveLengths(deck.opened, deck.model.positions);
  let [movedNodes, largestMove] = [0, 0];
  for (let node = 0; node < lengths.length; node++) {
    if (lengths[node] > 0) movedNodes++;
    if (lengths[node] > largestMove) largestMove = lengths[node];
  }
  const folder = folderOf(deck.files[0].path);
  return {
    movedNodes,
    largestMove,
    parts: movementSince(bench, deck.opened).parts.sort((p, q) => q.largestMove - p.largestMove),
    files: movementByFile(deck, lengths).map((file) => ({
      ...file,
      path: relativePath(folder, file.path),
    })),
  };
}
