// Where the nodes go if some repairs are left out, and every other move is kept.
import { ChangeBuilder, type Change } from '../edit/change.ts';
import { intList, realList } from '../geometry/typed-list.ts';
import type { Fix, RepairChoice } from './fixes.ts';
import type { Repair } from './repairs.ts';

/** `editedSince` counts the nodes that something other than their fix has moved since. */
export function changeWithout(
  fixes: Fix[],
  choice: RepairChoice,
  positions: Float64Array,
): { change: Change; editedSince: number } {
  const places = positions.slice();
  const [moved, edited] = [new Set<number>(), new Set<number>()];
  // The latest first, so that each fix finds its nodes exactly where it left them.
  for (let rank = fixes.length - 1; rank >= 0; rank--) {
    if (choice[rank].size === 0) continue;
    const { repairs = [] } = fixes[rank].step;
    const gone = new Set(fixes[rank].takenBack.keys());
    const { nodes, slots, start } = nodesOf(repairs, choice[rank], positions.length / 3);
    const was = placesWithout(repairs, gone, slots, start);
    const will = placesWithout(repairs, new Set([...gone, ...choice[rank]]), slots, start);
    nodes.forEach((node, k) => {
      moved.add(node);
      for (let axis = 0; axis < 3; axis++) {
        const [at, slot] = [3 * node + axis, 3 * k + axis];
        if (places[at] !== was[slot]) edited.add(node);
        places[at] = carried(places[at], was[slot], will[slot]);
      }
    });
  }
  const change = new ChangeBuilder(positions);
  for (const node of moved)
    change.moveTo(node, places[3 * node], places[3 * node + 1], places[3 * node + 2]);
  return { change: change.finish(), editedSince: edited.size };
}

/** A coordinate after the move from one value to another: exact, if it starts from the first. */
const carried = (value: number, from: number, to: number): number =>
  value === from ? to : value + (to - from);

/** The nodes of the chosen repairs, each one's index among them or -1, and their places before the fix. */
function nodesOf(
  repairs: Repair[],
  chosen: Set<number>,
  nodeCount: number,
): { nodes: Int32Array; slots: Int32Array; start: Float64Array } {
  const isChosen = new Uint8Array(nodeCount);
  for (const id of chosen) for (const node of repairs[id - 1].change.nodes) isChosen[node] = 1;
  const slots = new Int32Array(nodeCount).fill(-1);
  const [nodes, start] = [intList(), realList()];
  let count = 0;
  for (const { change } of repairs) {
    change.nodes.forEach((node, k) => {
      if (!isChosen[node] || slots[node] >= 0) return;
      slots[node] = count++;
      nodes.push(node);
      for (let axis = 0; axis < 3; axis++) start.push(change.before[3 * k + axis]);
    });
  }
  return { nodes: nodes.view(), slots, start: start.view() };
}

/** It starts from before the fix each time, so that no rounding builds up over several reverts. */
function placesWithout(
  repairs: Repair[],
  leftOut: Set<number>,
  slots: Int32Array,
  start: Float64Array,
): Float64Array {
  const places = start.slice();
  for (const { id, change } of repairs) {
    if (leftOut.has(id)) continue;
    const { nodes, before, after } = change;
    for (let k = 0; k < nodes.length; k++) {
      if (slots[nodes[k]] < 0) continue;
      for (let axis = 0, at = 3 * slots[nodes[k]]; axis < 3; axis++, at++)
        places[at] = carried(places[at], before[3 * k + axis], after[3 * k + axis]);
    }
  }
  return places;
}
