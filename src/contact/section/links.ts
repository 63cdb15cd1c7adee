import { connectionsOf } from '../../femesh/connections/connections.ts';
import { centreOfNodes } from '../../femesh/connections/nuggets.ts';
import { isMarkedWeld } from '../../femesh/connections/roles.ts';
import { hasTies, tiedNodesOf } from '../../femesh/contacts/tied-nodes.ts';
import type { MeshIndex } from '../../femesh/mesh-index.ts';
import { heightOver, projectedOn, type Plane } from '../../geometry/plane.ts';
import { along, pointAt, type Vec3 } from '../../geometry/vector.ts';

/** Something that joins parts near the plane, projected onto it. */
export interface Link {
  /** A tie runs from its node to that node's place on the main face. */
  kind: 'weld' | 'beam' | 'tie';
  from: Vec3;
  to: Vec3;
}

/** Those whose middle is within `reach` of the plane. They are drawn whichever parts are shown. */
export function linksNear(mesh: MeshIndex, plane: Plane, reach: number): Link[] {
  const { model } = mesh;
  const { positions } = model;
  const links: Link[] = [];
  const isNear = (a: number, b: number): boolean =>
    Math.abs(heightOver(plane, positions, 3 * a) + heightOver(plane, positions, 3 * b)) <=
    2 * reach;
  const add = (kind: Link['kind'], from: Vec3, to: Vec3): void =>
    void links.push({ kind, from: projectedOn(plane, from), to: projectedOn(plane, to) });

  for (const list of [model.welds, model.beams, model.springs]) {
    for (let link = 0; link < list.count; link++) {
      const a = list.nodes[2 * link];
      const b = list.nodes[2 * link + 1];
      if (!isNear(a, b)) continue;
      const kind = isMarkedWeld(model, list, link) ? 'weld' : 'beam';
      add(kind, pointAt(positions, a), pointAt(positions, b));
    }
  }
  for (const { layers } of connectionsOf(mesh).nuggets) {
    const last = layers[layers.length - 1];
    if (isNear(layers[0][0], last[2]))
      add('weld', centreOfNodes(mesh, layers[0]), centreOfNodes(mesh, last));
  }
  const tied = hasTies(model) ? tiedNodesOf(mesh) : undefined;
  tied?.nodes.forEach((node, bond) => {
    const foot = isNear(node, node) && tied.leadersOf(bond);
    if (!foot) return;
    const onFace = foot.leaders.reduce<Vec3>(
      (sum, leader, k) => along(sum, pointAt(positions, leader), foot.weights[k]),
      [0, 0, 0],
    );
    add('tie', pointAt(positions, node), onFace);
  });
  return links;
}
