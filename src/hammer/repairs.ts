// The separate repairs of one fix, as the history keeps them and as a result lists them.
import type { FaultInfo } from '../contact/check-result.ts';
import type { FaultIndex } from '../contact/fault-index.ts';
import { largestMoveOf, lengthOfMove, type Change } from '../edit/change.ts';
import type { MeshIndex } from '../femesh/mesh-index.ts';
import type { Vec3 } from '../geometry/vector.ts';
import type { RepairOutcome } from '../repair/repair.ts';

/** The repair of one site. */
export interface RepairInfo {
  /** From 1, in the order in which the fix made them. */
  id: number;
  /** The ids of the parts that were at fault, in ascending order. */
  parts: number[];
  at: Vec3;
  /** How far the parts had to move against each other. */
  depth: number;
  movedNodes: number;
  largestMove: number;
  /** The ids of earlier repairs that moved nodes on which this one relies. */
  dependsOn: number[];
}

export interface Repair extends Omit<RepairInfo, 'movedNodes' | 'largestMove'> {
  /** From where the repairs before it had left the nodes. */
  change: Change;
}

/** What an operation itself moves. A fix also says which repairs that is made of. */
export interface OwnChange extends Change {
  repairs?: Repair[];
  /** Of a repair that is redone: what was taken back first. */
  reverted?: Change;
}

/** A group of faults that a fix left, as its step keeps it. */
export interface LeftFault extends Pick<FaultInfo, 'contact' | 'parts' | 'at'> {
  /** Any text, as a later release may know more codes. */
  code: string;
  neededMove?: number;
  reason: string;
}

export const leftFaultOf = ({
  contact,
  parts,
  at,
  code,
  neededMove,
  reason,
}: LeftFault): LeftFault => ({
  ...(contact !== undefined && { contact }),
  parts: [...parts],
  at: [...at],
  code,
  ...(neededMove !== undefined && { neededMove }),
  reason,
});

export function changeOfFix(
  { finder }: FaultIndex,
  { change, repairs }: RepairOutcome,
): Change & { repairs: Repair[] } {
  const idOf = (part: number): number => finder.mesh.model.parts[part].id;
  return {
    ...change,
    repairs: repairs.map((repair) => ({
      ...repair,
      parts: [...new Set(repair.parts.map(idOf))].sort((p, q) => p - q),
    })),
  };
}

export const describeRepair = ({
  id,
  parts,
  at,
  depth,
  change,
  dependsOn,
}: Repair): RepairInfo => ({
  id,
  parts: [...parts],
  at: [...at],
  depth,
  movedNodes: change.nodes.length,
  largestMove: largestMoveOf(change),
  dependsOn: [...dependsOn],
});

export const largestFirst = <T extends RepairInfo>(repairs: readonly T[]): T[] =>
  repairs.toSorted((p, q) => q.largestMove - p.largestMove);

/** The ids of the parts that were at fault, by how far the repair moved each: the furthest first. */
export function partsByMove({ membership, model }: MeshIndex, { parts, change }: Repair): number[] {
  const largest = new Map<number, number>();
  change.nodes.forEach((node, k) => {
    for (const part of membership.partsOf(node)) {
      const { id } = model.parts[part];
      largest.set(id, Math.max(largest.get(id) ?? 0, lengthOfMove(change, k)));
    }
  });
  return parts.toSorted((p, q) => (largest.get(q) ?? 0) - (largest.get(p) ?? 0));
}
