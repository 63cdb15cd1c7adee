import * as v from 'valibot';
import { InputError } from '../feedback/input-error.ts';
import { finite, validated } from '../feedback/validation.ts';
import { targetOf } from '../femesh/export/index.ts';
import { UNIT_NAMES, type UnitName } from '../femesh/units.ts';
import type { Vec3 } from '../geometry/vector.ts';
import { solidMeshFile, type SolidMeshInfo } from '../solid/export.ts';
import { blendSolids, parseSolid, type Solid } from '../solid/index.ts';
import { readJsonFile } from './read-json.ts';
import type { SaveResult } from './save-deck.ts';
import { checkResult, writeResult } from './write-result.ts';

export interface SolidOptions {
  /** Hexahedra along u, v and w of each body. Default: 8, 8, 8. */
  cells?: Vec3;
  /** The file of another solid to change into. It needs `at`. */
  toward?: string;
  /** How far to change, from 0 to 1. */
  at?: number;
  /** The unit of both files, in place of the one that each names. */
  units?: UnitName;
}

export interface SolidResult extends SolidMeshInfo, SaveResult {
  /** A sentence for each thing that the file lacks, or holds in another form. */
  leftOut: string[];
}

const fileName = v.string('must be the name of a file');
const schema = v.strictObject({
  path: fileName,
  output: fileName,
  options: v.strictObject({
    cells: v.optional(v.strictTuple([finite, finite, finite], 'must be three counts: u, v, w')),
    toward: v.optional(fileName),
    at: v.optional(finite),
    units: v.optional(v.picklist(UNIT_NAMES, `must be one of ${UNIT_NAMES.join(', ')}`)),
  }),
});

/**
 * Meshes the Coons bodies of a solid file, and writes the mesh whole or not at all.
 *
 * @param output `.vtu`, `.inp`, `.k` and `.bdf` get hexahedra. `.obj` and `.stl` get the outer
 * faces, which are one watertight surface where bodies overlap.
 * @example
 * const { solids, warnings } = await exportSolid('spool.json', 'spool.k', { cells: [8, 8, 24] });
 */
export async function exportSolid(
  path: string,
  output: string,
  options: SolidOptions = {},
): Promise<SolidResult> {
  validated(schema, { path, output, options });
  const { toward, cells = [8, 8, 8] } = options;
  targetOf(output);
  await checkResult(path, output);
  if (toward !== undefined) await checkResult(toward, output);
  const { chunks, ...mesh } = await solidMeshFile(await solidFor(path, options), output, cells);
  return { ...mesh, ...(await writeResult(path, output, chunks)) };
}

async function solidFor(path: string, { toward, at, units }: SolidOptions): Promise<Solid> {
  const read = async (file: string): Promise<Solid> => {
    const solid = parseSolid(await readJsonFile(file, 'solid'), file);
    return { ...solid, unit: units ?? solid.unit };
  };
  if (toward === undefined && at === undefined) return read(path);
  if (toward === undefined || at === undefined || at < 0 || at > 1) {
    throw new InputError('A metamorphosis needs both --toward and --at, from 0 to 1.');
  }
  return blendSolids(await read(path), await read(toward), at);
}
