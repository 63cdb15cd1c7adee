import { InputError } from '../../feedback/input-error.ts';
import { counted } from '../../feedback/number-text.ts';
import { extensionOf } from '../../femesh/deck/paths.ts';
import { exportMesh, targetOf } from '../../femesh/export/index.ts';
import type { Model } from '../../femesh/model.ts';
import { plainModel } from '../../femesh/plain-model.ts';
import { fromMillimetres, type UnitName } from '../../femesh/units.ts';
import type { FacesFit } from '../faces/index.ts';
import type { FittedWall } from '../fitted.ts';
import { meshFaces } from '../remesh/faces-mesh.ts';
import { quadMesh } from '../remesh/quad-mesh.ts';
import { solidsOf } from './caps.ts';
import { igesText } from './iges.ts';
import { capped, shellsOf } from './shells.ts';
import { stepText } from './step.ts';
import type { CadShape } from './topology.ts';

interface WriteOptions {
  unit: UnitName;
  /** Closes the ends, to make a solid. */
  cap: boolean;
  partName: string;
  /** Of a new mesh's shells. */
  thickness?: number;
  /** Of a new mesh. Default: 5 mm. */
  elementSize?: number;
}

export interface WrittenSurface {
  chunks: Uint8Array[];
  notes: string[];
}

const ELEMENT_SIZE_MM = 5;
/** The mesher of trimmed faces keeps several objects for each element. */
const MAX_FACE_ELEMENTS = 1_000_000;

const CAD_WRITERS = new Map([
  ['step', stepText],
  ['stp', stepText],
  ['iges', igesText],
  ['igs', igesText],
]);

export const isCadName = (name: string): boolean => CAD_WRITERS.has(extensionOf(name));

/** The walls as a CAD file or as a new quad mesh, in the format that the extension names. */
export function writeSurface(
  walls: FittedWall[],
  name: string,
  options: WriteOptions,
): WrittenSurface {
  const { unit, cap, partName, thickness = 0 } = options;
  const sheets = walls.map(({ surface }) => surface);
  return write(name, options, {
    closed: sheets.every(({ closed }) => closed),
    shape: (notes) => (cap ? { solids: solidsOf(walls, unit, notes) } : { sheets }),
    mesh: (size) => quadMesh(sheets, size, partName, thickness),
  });
}

/** As `writeSurface`, for trimmed faces that were fitted to this tolerance. */
export function writeFaces(
  { faces, closed, area, edgeAccuracy: accuracy }: FacesFit,
  tolerance: number,
  name: string,
  options: WriteOptions,
): WrittenSurface {
  const { cap, partName, thickness = 0 } = options;
  return write(name, options, {
    closed,
    shape(notes) {
      const shells = shellsOf(faces);
      if (!cap) return { shells, accuracy };
      if (shells.length > 1)
        notes.push('Each piece is a solid of its own, even one within another.');
      return { solids: shells.map((shell) => capped(shell, tolerance, notes)), accuracy };
    },
    mesh(size, notes) {
      if (area / size ** 2 > MAX_FACE_ELEMENTS) {
        throw new InputError(
          `An element size of ${size} gives more than ${MAX_FACE_ELEMENTS} quads. Give a larger one, in the deck's unit.`,
        );
      }
      const { positions, nodes } = meshFaces(faces, size);
      const triangles = nodes.filter((node, at) => at % 4 === 3 && node === nodes[at - 1]).length;
      if (triangles > 0)
        notes.push(`The mesh has ${counted(triangles, 'triangle')} along the edges of its faces.`);
      return plainModel({
        positions,
        quads: { nodes },
        partNames: [partName],
        thickness: [thickness],
      });
    },
  });
}

/** What can be written of a fit. Each form may add notes. */
interface Writable {
  closed: boolean;
  shape(notes: string[]): CadShape;
  mesh(elementSize: number, notes: string[]): Model;
}

function write(name: string, options: WriteOptions, fit: Writable): WrittenSurface {
  const { unit, cap, partName, elementSize = fromMillimetres(ELEMENT_SIZE_MM, unit) } = options;
  checkSurfaceName(name);
  if (cap && !fit.closed) {
    throw new InputError(
      'The sections are open, so caps cannot close them into a solid. Write the surface without caps.',
    );
  }
  const notes: string[] = [];
  const textOf = CAD_WRITERS.get(extensionOf(name));
  if (textOf) {
    const text = textOf(fit.shape(notes), partName.trim() || 'Surface', unit);
    return { chunks: [new TextEncoder().encode(text)], notes };
  }
  if (!(elementSize > 0 && elementSize < Infinity))
    throw new InputError(`The element size must be a length above 0, not ${elementSize}.`);
  const { chunks, leftOut } = exportMesh(fit.mesh(elementSize, notes), name);
  notes.unshift(...leftOut.map((each) => `Left out or changed: ${each}`));
  if (cap) notes.push('The mesh has open ends: only STEP and IGES files are capped.');
  return { chunks, notes };
}

/** Rejects a name that stands for no format, so it also serves as a check before the fit. */
export function checkSurfaceName(name: string): void {
  if (isCadName(name)) return;
  try {
    targetOf(name);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      'The extension chooses the format. Use .k, .bdf, .inp, .obj, .stl or .vtu for a mesh, ' +
        'and .step or .iges for CAD.',
      name,
    );
  }
}
