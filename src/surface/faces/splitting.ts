// The ways to divide a region that cannot be one face.
import { fanAfter, piecesOf, type Region } from '../sheet/region.ts';
import { nextOf, triangleOf } from '../sheet/sheet.ts';
import { bisect } from './bisection.ts';
import { CREASE, segment } from './segmentation.ts';

/** Each try takes creases that are this much milder, down to an angle in radians. */
const MILDER = 0.7;
const MIN_CREASE = 0.15;
/** A division that leaves more of the region in one piece only takes off a fringe. */
const MAX_REMAINDER = 0.85;

/** The region in groups of triangles, parted at bends that were too mild to be creases. */
export function atMilderCreases({ sheet, triangles }: Region): number[][] | undefined {
  for (let crease = MILDER * CREASE; crease > MIN_CREASE; crease *= MILDER) {
    const groups = segment(sheet, triangles, crease);
    if (groups.every((group) => group.length < MAX_REMAINDER * triangles.length)) return groups;
  }
  return undefined;
}

/** CAD systems refuse a border that touches itself. Where one does, the smaller side is cut off. */
export function withoutPinch(region: Region): number[][] | undefined {
  const { sheet, triangles, corners, twins, elements } = region;
  const arrivals = new Map<number, number>();
  for (const halfEdge of region.loops.flat()) {
    const node = corners[nextOf(halfEdge)];
    const earlier = arrivals.get(node);
    arrivals.set(node, halfEdge);
    if (earlier === undefined) continue;
    const [fan] = [earlier, halfEdge]
      .map((each) => fanAfter(twins, each))
      .sort((a, b) => a.length - b.length);
    const cut = new Set(fan.map((spoke) => elements[triangleOf(spoke)]));
    if (cut.size === region.elementCount) return bisect(region, false);
    return [true, false].flatMap((side) =>
      piecesOf(
        sheet.twins,
        triangles.filter((_, at) => cut.has(elements[at]) === side),
      ),
    );
  }
  return undefined;
}
