// Plans the faces before any is fitted. It weighs three things, all counted in control points: the
// size of the nets, the number of faces, and the area in faces too small to be called smooth.
import type { Chart } from '../chart/chart.ts';
import { flatCharts } from '../chart/flatten.ts';
import { estimatedNetSize } from '../chart/net-size.ts';
import { MIN_SMOOTH_ELEMENTS } from '../fitted.ts';
import { inSheet, regionOf, type Region } from '../sheet/region.ts';
import { triangleOf, type Sheet } from '../sheet/sheet.ts';
import { bisect } from './bisection.ts';
import { CREASE, MAX_BEND, segment } from './segmentation.ts';
import { atMilderCreases, withoutPinch } from './splitting.ts';

export interface PlannedFace {
  chart: Chart;
  /** The control points that it is expected to need. */
  netSize: number;
}

/** What one more face costs, and what it would cost to have no smooth area at all. */
interface Prices {
  face: number;
  roughness: number;
}

const PRICES: Prices = { face: 2500, roughness: 800_000 };
/** The edges and loops of a small face take as much of a file as this many control points. */
const FACE_OVERHEAD = 30;
/** A part of fewer elements is a sketch, whose small faces are meant. */
const MIN_ELEMENTS_TO_JOIN = 100;
/** Control points. With the edges, each takes 85 bytes of a STEP file that should stay under 20 MB. */
export const MAX_NET_SIZE = { face: 50_000, part: 190_000 };
/** Less than the limit, since fits exceed their estimates by about a third. */
const PLANNED_NET_SIZE = 140_000;
/**
 * Small faces are joined across sharp creases only until this share of the area is smooth. To pass
 * the 0.8 that a designer needs, a part may outgrow its plan: on coarse meshes the estimates are high.
 */
const JOININGS = [
  { share: 0.9, maxNetSize: PLANNED_NET_SIZE },
  { share: 0.82, maxNetSize: 2 * PLANNED_NET_SIZE },
];
/** An aligned chart is less even, which costs this factor of knots that the estimate does not see. */
const UNEVENNESS = 2.5;
/** The time to flatten a region grows with the square of its size. */
const MAX_TRIANGLES = 16_000;
/** A small face is not offered to a neighbour that takes long to flatten again. */
const MAX_TRIANGLES_TO_JOIN = 2000;

const regionOfFace = ({ chart }: PlannedFace): Region => chart.region;
const isSmall = (face: PlannedFace): boolean =>
  regionOfFace(face).elementCount < MIN_SMOOTH_ELEMENTS;
const netSizeOf = (faces: PlannedFace[]): number =>
  faces.reduce((sum, face) => sum + face.netSize + FACE_OVERHEAD, 0);

export class Layout {
  private readonly sheet: Sheet;
  private readonly tolerance: number;
  private readonly area: number;
  private readonly splits = new WeakMap<Region, PlannedFace[]>();

  constructor(sheet: Sheet, tolerance: number) {
    this.sheet = sheet;
    this.tolerance = tolerance;
    this.area = sheet.areas.reduce((sum, area) => sum + area);
  }

  *plan(): Generator<void, PlannedFace[]> {
    const { sheet } = this;
    const atCreases = yield* this.charted(segment(sheet, [...sheet.areas.keys()], CREASE));
    let faces = yield* this.divided(atCreases, PRICES);
    // A part that is too large as a whole gets more faces, and at last less smooth area.
    let prices = PRICES;
    while (netSizeOf(faces) > PLANNED_NET_SIZE && prices.roughness > PRICES.face) {
      const roughness = prices.face < PRICES.face ? prices.roughness / 2 : prices.roughness;
      prices = { face: Math.max(prices.face / 3, FACE_OVERHEAD), roughness };
      faces = yield* this.divided(faces, prices);
    }
    if (new Set(sheet.elements).size < MIN_ELEMENTS_TO_JOIN) return faces;
    for (const { share, maxNetSize } of JOININGS)
      faces = yield* this.joined(faces, share, maxNetSize);
    return faces;
  }

  /** A region in two or more pieces, in the way that costs least. */
  *split(region: Region): Generator<void, PlannedFace[]> {
    const known = this.splits.get(region);
    if (known) return known;
    const halves = yield* this.charted(bisect(region, false));
    const creased = atMilderCreases(region);
    const pieces = creased ? yield* this.charted(creased) : halves;
    const best = this.costOf(pieces, PRICES) < this.costOf(halves, PRICES) ? pieces : halves;
    this.splits.set(region, best);
    return best;
  }

  /** A face for each group of triangles, or several where it cannot be laid flat. */
  private *charted(groups: number[][]): Generator<void, PlannedFace[]> {
    const pending = [...groups];
    const faces: PlannedFace[] = [];
    for (const triangles of pending) {
      yield;
      const region = regionOf(this.sheet, triangles);
      const pieces = withoutPinch(region);
      const face = pieces ? undefined : this.faceOver(region);
      if (face) faces.push(face);
      else pending.push(...(pieces ?? bisect(region, true)));
    }
    return faces;
  }

  private faceOver(region: Region): PlannedFace | undefined {
    if (region.triangles.length > MAX_TRIANGLES) return undefined;
    if (region.bends.some((bend) => bend > MAX_BEND)) return undefined;
    const [flat, aligned] = flatCharts(region).map((chart, isAligned) => ({
      chart,
      netSize: (isAligned ? UNEVENNESS : 1) * estimatedNetSize(chart, this.tolerance),
    }));
    return aligned?.netSize < flat?.netSize ? aligned : flat;
  }

  private costOf(faces: PlannedFace[], prices: Prices): number {
    const rough = faces.filter(isSmall).reduce((sum, face) => {
      const { area, elementCount } = regionOfFace(face);
      // Half is earned on the way, so that two small faces join before a third makes them smooth.
      return sum + area * (1 - (0.5 * elementCount) / MIN_SMOOTH_ELEMENTS);
    }, 0);
    return netSizeOf(faces) + prices.face * faces.length + (prices.roughness * rough) / this.area;
  }

  /** Splits each face for as long as that pays. */
  private *divided(faces: PlannedFace[], prices: Prices): Generator<void, PlannedFace[]> {
    const pending = [...faces];
    const kept: PlannedFace[] = [];
    for (const face of pending) {
      const region = regionOfFace(face);
      const cost = this.costOf([face], prices);
      const canPay = region.triangles.length > 1 && face.netSize > 1.5 * prices.face;
      const pieces = canPay ? yield* this.split(region) : [];
      // One split may gain nothing, although splitting all the way does.
      const asTriangles =
        region.triangles.length * (prices.face + FACE_OVERHEAD) +
        (prices.roughness * region.area) / this.area;
      const pays = Math.min(this.costOf(pieces, prices), asTriangles) < cost;
      if (canPay && (pays || face.netSize > MAX_NET_SIZE.face)) pending.push(...pieces);
      else kept.push(face);
    }
    return kept;
  }

  /** Joins small faces, the largest first, each to the neighbour with which that pays best. */
  private *joined(
    given: PlannedFace[],
    share: number,
    maxNetSize: number,
  ): Generator<void, PlannedFace[]> {
    const faces = new Set(given);
    const owners: PlannedFace[] = [];
    const own = (face: PlannedFace): void =>
      regionOfFace(face).triangles.forEach((triangle) => (owners[triangle] = face));
    given.forEach(own);
    const roughAreaOf = (some: PlannedFace[]): number =>
      some.filter(isSmall).reduce((sum, face) => sum + regionOfFace(face).area, 0);
    let [roughArea, netSize] = [roughAreaOf(given), netSizeOf(given)];
    const pending = given
      .filter(isSmall)
      .sort((a, b) => regionOfFace(a).area - regionOfFace(b).area);
    for (let face = pending.pop(); face; face = pending.pop()) {
      if (roughArea <= (1 - share) * this.area) break;
      if (!faces.has(face)) continue;
      yield;
      const best = this.bestUnion(face, owners, maxNetSize - netSize);
      if (!best) continue;
      const { union, pair } = best;
      for (const each of pair) faces.delete(each);
      faces.add(union);
      own(union);
      roughArea += roughAreaOf([union]) - roughAreaOf(pair);
      netSize += union.netSize - netSizeOf(pair);
      if (isSmall(union)) pending.push(union);
    }
    return [...faces];
  }

  /** @param spare The control points that the part may still gain. */
  private bestUnion(
    face: PlannedFace,
    owners: PlannedFace[],
    spare: number,
  ): { union: PlannedFace; pair: PlannedFace[] } | undefined {
    // Only smooth area justifies rounding a crease.
    const prices = { ...PRICES, face: 0 };
    const options = neighboursOf(face, owners).flatMap((neighbour) => {
      const pair = [face, neighbour];
      const triangles = pair.flatMap((each) => regionOfFace(each).triangles);
      if (triangles.length > MAX_TRIANGLES_TO_JOIN) return [];
      const region = regionOf(this.sheet, triangles);
      const union = withoutPinch(region) ? undefined : this.faceOver(region);
      if (!union || union.netSize > Math.min(MAX_NET_SIZE.face, netSizeOf(pair) + spare)) return [];
      return { union, pair, gain: this.costOf(pair, prices) - this.costOf([union], prices) };
    });
    return options.sort((a, b) => b.gain - a.gain).find(({ gain }) => gain > 0);
  }
}

/** The faces across its border, without those that it meets at a branch. */
function neighboursOf(face: PlannedFace, owners: PlannedFace[]): PlannedFace[] {
  const region = regionOfFace(face);
  const { twins, radial } = region.sheet;
  const [across, atBranch] = [new Set<PlannedFace>(), new Set<PlannedFace>()];
  for (const at of region.loops.flat().map((halfEdge) => inSheet(region, halfEdge))) {
    for (let other = radial[at]; other !== at; other = radial[other])
      (twins[at] < 0 ? atBranch : across).add(owners[triangleOf(other)]);
  }
  return [...across].filter((neighbour) => !atBranch.has(neighbour));
}
