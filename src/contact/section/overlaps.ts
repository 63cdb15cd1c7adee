import type { MeshIndex } from '../../femesh/mesh-index.ts';
import { boxAround, boxesOverlap, expanded } from '../../geometry/box.ts';
import { DisjointSets } from '../../geometry/disjoint-sets.ts';
import { sharedPolygon, type Plane } from '../../geometry/plane.ts';
import { add, scale, type Vec3 } from '../../geometry/vector.ts';
import { shareNode } from '../broad-phase.ts';
import type { FaultGroup } from '../fault-group.ts';
import { outlineOf, type Band, type BandPair } from './bands.ts';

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
 * The deepest first.
 *
 * @param faults Those that the plane may meet; absent if the model has not been checked.
 * @param tolerance An overlap that is no fault must be deeper than this.
 */
export function overlapsOf(
  mesh: MeshIndex,
  pairs: BandPair[],
  plane: Plane,
  faults: FaultGroup[] | undefined,
  tolerance: number,
): Overlap[] {
  const overlapping = pairs.filter(
    (pair) => isCrossing(pair) || depthOf(pair) > ROUNDING * pair.gap,
  );
  const overlaps: Overlap[] = [];
  const ofCrossing = new Map<FaultGroup, Overlap>();
  for (const place of placesOf(overlapping)) {
    const deepest = place.reduce((p, q) => (depthOf(q) > depthOf(p) ? q : p));
    const { a, b, nearest, gap } = deepest;
    const parts: Overlap['parts'] = [Math.min(a.part, b.part), Math.max(a.part, b.part)];
    const polygons = place.map((pair) => polygonOf(mesh, pair, plane)).filter((p) => p.length > 2);
    const box = expanded(boxAround(place.flatMap((pair) => pair.nearest.flat())), gap);
    const here = faults?.filter((f) => f.parts.join() === parts.join() && boxesOverlap(f.box, box));
    const crosses = place.some(isCrossing);
    const crossing = crosses ? here?.find(({ kind }) => kind === 'crossing') : undefined;
    if (!here?.length) {
      const isSeam = place.some((pair) => shareNode(mesh, pair.a.face, pair.b.face));
      const isSlight = !crosses && (depthOf(deepest) <= tolerance || polygons.length === 0);
      if (isSeam || isSlight) continue;
    }
    // A sheet that pokes through crosses twice, and is one fault.
    const earlier = crossing && ofCrossing.get(crossing);
    if (earlier) {
      earlier.polygons.push(...polygons);
      continue;
    }
    const kind = here?.length === 0 ? 'allowed' : crosses ? 'crossing' : 'penetration';
    const depth = crossing?.depth ?? depthOf(deepest);
    const overlap: Overlap = { parts, kind, depth, at: scale(add(...nearest), 0.5), polygons };
    overlaps.push(overlap);
    if (crossing) ofCrossing.set(crossing, overlap);
  }
  return overlaps.sort((p, q) => q.depth - p.depth);
}

const depthOf = ({ gap, distance }: BandPair): number => gap - distance;

const isCrossing = ({ a, distance, gap }: BandPair): boolean =>
  distance <= ROUNDING * (gap || Math.hypot(...a.from));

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
