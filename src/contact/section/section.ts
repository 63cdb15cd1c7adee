import { hasMoved } from '../../femesh/deck/save.ts';
import { typicalFaceSize } from '../../femesh/face-geometry.ts';
import { cornersOfFace } from '../../femesh/faces.ts';
import type { IndexedDeck } from '../../femesh/indexed-deck.ts';
import { fromMillimetres } from '../../femesh/units.ts';
import { projectedOn, slabOf, type Plane } from '../../geometry/plane.ts';
import { itemsNear, type GroupMask } from '../../geometry/tree-search.ts';
import { distanceBetween, type Vec3 } from '../../geometry/vector.ts';
import type { FaultFinder } from '../fault-finder.ts';
import type { FaultGroup } from '../fault-group.ts';
import { bandsOf, fitToGaps, nearPairs, type Band, type BandPair } from './bands.ts';
import { faultsAt } from './cut-faults.ts';
import { Cutter } from './cut.ts';
import { linksNear, type Link } from './links.ts';
import { overlapsOf, type Overlap } from './overlaps.ts';

export type Thickness = 'true' | 'contact';

export interface SectionSettings {
  /** The contact thickness is that of the faults' rule. Without faults the true one is used. */
  thickness: Thickness;
  /** Also cuts the shape as it was opened. */
  opened?: boolean;
  /** Default: all parts. */
  shown?: GroupMask;
  /** The cut is right within this disc, and may be missing outside it. Default: the whole plane. */
  window?: { centre: Vec3; reach: number };
}

/** What a plane cuts from a model. */
export interface Section {
  /** Of shells, and of the outer faces of solids. */
  bands: Band[];
  solids: { part: number; polygon: Vec3[] }[];
  overlaps: Overlap[];
  links: Link[];
  /** The bands, as they were opened, of the faces that have moved since. */
  opened: Band[];
}

/** A welder's pitch is several elements, so this finds the welds of one place and no more. */
const LINK_REACH_IN_ELEMENTS = 0.75;
/** The last bands get false ends, and lose their neighbours. Both then happen out of sight. */
const WINDOW_MARGIN_IN_ELEMENTS = 4;
/** As the check of all parts: decks round their coordinates. */
const TOLERANCE_MILLIMETRES = 0.01;

export function sectionOf(
  { deck, mesh }: IndexedDeck,
  plane: Plane,
  { thickness, opened, shown, window }: SectionSettings,
  faults?: { finder: FaultFinder; groups?: readonly FaultGroup[] },
): Section {
  const rule = thickness === 'contact' ? faults?.finder.rule : undefined;
  const size = typicalFaceSize(mesh);
  const around = { ...plane, origin: projectedOn(plane, window?.centre ?? plane.origin) };
  const extent = (window?.reach ?? Infinity) + WINDOW_MARGIN_IN_ELEMENTS * size;
  // A leaf that only touches the plane must not be lost to rounding.
  const slab = (depth: number): ReturnType<typeof slabOf> =>
    slabOf(around, depth + 1e-6 * size, extent + depth);
  const near = faults?.groups && faultsAt(faults.finder.mesh, faults.groups, plane);
  const pairsOfParts = near?.map(({ group }) => group.parts);
  const folded = new Set(pairsOfParts?.flatMap(([a, b]) => (a === b ? a : [])));
  const cut = (cutter: Cutter, faces: Int32Array): { bands: Band[]; pairs: BandPair[] } => {
    const bands = bandsOf(mesh, cutter.traces(faces), rule);
    const pairs = nearPairs(mesh, bands, plane, folded);
    if (rule) fitToGaps(pairs, rule);
    return { bands, pairs };
  };

  const cutter = new Cutter(mesh, plane);
  const { bands, pairs } = cut(cutter, itemsNear(mesh.faceTree, slab(0), shown));
  const { solids } = mesh.model;
  const nearSolids = solids.count > 0 ? itemsNear(mesh.solidTree, slab(0), shown) : [];
  const tolerance = fromMillimetres(TOLERANCE_MILLIMETRES, deck.unit.name);
  const cutOpened = (): Band[] => {
    const faces = itemsNear(mesh.faceTree, slab(largestMoveOf({ deck, mesh })), shown);
    return cut(new Cutter(mesh, plane, deck.opened), faces).bands.filter(({ face }) =>
      cornersOfFace(mesh.faces, face).some((node) => hasMoved(deck, node)),
    );
  };
  return {
    bands,
    solids: Array.from(nearSolids).flatMap((solid) => {
      const polygon = cutter.polygonOf(solid);
      return polygon.length > 0 ? { part: solids.parts[solid], polygon } : [];
    }),
    overlaps: overlapsOf(mesh, pairs, plane, near, tolerance),
    links: linksNear(mesh, plane, LINK_REACH_IN_ELEMENTS * size),
    opened: opened ? cutOpened() : [],
  };
}

function largestMoveOf({ deck, mesh }: IndexedDeck): number {
  let largest = 0;
  for (let node = 0; node < mesh.nodeCount; node++)
    largest = Math.max(largest, distanceBetween(mesh.model.positions, deck.opened, node));
  return largest;
}
