import { ChangeBuilder } from '../../src/edit/change.ts';
import { plate, sheetDeck } from './sheets.ts';

/** A fix whose repairs lift the listed nodes. Each relies on the one before, if they share a node. */
export function commitRepairs(bench, lifts) {
  const { positions } = bench.deck.model;
  const places = positions.slice();
  const repairs = lifts.map(([ids, by], k) => {
    const builder = new ChangeBuilder(places);
    for (const id of ids) builder.moveBy(bench.mesh.nodeWithId(id), 0, 0, by);
    const change = builder.finish();
    change.nodes.forEach((node, at) => (places[3 * node + 2] = change.after[3 * at + 2]));
    const dependsOn = lifts[k - 1]?.[0].some((id) => ids.includes(id)) ? [k] : [];
    return { id: k + 1, parts: [1], at: [0, 0, 0], depth: 1, dependsOn, change };
  });
  const whole = new ChangeBuilder(positions);
  for (let node = 0; node < bench.mesh.nodeCount; node++)
    whole.moveTo(node, ...places.subarray(3 * node, 3 * node + 3));
  bench.commit({ type: 'repair' }, { ...whole.finish(), repairs });
}

const dent = (x, y, depth) => depth * Math.exp(-(x * x + y * y) / 200);
/** A small plate, tilted so that one edge dips 1 mm under the floor and the other stands 2 mm over it. */
const tab = (u, v) => [-95 + 30 * u, 65 + 30 * v, -1 + 3 * u];
const post = (u, v) => [63 + 30 * u, -83, -60 + 120 * v];

/**
 * A floor (part 1) with three faults. A tab (2) crosses it and can go to either side, a lid (3)
 * comes 0.3 mm too close, and a post (4) stands so far through it that no repair may clear it.
 */
export const THREE_FAULTS = sheetDeck([
  plate(270, 18, 0, { name: 'floor' }),
  { cells: [4, 4], at: tab, name: 'tab' },
  {
    cells: [6, 6],
    at: (u, v) => [50 + 60 * u, 50 + 60 * v, 1.5 - dent(60 * u - 30, 60 * v - 30, 0.8)],
    name: 'lid',
  },
  { cells: [3, 12], at: post, name: 'post' },
]);
