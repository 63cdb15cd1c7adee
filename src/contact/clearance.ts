import { faceNormal } from '../femesh/face-geometry.ts';
import type { MeshIndex } from '../femesh/mesh-index.ts';
import { END, GROUP, MIXED, RIGHT, START, TREE_NODE_FIELDS } from '../geometry/tree-layout.ts';
import { add, along, distance, pointAt, scale, subtract, type Vec3 } from '../geometry/vector.ts';
import { POINT_AND_FACE, pointToFace } from '../geometry/quad.ts';
import { bucket } from '../geometry/buckets.ts';
import { shareNode } from './broad-phase.ts';
import { FacePair } from './face-pair.ts';

/** The room between two things, by their true thickness and offsets. */
export interface Clearance {
  /** The nearest points, on the mid-surfaces. */
  ends: [Vec3, Vec3];
  distance: number;
  /** The distance less half of each thickness. It is negative where they overlap. */
  net: number;
  /** Why two parts have no distance. */
  meeting?: 'crossing' | 'shared nodes';
}

const halfThicknessOf = ({ model: { shells } }: MeshIndex, face: number): number =>
  face < shells.count ? shells.thickness[face] / 2 : 0;

const offsetOf = (mesh: MeshIndex, face: number): Vec3 =>
  scale(faceNormal(mesh, face), mesh.model.shells.offsets?.[face] ?? 0);

/** To the nearest point of the face. The node has the thickness of the thickest shell at it. */
export function nodeToFaceClearance(mesh: MeshIndex, node: number, face: number): Clearance {
  const { positions } = mesh.model;
  const own = Array.from(bucket(mesh.facesAtNode, node))
    .sort((p, q) => halfThicknessOf(mesh, q) - halfThicknessOf(mesh, p))
    .at(0);
  const from = add(pointAt(positions, node), own === undefined ? [0, 0, 0] : offsetOf(mesh, own));
  const corners = [0, 1, 2, 3].map((corner) =>
    add(pointAt(positions, mesh.faces.nodes[4 * face + corner]), offsetOf(mesh, face)),
  );
  const [points, weights] = [new Float64Array(3 * POINT_AND_FACE), new Float64Array(4)];
  points.set([from, ...corners].flat());
  pointToFace(points, 'diagonal', weights);
  const to = corners.reduce<Vec3>((sum, corner, k) => along(sum, corner, weights[k]), [0, 0, 0]);
  const halves = halfThicknessOf(mesh, face) + (own === undefined ? 0 : halfThicknessOf(mesh, own));
  return { ends: [from, to], distance: distance(from, to), net: distance(from, to) - halves };
}

/** Where two parts have the least room; nothing if one of them has no faces. */
export function partClearance(mesh: MeshIndex, a: number, b: number): Clearance | undefined {
  return new ClearanceSearch(mesh, [a, b]).run();
}

/** Of the best so far. Parallel sheets would otherwise be searched all over for a rounding error. */
const MIN_GAIN = 1e-9;

/** Walks the face tree in pairs of branches, the nearer first. */
class ClearanceSearch {
  private readonly mesh: MeshIndex;
  private readonly parts: number[];
  private readonly pair: FacePair;
  /** How far the surfaces of the two parts can stand from their nodes, together. */
  private readonly reach: number;
  private best: Clearance | undefined;
  private bound = Infinity;

  constructor(mesh: MeshIndex, parts: number[]) {
    const { shells } = mesh.model;
    this.mesh = mesh;
    this.parts = parts;
    this.pair = new FacePair(mesh, () => shells.offsets);
    const reaches = [0, 0];
    for (let shell = 0; shell < shells.count; shell++) {
      const side = parts.indexOf(shells.parts[shell]);
      if (side < 0) continue;
      const reach = shells.thickness[shell] / 2 + Math.abs(shells.offsets?.[shell] ?? 0);
      reaches[side] = Math.max(reaches[side], reach);
    }
    this.reach = reaches[0] + reaches[1];
  }

  run(): Clearance | undefined {
    const [a, b] = this.parts.map((part) => this.branchOf(part, 0));
    if (a >= 0 && b >= 0) this.visit(a, b);
    return this.best;
  }

  private field(node: number, field: number): number {
    return this.mesh.faceTree.treeNodes[TREE_NODE_FIELDS * node + field];
  }

  private branchOf(part: number, node: number): number {
    if (this.field(node, GROUP) !== MIXED) return this.field(node, GROUP) === part ? node : -1;
    const right = this.field(node, RIGHT);
    return right > 0 ? Math.max(this.branchOf(part, node + 1), this.branchOf(part, right)) : -1;
  }

  private visit(a: number, b: number): void {
    if (this.best?.meeting === 'crossing') return;
    const away = this.boxDistance(a, b);
    // Boxes that touch may hold a crossing, which counts before any distance.
    if (away > 0 && away - this.reach >= this.bound) return;
    const [rightA, rightB] = [this.field(a, RIGHT), this.field(b, RIGHT)];
    if (rightA === 0 && rightB === 0) return this.measureLeaves(a, b);
    const size = (node: number): number => this.field(node, END) - this.field(node, START);
    const splitsA = rightB === 0 || (rightA > 0 && size(a) > size(b));
    const [p, q, r, s] = splitsA ? [a + 1, b, rightA, b] : [a, b + 1, a, rightB];
    const isFirst = this.boxDistance(p, q) <= this.boxDistance(r, s);
    this.visit(isFirst ? p : r, isFirst ? q : s);
    this.visit(isFirst ? r : p, isFirst ? s : q);
  }

  private boxDistance(a: number, b: number): number {
    const { bounds } = this.mesh.faceTree;
    let squared = 0;
    for (let p = 6 * a, q = 6 * b; p < 6 * a + 3; p++, q++)
      squared += Math.max(bounds[p] - bounds[q + 3], bounds[q] - bounds[p + 3], 0) ** 2;
    return Math.sqrt(squared);
  }

  private measureLeaves(a: number, b: number): void {
    const { order } = this.mesh.faceTree;
    for (let i = this.field(a, START); i < this.field(a, END); i++) {
      for (let j = this.field(b, START); j < this.field(b, END); j++)
        if (this.best?.meeting !== 'crossing') this.measure(order[i], order[j]);
    }
  }

  private measure(a: number, b: number): void {
    const { mesh, pair } = this;
    const halves = halfThicknessOf(mesh, a) + halfThicknessOf(mesh, b);
    const limit = Math.max(this.bound + halves, 0);
    if (pair.load(a, b).isClearBy(limit)) return;
    const isJoined = shareNode(mesh, a, b);
    const lines: number[] = [];
    if (!isJoined && pair.crosses(lines)) {
      const at = pointAt(lines, 0);
      this.best = { ends: [at, at], distance: 0, net: -halves, meeting: 'crossing' };
      return;
    }
    const away = pair.distance(limit);
    if (away === Infinity) return;
    const [middle, half] = [pair.middle(), scale(pair.span(), 0.5)];
    const ends: Clearance['ends'] = [subtract(middle, half), add(middle, half)];
    this.best = { ends, distance: away, net: away - halves };
    if (isJoined) this.best.meeting = 'shared nodes';
    this.bound = this.best.net - MIN_GAIN * (away + halves);
  }
}
