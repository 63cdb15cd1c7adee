import type { MeshIndex } from '../../femesh/mesh-index.ts';
import { boxAround, boxesOverlap, expanded, type Box } from '../../geometry/box.ts';
import { DisjointSets } from '../../geometry/disjoint-sets.ts';
import { sharedPolygon, type Plane } from '../../geometry/plane.ts';
import { add, distance, scale, type Vec3 } from '../../geometry/vector.ts';
import { shareNode } from '../broad-phase.ts';
import { outlineOf, type Band, type BandPair } from './bands.ts';
import type { CutFault } from './cut-faults.ts';

/** One place where the bands of two parts overlap. */
export interface Overlap {
  /** Indices, the lower first. */
  parts: [number, number];
  /** `allowed` is what the check does not count, such as parts that no contact has. */
  kind: 'crossing' | 'penetration' | 'allowed';
  /** In this cut, square to the sheets. That of a crossing is its whole fault's. */
  depth: number;
  /** Where it is deepest. */
  at: Vec3;
  polygons: Vec3[][];
}

/** Of the gap. Less than this is rounding. */
const ROUNDING = 1e-9;

/**
 * The deepest first. The bands give the shapes, but the check has the last word: every fault in
 * the plane is there, and no depth is greater than the check's at that place.
 *
 * @param faults Absent if the model has not been checked. Then the bands alone count.
 * @param tolerance An overlap that is no fault must be deeper than this.
 */
export function overlapsOf(
  mesh: MeshIndex,
  pairs: BandPair[],
  plane: Plane,
  faults: CutFault[] | undefined,
  tolerance: number,
): Overlap[] {
  const overlapping = pairs.filter(
    (pair) => isCrossing(pair) || depthOf(pair) > ROUNDING * pair.gap,
  );
  // A sheet that pokes through crosses twice, and is one fault.
  const crossings = new Map(
    faults?.flatMap((fault) => (fault.crossings.length > 0 ? [[fault, crossingOf(fault)]] : [])),
  );
  const inPlane = new Set(faults?.flatMap(({ near }) => near.filter((each) => each.isInPlane)));
  const overlaps = [...crossings.values()];
  for (const place of placesOf(overlapping)) {
    const { box, ...overlap } = overlapOf(mesh, place, plane);
    const holds = (at: Vec3, margin = 0): boolean =>
      boxesOverlap(box, expanded({ min: at, max: at }, margin));
    const own = faults?.filter(({ group }) => group.parts.join() === overlap.parts.join()) ?? [];
    const near = own.flatMap((fault) => fault.near.filter(({ at, size }) => holds(at, size)));
    const through = near.filter((each) => holds(each.at) && inPlane.delete(each));
    const crossed = own.find((fault) => fault.crossings.some((at) => holds(at)));
    if (crossed) crossings.get(crossed)?.polygons.push(...overlap.polygons);
    else if (near.length > 0) {
      const depth = Math.min(overlap.depth, deepestOf(near).depth);
      const { at, depth: shown } = deepestOf([...through, { at: overlap.at, depth }]);
      overlaps.push({ ...overlap, kind: 'penetration', at, depth: shown });
    } else {
      const isSeam = place.some(({ a, b }) => shareNode(mesh, a.face, b.face));
      const isSlight = overlap.depth <= tolerance || overlap.polygons.length === 0;
      if (isSeam || (isSlight && overlap.kind !== 'crossing')) continue;
      overlaps.push(faults ? { ...overlap, kind: 'allowed' } : overlap);
    }
  }
  for (const fault of faults ?? []) {
    const missed = fault.near.filter((each) => inPlane.has(each));
    if (missed.length === 0 || crossings.has(fault)) continue;
    const { at, depth } = deepestOf(missed);
    overlaps.push({ parts: fault.group.parts, kind: 'penetration', depth, at, polygons: [] });
  }
  return overlaps.sort((p, q) => q.depth - p.depth);
}

/** The first of the deepest. */
const deepestOf = <T extends { depth: number }>(list: T[]): T =>
  list.reduce((p, q) => (q.depth > p.depth ? q : p));

function crossingOf({ group: { parts, depth }, crossings: [at] }: CutFault): Overlap {
  return { parts, kind: 'crossing', depth, at, polygons: [] };
}

/** By its bands alone, with the box around it. */
function overlapOf(mesh: MeshIndex, place: BandPair[], plane: Plane): Overlap & { box: Box } {
  const deepest = place.reduce((p, q) => (depthOf(q) > depthOf(p) ? q : p));
  const { a, b, nearest, gap } = deepest;
  const polygons = place.map((pair) => polygonOf(mesh, pair, plane)).filter((p) => p.length > 2);
  const points = [...place.flatMap((pair) => pair.nearest), ...polygons.flat()];
  return {
    parts: [Math.min(a.part, b.part), Math.max(a.part, b.part)],
    kind: place.some(isCrossing) ? 'crossing' : 'penetration',
    depth: depthOf(deepest),
    at: scale(add(...nearest), 0.5),
    polygons,
    box: expanded(boxAround(points.flat()), gap + 0.01 * distance(a.from, a.to)),
  };
}

const depthOf = (pair: BandPair): number => pair.gap - pair.distance;

const isCrossing = (pair: BandPair): boolean =>
  pair.distance <= ROUNDING * (pair.gap || distance(pair.a.from, pair.a.to));

/** Pairs of the same two parts belong together if their bands meet end to end. */
function placesOf(pairs: BandPair[]): BandPair[][] {
  const sets = new DisjointSets(pairs.length);
  const firstAt = new Map<string, number>();
  pairs.forEach(({ a, b }, pair) => {
    for (const end of [...a.ends, ...b.ends]) {
      const key = [Math.min(a.part, b.part), Math.max(a.part, b.part), end].join();
      const first = firstAt.get(key);
      if (first === undefined) firstAt.set(key, pair);
      else sets.join(pair, first);
    }
  });
  return sets.groupsOf(pairs);
}

function polygonOf(mesh: MeshIndex, { a, b, gap }: BandPair, plane: Plane): Vec3[] {
  // A solid's face has no thickness, but there is material behind it.
  const filled = (band: Band): Vec3[] =>
    outlineOf(band, band.face < mesh.faces.shellCount ? band.halves : [band.halves[0], 2 * gap]);
  return gap > 0 ? sharedPolygon(filled(a), filled(b), plane.normal) : [];
}
