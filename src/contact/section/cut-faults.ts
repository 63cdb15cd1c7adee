import { faceSize } from '../../femesh/face-geometry.ts';
import type { MeshIndex } from '../../femesh/mesh-index.ts';
import { cornersOf } from '../../geometry/box.ts';
import { crossingsOf, heightOver, type Plane } from '../../geometry/plane.ts';
import type { Vec3 } from '../../geometry/vector.ts';
import type { FaultGroup } from '../fault-group.ts';

/** What the check has found of one group at a plane. */
export interface CutFault {
  group: FaultGroup;
  /** Where its crossing lines meet the plane. */
  crossings: Vec3[];
  /** Its penetrations within an element of the plane, each with the size of that element. */
  near: { at: Vec3; depth: number; size: number; isInPlane: boolean }[];
}

/** Of an element. A plane that was put through a point holds it to rounding. */
const IN_PLANE = 1e-6;

/** @param mesh That of the groups' rule. */
export function faultsAt(mesh: MeshIndex, groups: readonly FaultGroup[], plane: Plane): CutFault[] {
  return groups.flatMap((group) => {
    const heights = cornersOf(group.box).map((corner) => heightOver(plane, corner));
    const margin = group.faults[0].gap;
    if (Math.min(...heights) > margin || Math.max(...heights) < -margin) return [];
    const found: CutFault = { group, crossings: [], near: [] };
    for (const fault of group.faults) {
      if (fault.lines) found.crossings.push(...crossingsOf(plane, fault.lines));
      const size = Math.max(faceSize(mesh, fault.a), faceSize(mesh, fault.b));
      for (const { at, depth } of fault.points ?? [fault]) {
        const away = Math.abs(heightOver(plane, at));
        if (away <= size) found.near.push({ at, depth, size, isInPlane: away <= IN_PLANE * size });
      }
    }
    return found;
  });
}
