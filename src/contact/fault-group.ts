import { faceSize } from '../femesh/face-geometry.ts';
import { isDegenerate } from '../femesh/faces.ts';
import type { MeshIndex } from '../femesh/mesh-index.ts';
import { boxesOverlap, boxOfPoints, type Box } from '../geometry/box.ts';
import { DisjointSets } from '../geometry/disjoint-sets.ts';
import { add, distance, scale, type Vec3 } from '../geometry/vector.ts';
import { shareNode } from './broad-phase.ts';
import type { FaultFinder } from './fault-finder.ts';
import type { Fault } from './fault.ts';
import { measureDent } from './intersection/dent-depth.ts';
import { estimatePenetrationDepth } from './intersection/depth-estimate.ts';
import {
  touchingDistance,
  type IntersectionRegion,
  type OpposedFaces,
} from './intersection/intersection-region.ts';
import { depthOf, separationsOf } from './intersection/separations.ts';

/** Past this many crossings the depth of what is no dent is estimated, as its region may be a whole panel. */
const LONG_LINE = 200;

/** The faults of one contact between two parts at one place. It does not change: a move replaces it. */
export class FaultGroup {
  /** In the order of their faces. */
  readonly faults: Fault[];
  /** Its index among the deck's contacts; -1 under the all-parts rule. */
  readonly contact: number;
  /** The lower index first. */
  readonly parts: [number, number];
  /** Pairs of elements. A shell and a solid count once, however many faces meet. */
  readonly crossings: number;
  readonly penetrations: number;
  /** Around its faces. */
  readonly box: Box;
  private readonly finder: FaultFinder;
  private measured: number | undefined;
  /** Around the intersection region that its depth was measured on. */
  private regionBox: Box | undefined;

  constructor(finder: FaultFinder, faults: Fault[]) {
    const { mesh } = finder;
    const { parts } = mesh.faces;
    this.finder = finder;
    this.faults = faults.sort((p, q) => p.a - q.a || p.b - q.b || p.depth - q.depth);
    this.contact = faults[0].contact;
    const [a, b] = [parts[faults[0].a], parts[faults[0].b]];
    this.parts = a < b ? [a, b] : [b, a];
    const key = (fault: Fault): number => finder.elementsKey(fault);
    this.crossings = new Set(faults.filter(({ lines }) => lines).map(key)).size;
    this.penetrations = new Set(faults.map(key)).size - this.crossings;
    this.box = boxOfFaces(mesh, this.faces());
  }

  get kind(): 'crossing' | 'penetration' {
    return this.crossings > 0 ? 'crossing' : 'penetration';
  }

  /** How far the parts must move against each other: for a crossing, in the cheapest direction. */
  get depth(): number {
    return (this.measured ??= this.measure());
  }

  /** The depth of its worst pair of faces, in which a crossing counts as the gap. */
  get deepestFault(): number {
    return this.faults.reduce((max, { depth }) => Math.max(max, depth), 0);
  }

  /** The deepest point of a penetration; of a crossing, the point of its line nearest the middle. */
  get at(): Vec3 {
    const crossing = this.faults.filter(({ lines }) => lines).map(({ at }) => at);
    if (crossing.length === 0) return this.faults.reduce((p, q) => (q.depth > p.depth ? q : p)).at;
    const middle = scale(crossing.reduce(add), 1 / crossing.length);
    return crossing.reduce((p, q) => (distance(q, middle) < distance(p, middle) ? q : p));
  }

  /** Whether a move in the region may change what is known of it. */
  dependsOn(region: Box): boolean {
    return (
      boxesOverlap(this.box, region) || (!!this.regionBox && boxesOverlap(this.regionBox, region))
    );
  }

  faces(): Int32Array {
    const both = new Int32Array(2 * this.faults.length);
    this.faults.forEach(({ a, b }, k) => {
      both[2 * k] = a;
      both[2 * k + 1] = b;
    });
    return this.finder.mesh.distinctFaces(both);
  }

  /** The faces that cross, or touch so that they show no side; the first part's come first. */
  seeds(): OpposedFaces[] {
    return this.touching().map(this.seedOf);
  }

  /** The ways to separate its sheets that are no deeper than that, the best first. */
  separations(maxDepth: number): Generator<IntersectionRegion[], void> {
    return separationsOf(this.finder, this.touching(), this.seedOf, maxDepth);
  }

  private readonly seedOf = ({ a, b }: Fault): OpposedFaces =>
    this.finder.mesh.faces.parts[a] === this.parts[0] ? [a, b] : [b, a];

  private touching(): Fault[] {
    const { mesh } = this.finder;
    return this.faults.filter(
      ({ a, b, depth, gap, lines, points, insideOwner }) =>
        // The first test is the quick one.
        (gap === 0 || depth > gap / 2) &&
        gap - depth <= touchingDistance(mesh, a, gap) &&
        insideOwner === undefined &&
        (!!lines || !points || !(isDegenerate(mesh.faces, b) || shareNode(mesh, a, b))),
    );
  }

  private measure(): number {
    const deepest = this.deepestFault;
    if (this.crossings === 0) return deepest;
    const seeds = this.seeds();
    const dent = measureDent(this.finder, seeds);
    if (dent) {
      this.regionBox = dent.box;
      return Math.max(dent.depth, deepest);
    }
    if (this.crossings > LONG_LINE)
      return deepest + estimatePenetrationDepth(this.finder.mesh, seeds);
    const [cheapest] = this.separations(Infinity);
    if (!cheapest) return deepest;
    this.regionBox = boxOfFaces(
      this.finder.mesh,
      Int32Array.from(cheapest.flatMap(({ pairs }) => pairs.flat())),
    );
    return Math.max(depthOf(cheapest), deepest);
  }
}

const boxOfFaces = (mesh: MeshIndex, faces: Int32Array): Box =>
  boxOfPoints(mesh.model.positions, mesh.nodesOf(faces));

/** The mean length of the faces' edges. */
export function meanFaceSize(mesh: MeshIndex, faces: Int32Array): number {
  let [sum, count] = [0, 0];
  for (const face of faces) {
    const size = faceSize(mesh, face);
    sum += size;
    if (size > 0) count++;
  }
  return sum / (count || 1);
}

/** Sorts faults into groups: those of the same contact and parts whose elements touch belong together. */
export function groupFaults(finder: FaultFinder, faults: Fault[]): FaultGroup[] {
  const byParts = new Map<number, Fault[]>();
  const pairCount = finder.mesh.model.parts.length ** 2;
  for (const fault of faults)
    addTo(byParts, fault.contact * pairCount + finder.rule.partsKeyOf(fault.a, fault.b), fault);
  return [...byParts.values()]
    .flatMap((each) => connected(finder.mesh, each))
    .map((each) => new FaultGroup(finder, each));
}

function connected({ faces: { nodes } }: MeshIndex, faults: Fault[]): Fault[][] {
  const sets = new DisjointSets(faults.length);
  const firstAt = new Map<number, number>();
  faults.forEach(({ a, b }, fault) => {
    for (let corner = 0; corner < 8; corner++) {
      const node = nodes[4 * (corner < 4 ? a : b) + (corner & 3)];
      const first = firstAt.get(node);
      if (first === undefined) firstAt.set(node, fault);
      else sets.join(fault, first);
    }
  });
  return sets.groupsOf(faults);
}

function addTo(lists: Map<number, Fault[]>, key: number, fault: Fault): void {
  const list = lists.get(key);
  if (list) list.push(fault);
  else lists.set(key, [fault]);
}
