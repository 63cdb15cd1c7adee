import type { CheckOptions } from '../../../contact/check-options.ts';
import { planeThrough } from '../../../contact/section/fault-plane.ts';
import { sectionOf, type SectionSettings } from '../../../contact/section/section.ts';
import {
  planeAlong,
  squarePlane,
  type SquarePlane,
} from '../../../contact/section/square-plane.ts';
import { faceSize } from '../../../femesh/face-geometry.ts';
import { boxesOverlap } from '../../../geometry/box.ts';
import type { Plane } from '../../../geometry/plane.ts';
import { distance, type Vec3 } from '../../../geometry/vector.ts';
import { drawingOf, type SectionDrawing } from '../feed/section-feed.ts';
import { faultsAsDrawn } from '../feed/trial-faults.ts';
import { defineService, Service } from './service.ts';

export interface SectionPlane extends Plane {
  /** In the plane. It points up the screen when the cut is looked at. */
  up: Vec3;
  /** The index of the part that the plane is square to, and follows as it is stepped. */
  part?: number;
}

/** A plane, and how far around its origin a view of it should reach. */
export interface Placement {
  plane: SectionPlane;
  reach: number;
}

/** A tenth of the thickness is then some pixels wide. */
const REACH_IN_THICKNESSES = 8;
/** For sheets without thickness, and for solids. */
const REACH_IN_ELEMENTS = 3;

export class SectionService extends Service {
  /** Without `check` the model's faults are not known, and are not looked for. */
  cut(plane: Plane, settings: SectionSettings, check?: CheckOptions): SectionDrawing {
    const { bench } = this.workspace;
    return drawingOf(sectionOf(bench, plane, settings, check && bench.faultsUnder(check)));
  }

  /** As `cut`, of the earlier shape that is drawn in place of the mesh. */
  cutAsDrawn(plane: Plane, settings: SectionSettings, check?: CheckOptions): SectionDrawing {
    const { workspace } = this;
    const { bench } = workspace;
    const index = check && bench.faultsUnder(check);
    // Without its faults, its overlaps go by the bands alone.
    const faults = index && (faultsAsDrawn(workspace, index) ?? { finder: index.finder });
    return workspace.asDrawn(() => drawingOf(sectionOf(bench, plane, settings, faults)));
  }

  /** Through the fault nearest to the point, among those that hold it; or else through the point. */
  place(at: Vec3, hint: Vec3, shown: Uint8Array, check?: CheckOptions): Placement | undefined {
    const { bench } = this.workspace;
    const index = check && bench.faultsUnder(check);
    const group = index?.groups
      .filter(({ box }) => boxesOverlap(box, { min: at, max: at }))
      .sort((p, q) => distance(p.at, at) - distance(q.at, at))
      .at(0);
    if (!index || !group) {
      const plane = squarePlane(bench.mesh, at, hint, shown);
      return plane && this.placement(plane, 0, 0);
    }
    const plane = planeThrough(index.finder, group, hint);
    const reach = plane && Math.max(plane.reach, 2 * group.depth);
    return plane && this.placement(plane, reach ?? 0, group.faults[0].gap);
  }

  step(plane: SectionPlane, by: number, part: number): SectionPlane {
    return { ...planeAlong(this.workspace.bench.mesh, plane, by, part), part };
  }

  private placement(
    { origin, normal, up, face }: SquarePlane,
    least: number,
    gap: number,
  ): Placement {
    const { mesh } = this.workspace.bench;
    const thickness = Math.max(gap, mesh.model.shells.thickness[face] ?? 0);
    const reach = REACH_IN_THICKNESSES * thickness || REACH_IN_ELEMENTS * faceSize(mesh, face);
    const plane = { origin, normal, up, part: mesh.faces.parts[face] };
    return { plane, reach: Math.max(reach, least) };
  }
}

declare module './service.ts' {
  interface Services {
    section: SectionService;
  }
}

export default defineService('section', SectionService);
