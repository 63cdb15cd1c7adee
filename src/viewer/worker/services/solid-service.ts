import { InputError } from '../../../feedback/input-error.ts';
import type { Vec3 } from '../../../geometry/vector.ts';
import { blendChange } from '../../../hammer/operations/blend.ts';
import { solidMeshFile } from '../../../solid/export.ts';
import { meshSolid, revived, type Solid } from '../../../solid/index.ts';
import { selfOverlapWarnings } from '../../../solid/self-overlap.ts';
import { overlapsOf } from '../../../solid/union/overlaps.ts';
import { unionOf } from '../../../solid/union/union.ts';
import type { DrawingUpdate } from '../feed/drawing-feed.ts';
import { drawTrial } from '../feed/trial-shape.ts';
import { blobOf, type Download } from '../files/download.ts';
import { defineService, Service } from './service.ts';
import { cellsFor, SolidSheets, type SheetsRequest } from './solid-sheets.ts';

export interface SolidFindings {
  /** The names of each two bodies that overlap. */
  overlaps: string[][];
  /** Why the solid cannot be meshed or united, or its mesh is of no use. */
  failure?: string;
}

/** The page holds the solid and its history. This turns one into sheets to draw, or into a mesh. */
export class SolidService extends Service {
  private draft: SolidSheets | undefined;

  /** The skin and the inner surfaces. One that cannot be meshed has them too, to be put right. */
  async sheetsOf(
    sent: Solid,
    stem: string,
  ): Promise<{ request: SheetsRequest; findings: SolidFindings }> {
    const solid = revived(sent);
    const pairs = overlapsOf(solid);
    const overlaps = pairs.map((pair) => pair.map((body) => solid.bodies[body].name));
    try {
      const cells = cellsFor(solid);
      const { model } = meshSolid(solid, [cells, cells, cells]);
      const skin = pairs.length > 0 ? await unionOf(solid, model, pairs) : 'welded';
      const findings = { overlaps, failure: selfOverlapWarnings(solid, model).at(0) };
      return { request: new SolidSheets(solid, skin).request(stem), findings };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const request = new SolidSheets(solid, 'separate').request(stem);
      return { request, findings: { overlaps, failure: error.message } };
    }
  }

  /** Sheets whose bodies share nothing, so that they can take any shape. */
  draftOf(sent: Solid, stem: string): SheetsRequest {
    return new SolidSheets(revived(sent), 'separate').request(stem);
  }

  /** Takes the open deck to be the draft of that solid. */
  attachDraft(sent: Solid): void {
    this.draft = new SolidSheets(revived(sent), 'separate');
  }

  /** Draws the open draft in another shape, if there is one of as many bodies. */
  moveDraft(sent: Solid): DrawingUpdate | undefined {
    const { workspace } = this;
    const positions = this.draft?.positionsOn(revived(sent));
    return positions && drawTrial(workspace, blendChange(workspace.bench.mesh, positions, 1));
  }

  async mesh(sent: Solid, name: string, cells: Vec3): Promise<Download> {
    const { chunks, warnings, leftOut } = await solidMeshFile(revived(sent), name, cells);
    const lacks = leftOut.length > 0 ? ['Left out or changed:', ...leftOut] : [];
    return { name, content: blobOf(chunks), notes: [...warnings, ...lacks] };
  }
}

declare module './service.ts' {
  interface Services {
    solid: SolidService;
  }
}

export default defineService('solid', SolidService);
