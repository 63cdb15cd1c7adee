import { InputError } from '../../../feedback/input-error.ts';
import { stemOf } from '../../../femesh/deck/paths.ts';
import { exportMesh } from '../../../femesh/export/index.ts';
import type { UnitName } from '../../../femesh/units.ts';
import type { Vec3 } from '../../../geometry/vector.ts';
import { blendChange } from '../../../hammer/operations/blend.ts';
import {
  blendSolids,
  meshSolid,
  parseSolid,
  regraded,
  solidText,
  type Solid,
} from '../../../solid/index.ts';
import type { DrawingUpdate } from '../feed/drawing-feed.ts';
import { drawTrial } from '../feed/trial-shape.ts';
import { blobOf, type Download } from '../files/download.ts';
import { bytesOf, type OfferedFile } from '../files/offered-files.ts';
import { defineService, Service } from './service.ts';
import { SolidSheets } from './solid-sheets.ts';

/** The user's grading and blend of a solid. */
export interface SolidShape {
  /** From -1 to 1, for u, v and w. */
  grading: Vec3;
  /** The blend weight of the second solid. */
  at: number;
}

interface Shown {
  stem: string;
  solid: Solid;
  sheets: SolidSheets;
  second?: Solid;
}

const read = async (file: OfferedFile): Promise<Solid> =>
  parseSolid(await bytesOf(file), file.path);

export class SolidService extends Service {
  private attached: Shown | undefined;

  private get shown(): Shown {
    if (!this.attached) throw new InputError('Open a solid first.');
    return this.attached;
  }

  /** The solid's skin and inner surfaces, as a file that opens like any deck. */
  async sheetsOf(file: OfferedFile): Promise<{ files: OfferedFile[]; units: UnitName }> {
    const solid = await read(file);
    const content = new Blob([new SolidSheets(solid).objText()]);
    return { files: [{ path: `${stemOf(file.path)}.obj`, content }], units: solid.unit };
  }

  /** Takes the open deck to be that solid's sheets, and gives the number of its bodies. */
  async attach(file: OfferedFile): Promise<number> {
    const solid = await read(file);
    this.attached = { stem: stemOf(file.path), solid, sheets: new SolidSheets(solid) };
    return solid.bodies.length;
  }

  async loadSecond(file: OfferedFile): Promise<string> {
    const second = await read(file);
    // A pair that cannot be blended is rejected now, and not at the first move of the slider.
    blendSolids(this.shown.solid, second, 0.5);
    this.shown.second = second;
    return file.path;
  }

  /** Draws that shape, or without one the deck as it stands. */
  show(shape: SolidShape | undefined): DrawingUpdate {
    const { workspace } = this;
    const positions = shape && this.shown.sheets.positionsOn(this.shaped(shape));
    return drawTrial(workspace, positions && blendChange(workspace.bench.mesh, positions, 1));
  }

  json(shape: SolidShape): Download {
    const content = new Blob([solidText(this.shaped(shape))]);
    return { name: `${this.shown.stem}-shaped.json`, content, notes: [] };
  }

  hexahedra(shape: SolidShape, cells: Vec3, extension: string): Download {
    const name = `${this.shown.stem}-mesh.${extension}`;
    const { model, density } = meshSolid(this.shaped(shape), cells);
    const fields = extension === 'vtu' ? { solidFields: { density } } : {};
    const { chunks, leftOut } = exportMesh(model, name, fields);
    return { name, content: blobOf(chunks), notes: leftOut };
  }

  private shaped({ grading, at }: SolidShape): Solid {
    const { solid, second } = this.shown;
    let shape = second && at > 0 ? blendSolids(solid, second, at) : solid;
    for (const axis of [0, 1, 2] as const) {
      if (grading[axis] !== 0) shape = regraded(shape, axis, grading[axis]);
    }
    return shape;
  }
}

declare module './service.ts' {
  interface Services {
    solid: SolidService;
  }
}

export default defineService('solid', SolidService);
