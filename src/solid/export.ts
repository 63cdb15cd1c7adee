import { exportMesh, targetOf, type ExportedMesh } from '../femesh/export/index.ts';
import type { Vec3 } from '../geometry/vector.ts';
import { unjoinedFaces } from './joins.ts';
import { meshSolid } from './mesh.ts';
import { selfOverlapWarnings } from './self-overlap.ts';
import type { Solid } from './solid.ts';
import { overlapsOf } from './union/overlaps.ts';
import { unionOf } from './union/union.ts';

export interface SolidMeshInfo {
  bodies: number;
  /** Of the hexahedral mesh, also where the file holds only its faces. */
  nodes: number;
  /** The number of hexahedra. */
  solids: number;
  /** The names of each two bodies that overlap. */
  overlaps: [string, string][];
  /** Set if the file holds the union of overlapping bodies: the number of its faces. */
  unionFaces?: number;
  warnings: string[];
}

/**
 * A solid as a mesh, in the format that the extension of `path` names. A format of faces gets the
 * union of bodies that overlap; hexahedra cannot be united, and get a warning.
 */
export async function solidMeshFile(
  solid: Solid,
  path: string,
  cells: Vec3,
): Promise<SolidMeshInfo & ExportedMesh> {
  const { holds } = targetOf(path);
  const { model, density } = meshSolid(solid, cells);
  const pairs = overlapsOf(solid);
  const nameOf = (body: number): string => solid.bodies[body].name;
  const overlaps = pairs.map(([a, b]): [string, string] => [nameOf(a), nameOf(b)]);
  const info = {
    bodies: solid.bodies.length,
    nodes: model.nodeIds.length,
    solids: model.solids.count,
    overlaps,
    warnings: selfOverlapWarnings(solid, model),
  };
  if (pairs.length > 0 && !holds.includes('volume')) {
    const union = await unionOf(solid, model, pairs);
    return { ...info, unionFaces: union.shells.count, ...exportMesh(union, path) };
  }
  const warnings = [...unjoinedFaces(solid), ...overlaps.map(overlapWarning), ...info.warnings];
  const fields = holds.includes('fields') ? { solidFields: { density } } : {};
  return { ...info, warnings, ...exportMesh(model, path, fields) };
}

const overlapWarning = ([a, b]: string[]): string =>
  `The bodies "${a}" and "${b}" overlap, so their hexahedra fill some space twice. Move them apart and join their faces, or write their union as .obj or .stl.`;
