// The parts that touch some others, or are joined to them.
import { ruleOf, type CheckOptions } from '../../../contact/check-options.ts';
import { FacePair } from '../../../contact/face-pair.ts';
import { ContactRule } from '../../../contact/rule/contact-rule.ts';
import { mergesOf } from '../../../femesh/connections/merges.ts';
import { findWelds } from '../../../femesh/connections/welds.ts';
import { hasTies, tiedNodesAt } from '../../../femesh/contacts/tied-nodes.ts';
import type { IndexedDeck } from '../../../femesh/indexed-deck.ts';
import { partMask } from '../../../femesh/look-up.ts';
import { fromMillimetres } from '../../../femesh/units.ts';
import {
  END,
  GROUP,
  MIXED,
  RIGHT,
  START,
  TREE_NODE_FIELDS,
} from '../../../geometry/tree-layout.ts';

/** Beyond the contact gap. Flanges that lie on each other are meshed with about this much play. */
const PLAY_MILLIMETRES = 1;

/** The ids of the other parts that are joined to these, or within reach of them under that rule. */
export function neighboursOf(
  bench: IndexedDeck,
  partIds: number[],
  options: CheckOptions,
): number[] {
  const { model } = bench.mesh;
  const chosen = partMask(model, partIds);
  const found = chosen.slice();
  for (const parts of jointsOf(bench)) {
    if (parts.some((part) => chosen[part])) for (const part of parts) found[part] = 1;
  }
  markInReach(bench, options, chosen, found);
  return model.parts.filter((_, part) => found[part] && !chosen[part]).map(({ id }) => id);
}

/** The parts that meet in each shared node, link, weld, tie, rigid body and merge. */
function* jointsOf({ mesh, deck }: IndexedDeck): Generator<number[]> {
  const { model, membership, faces } = mesh;
  const partsAt = (nodes: Iterable<number>): number[] =>
    [...nodes].flatMap((node) => membership.partsOf(node));
  for (let node = 0; node < mesh.nodeCount; node++) {
    if (membership.isShared(node)) yield membership.partsOf(node);
  }
  for (const { count, nodes } of [model.welds, model.beams, model.springs]) {
    for (let link = 0; link < count; link++) yield partsAt(nodes.subarray(2 * link, 2 * link + 2));
  }
  for (const { nodes } of model.rigidBodies) yield partsAt(nodes);
  for (const nodes of mergesOf(model).groups) yield partsAt(nodes);
  for (const { ends } of findWelds(mesh, deck.unit.name))
    yield ends.map(({ projection }) => faces.parts[projection.face]);
  if (!hasTies(model)) return;
  const tied = tiedNodesAt(mesh, model.positions);
  for (let bond = 0; bond < tied.nodes.length; bond++)
    yield [tied.mainPartOf(bond), ...membership.partsOf(tied.nodes[bond])];
}

/** Walks the face tree against itself, and leaves a part as soon as one of its faces is in reach. */
function markInReach(
  bench: IndexedDeck,
  { contacts, thickness, thicknessScale }: CheckOptions,
  chosen: Uint8Array,
  found: Uint8Array,
): void {
  const { mesh, deck } = bench;
  if (mesh.faces.count === 0) return;
  const rules = [{ thickness, solids: true }, ...(contacts ? [{ contacts }] : [])].map(
    (options) => new ContactRule(mesh, ruleOf(bench, { ...options, thicknessScale })),
  );
  const play = fromMillimetres(PLAY_MILLIMETRES, deck.unit.name);
  const reaches = mesh.model.parts.map((_, part) =>
    Math.max(...rules.map(({ reachOfPart }) => reachOfPart[part])),
  );
  const maxReach = Math.max(...rules.map((rule) => rule.maxReach));
  const { treeNodes, bounds, order } = mesh.faceTree;
  const field = (node: number, name: number): number => treeNodes[TREE_NODE_FIELDS * node + name];
  const pair = new FacePair(mesh, () => mesh.model.shells.offsets);

  const areNear = (a: number, b: number): boolean => {
    let gap = 0;
    for (const rule of rules) gap = Math.max(gap, rule.gap(a, b));
    if (pair.load(a, b).isClearBy(gap + play)) return false;
    return pair.distance(gap + play) < Infinity || pair.crosses();
  };
  const leavesAreNear = (a: number, b: number): boolean => {
    for (let i = field(a, START); i < field(a, END); i++) {
      for (let j = field(b, START); j < field(b, END); j++)
        if (areNear(order[i], order[j])) return true;
    }
    return false;
  };
  const visit = (a: number, b: number): void => {
    const own = field(a, GROUP);
    const other = field(b, GROUP);
    if ((own !== MIXED && !chosen[own]) || (other !== MIXED && found[other])) return;
    const reach = (reaches[own] ?? maxReach) + (reaches[other] ?? maxReach) + play;
    let sizeDifference = 0;
    for (let i = 6 * a, j = 6 * b; i < 6 * a + 3; i++, j++) {
      if (bounds[i] - bounds[j + 3] > reach || bounds[j] - bounds[i + 3] > reach) return;
      sizeDifference += bounds[i + 3] - bounds[i] - (bounds[j + 3] - bounds[j]);
    }
    const rightA = field(a, RIGHT);
    const rightB = field(b, RIGHT);
    if (rightA > 0 && (rightB === 0 || own === MIXED || sizeDifference > 0)) {
      visit(a + 1, b);
      visit(rightA, b);
    } else if (rightB > 0) {
      visit(a, b + 1);
      visit(a, rightB);
    } else if (leavesAreNear(a, b)) found[other] = 1;
  };
  visit(0, 0);
}
