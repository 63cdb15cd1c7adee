import { bandsOf, type Band } from '../../../contact/section/bands.ts';
import { Cutter } from '../../../contact/section/cut.ts';
import type { MeshIndex } from '../../../femesh/mesh-index.ts';
import { heightOver, slabOf, type Plane } from '../../../geometry/plane.ts';
import { itemsNear, type Ray } from '../../../geometry/tree-search.ts';
import { clampedRatio } from '../../../geometry/triangle.ts';
import { along, distance, dot, subtract, type Vec3 } from '../../../geometry/vector.ts';

/** A section as the cursor meets it. */
export interface SectionSight {
  plane: Plane;
  /** A sheet in a cut is seen edge on, so this stands for "away from the viewer". */
  away: Vec3;
}

/** How far beside a band the cursor may be, in pick tolerances. A part that is held gets more. */
const REACH = { free: 2, held: 25 };
/** Of the thickest sheet that the search still finds by its rim, in the same measure. */
const SEARCH_REACH = 40;

/** The points of the bands that lie beside the ray's point in the plane, the nearest first. */
export function bandsUnder(
  mesh: MeshIndex,
  { ray, tolerance }: { ray: Ray; tolerance: [number, number] },
  { plane }: SectionSight,
  parts: Uint8Array,
  isHeld: boolean,
): { face: number; point: Vec3 }[] {
  const depth = -heightOver(plane, ray.origin) / dot(ray.direction, plane.normal);
  if (!(depth > 0 && depth < Infinity)) return [];
  const origin = along(ray.origin, ray.direction, depth);
  const unit = tolerance[0] + tolerance[1] * depth;
  const box = slabOf({ origin, normal: plane.normal }, unit, SEARCH_REACH * unit);
  const traces = new Cutter(mesh, plane).traces(itemsNear(mesh.faceTree, box, parts));
  return bandsOf(mesh, traces)
    .map((band, k) => ({
      face: band.face,
      // A hit is aimed at the nodes' surface, which an offset band is not on.
      point: nearestOn(traces[k], origin),
      away: distance(nearestOn(band, origin), origin),
      half: band.halves[0] * band.widening,
    }))
    .filter(({ away, half }) => away - half <= (isHeld ? REACH.held : REACH.free) * unit)
    .sort((p, q) => p.away - q.away);
}

function nearestOn({ from, to }: Pick<Band, 'from' | 'to'>, point: Vec3): Vec3 {
  const line = subtract(to, from);
  return along(from, line, clampedRatio(dot(subtract(point, from), line), dot(line, line)));
}
