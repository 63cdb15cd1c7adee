// Divides a sheet at its creases by agglomerative clustering: neighbouring clusters merge, those with
// the flattest border first. A border is judged as a whole, so a crease that fades out still parts
// two faces.
import { sequence } from '../../geometry/buckets.ts';
import { MIN_SMOOTH_ELEMENTS } from '../fitted.ts';
import { edgeLength, triangleOf, type Sheet } from '../sheet/sheet.ts';

/** In radians: 30°. A fillet's elements meet at less, and a fold's at more. */
export const CREASE = Math.PI / 6;
/** In radians: 135°. No face spans a sharper fold, since a point's nearest side is then in doubt. */
export const MAX_BEND = 0.75 * Math.PI;
/** A cluster too small to count as smooth joins a neighbour across a border up to this many times the crease angle. */
const SMALL_CLUSTER_FACTOR = 1.8;
/** Borders merge in rising bands of angle, as fractions of the limit; in a band, the longest first. */
const BANDS = [0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1];

interface Border {
  a: number;
  b: number;
  length: number;
  /** The integral of the squared dihedral angle along it. Infinite at a branch. */
  bending: number;
}

/** The triangles in connected groups, with no border of an RMS angle below `crease` between them. */
export function segment(sheet: Sheet, triangles: number[], crease: number): number[][] {
  const clusters = new Clusters(sheet, triangles);
  for (const band of BANDS) clusters.merge(band * crease, Infinity);
  for (const band of BANDS.filter((each) => each * SMALL_CLUSTER_FACTOR > 1))
    clusters.merge(band * SMALL_CLUSTER_FACTOR * crease, MIN_SMOOTH_ELEMENTS);
  const groups = new Map<number, number[]>();
  triangles.forEach((triangle, index) => {
    const root = clusters.rootOf(index);
    if (!groups.get(root)?.push(triangle)) groups.set(root, [triangle]);
  });
  return [...groups.values()];
}

/** A union–find over the triangles, which starts with a cluster for each element. */
class Clusters {
  private readonly parents: Int32Array;
  private readonly elementCounts: Int32Array;
  private borders: Border[] = [];

  constructor(sheet: Sheet, triangles: number[]) {
    const { radial, twins, bends, elements } = sheet;
    const indices = new Map(triangles.map((triangle, index) => [triangle, index]));
    this.parents = sequence(triangles.length);
    this.elementCounts = new Int32Array(triangles.length).fill(1);
    triangles.forEach((triangle, a) => {
      for (let at = 3 * triangle; at < 3 * triangle + 3; at++) {
        for (let other = radial[at]; other !== at; other = radial[other]) {
          const b = indices.get(triangleOf(other));
          if (b === undefined || b < a) continue;
          const length = edgeLength(sheet, at);
          const bending = twins[at] < 0 ? Infinity : length * bends[at] ** 2;
          const isWithinElement =
            twins[at] >= 0 && elements[triangle] === elements[triangleOf(other)];
          if (isWithinElement && bends[at] <= MAX_BEND)
            this.parents[this.rootOf(b)] = this.rootOf(a);
          else this.borders.push({ a, b, length, bending });
        }
      }
    });
    this.joinBorders();
  }

  rootOf(index: number): number {
    const { parents } = this;
    while (parents[index] !== index) index = parents[index] = parents[parents[index]];
    return index;
  }

  /** Merges across borders up to that angle, where one side has fewer elements than `below`. */
  merge(angle: number, below: number): void {
    const { elementCounts } = this;
    const smaller = ({ a, b }: Border): number => Math.min(elementCounts[a], elementCounts[b]);
    for (;;) {
      const candidates = this.borders
        .filter((each) => each.bending <= angle ** 2 * each.length && smaller(each) < below)
        .sort((p, q) => q.length ** 2 / smaller(q) - p.length ** 2 / smaller(p));
      if (candidates.length === 0) return;
      // A merge changes a cluster's borders, so each takes part in one a pass.
      const merged = new Set<number>();
      for (const { a, b } of candidates) {
        if (merged.has(a) || merged.has(b)) continue;
        merged.add(a).add(b);
        this.parents[b] = a;
        elementCounts[a] += elementCounts[b];
      }
      this.joinBorders();
    }
  }

  /** Leaves one border for each pair of clusters. */
  private joinBorders(): void {
    const joined = new Map<number, Border>();
    for (const border of this.borders) {
      const a = (border.a = this.rootOf(border.a));
      const b = (border.b = this.rootOf(border.b));
      if (a === b) continue;
      const key = Math.min(a, b) * this.parents.length + Math.max(a, b);
      const known = joined.get(key);
      if (known) {
        known.length += border.length;
        known.bending += border.bending;
      } else joined.set(key, border);
    }
    this.borders = [...joined.values()];
  }
}
