import { intList, realList } from '../geometry/typed-list.ts';

/** What every operation yields: the nodes that move, with their old and new x, y, z. */
export interface Change {
  nodes: Int32Array;
  before: Float64Array;
  after: Float64Array;
}

export const reversed = ({ nodes, before, after }: Change): Change => ({
  nodes,
  before: after,
  after: before,
});

export function largestMoveOf({ before, after }: Change): number {
  let largest = 0;
  for (let at = 0; at < before.length; at += 3) {
    const x = after[at] - before[at];
    const y = after[at + 1] - before[at + 1];
    const z = after[at + 2] - before[at + 2];
    largest = Math.max(largest, x * x + y * y + z * z);
  }
  return Math.sqrt(largest);
}

/** Of the change's node at that index. */
export const lengthOfMove = ({ before, after }: Change, k: number): number =>
  Math.hypot(
    after[3 * k] - before[3 * k],
    after[3 * k + 1] - before[3 * k + 1],
    after[3 * k + 2] - before[3 * k + 2],
  );

/** The sum, over the nodes that both move, of the dot product of their two moves. */
export function dotOfMoves(p: Change, q: Change): number {
  const inQ = new Map(Array.from(q.nodes, (node, k) => [node, k]));
  let sum = 0;
  p.nodes.forEach((node, i) => {
    const j = inQ.get(node);
    if (j === undefined) return;
    for (let axis = 0; axis < 3; axis++) {
      const [a, b] = [3 * i + axis, 3 * j + axis];
      sum += (p.after[a] - p.before[a]) * (q.after[b] - q.before[b]);
    }
  });
  return sum;
}

/** What some changes do in all, one after another. Nodes that end where they began are left out. */
export function chained(changes: readonly Change[]): Change {
  const slots = new Map<number, number>();
  const [from, to] = [realList(), realList()];
  for (const { nodes, before, after } of changes) {
    nodes.forEach((node, k) => {
      let slot = slots.get(node);
      if (slot === undefined) {
        slots.set(node, (slot = slots.size));
        for (let axis = 0; axis < 3; axis++) from.push(before[3 * k + axis]);
        to.extend(3);
      }
      for (let axis = 0; axis < 3; axis++) to.items[3 * slot + axis] = after[3 * k + axis];
    });
  }
  // Its "nodes" are the slots.
  const net = new ChangeBuilder(from.view());
  for (let at = 0; at < 3 * slots.size; at += 3)
    net.moveTo(at / 3, to.items[at], to.items[at + 1], to.items[at + 2]);
  const [change, nodes] = [net.finish(), [...slots.keys()]];
  return { ...change, nodes: change.nodes.map((slot) => nodes[slot]) };
}

/** Gathers a change from where nodes should go. Those that are there already are left out. */
export class ChangeBuilder {
  private readonly positions: Float64Array;
  private readonly nodes = intList();
  private readonly targets = realList();

  constructor(positions: Float64Array) {
    this.positions = positions;
  }

  /** Call it at most once for each node. */
  moveTo(node: number, x: number, y: number, z: number): void {
    const { positions } = this;
    const from = 3 * node;
    if (x === positions[from] && y === positions[from + 1] && z === positions[from + 2]) return;
    this.nodes.push(node);
    const at = this.targets.extend(3);
    this.targets.items[at] = x;
    this.targets.items[at + 1] = y;
    this.targets.items[at + 2] = z;
  }

  moveBy(node: number, x: number, y: number, z: number): void {
    const { positions } = this;
    const from = 3 * node;
    this.moveTo(node, positions[from] + x, positions[from + 1] + y, positions[from + 2] + z);
  }

  finish(): Change {
    const nodes = this.nodes.copy();
    return { nodes, before: gather(this.positions, nodes), after: this.targets.copy() };
  }
}

/** The x, y, z of the listed nodes. */
export function gather(positions: Float64Array, nodes: Int32Array): Float64Array {
  const gathered = new Float64Array(3 * nodes.length);
  for (let k = 0; k < nodes.length; k++) {
    for (let axis = 0; axis < 3; axis++) gathered[3 * k + axis] = positions[3 * nodes[k] + axis];
  }
  return gathered;
}

/** Writes the x, y, z of the listed nodes. */
export function scatter(positions: Float64Array, nodes: Int32Array, values: Float64Array): void {
  for (let k = 0; k < nodes.length; k++) {
    for (let axis = 0; axis < 3; axis++) positions[3 * nodes[k] + axis] = values[3 * k + axis];
  }
}
