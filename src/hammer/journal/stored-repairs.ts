// The repairs of a fix, as its step stores them. The step has each node's last place already, so a
// repair holds coordinates only for the nodes that a later one moves again.
import * as v from 'valibot';
import { gather, scatter, type Change } from '../../edit/change.ts';
import { InputError } from '../../feedback/input-error.ts';
import { finite, point, wholeNumber } from '../../feedback/validation.ts';
import { LIMITS } from '../../femesh/limits.ts';
import type { MeshIndex } from '../../femesh/mesh-index.ts';
import type { Model } from '../../femesh/model.ts';
import type { Repair } from '../repairs.ts';
import { pack, unpack } from './packing.ts';

export interface StoredRepair extends Omit<Repair, 'id' | 'change'> {
  /** The ids of the nodes that it moved, packed. Those that a later repair moves come first. */
  nodes: string;
  /** Where it left those first ones, packed. */
  coordinates: string;
}

export const storedRepairsSchema = v.array(
  v.strictObject({
    parts: v.array(finite, 'must be a list of part ids'),
    at: point,
    depth: finite,
    dependsOn: v.array(wholeNumber(1, 2 ** 31), 'must be a list of ids'),
    nodes: v.string('must be text'),
    coordinates: v.string('must be text'),
  }),
  'must be a list of repairs',
);

export const unresolvedSchema = v.array(
  v.strictObject({
    contact: v.optional(finite),
    parts: v.strictTuple([finite, finite], 'must be two part ids'),
    at: point,
    code: v.string('must be text'),
    neededMove: v.optional(finite),
    reason: v.string('must be text'),
  }),
  'must be a list of faults',
);

export function storedRepairs({ nodeIds }: Model, repairs: Repair[]): StoredRepair[] {
  const lastMover = new Int32Array(nodeIds.length);
  for (const { id, change } of repairs) for (const node of change.nodes) lastMover[node] = id;
  return repairs.map(({ id, parts, at, depth, dependsOn, change: { nodes, after } }) => {
    const all = nodes.map((_, k) => k);
    const again = all.filter((k) => lastMover[nodes[k]] !== id);
    const order = [...again, ...all.filter((k) => lastMover[nodes[k]] === id)];
    return {
      parts,
      at,
      depth,
      dependsOn,
      nodes: pack(Float64Array.from(order, (k) => nodeIds[nodes[k]])),
      coordinates: pack(gather(after, again)),
    };
  });
}

/** The mesh must stand as before the step, whose change is `whole` and begins with `reverted`. */
export function restoredRepairs(
  mesh: MeshIndex,
  stored: StoredRepair[],
  whole: Change,
  reverted?: Change,
): Repair[] {
  const [places, end] = [mesh.model.positions.slice(), mesh.model.positions.slice()];
  scatter(end, whole.nodes, whole.after);
  if (reverted) scatter(places, reverted.nodes, reverted.after);
  const repairs = stored.map(({ parts, at, depth, dependsOn, ...packed }, index): Repair => {
    const [ids, coordinates] = [unpack(packed.nodes), unpack(packed.coordinates)];
    if (!ids || !coordinates) throw damaged();
    const nodes = Int32Array.from(ids, (id) => mesh.nodeWithId(id));
    const isSound =
      !nodes.includes(-1) &&
      coordinates.length % 3 === 0 &&
      coordinates.length <= 3 * nodes.length &&
      coordinates.every((value) => Math.abs(value) <= LIMITS.coordinate) &&
      dependsOn.every((earlier) => earlier <= index);
    if (!isSound) throw damaged();
    const change = { nodes, before: gather(places, nodes), after: gather(end, nodes) };
    change.after.set(coordinates);
    scatter(places, nodes, change.after);
    return { id: index + 1, parts, at, depth, dependsOn, change };
  });
  for (let at = 0; at < end.length; at++) if (places[at] !== end[at]) throw damaged();
  return repairs;
}

const damaged = (): InputError =>
  new InputError('Its "repairs" do not add up to its moves. Use a whole copy of the journal.');
