import { InputError } from '../../feedback/input-error.ts';
import { addFaceNormal, nearestFaceSearch } from '../../femesh/face-geometry.ts';
import type { MeshIndex } from '../../femesh/mesh-index.ts';
import { sequence } from '../../geometry/buckets.ts';
import type { NearestSearch } from '../../geometry/tree-search.ts';
import type { Vec3 } from '../../geometry/vector.ts';
import type { Contour, SectionSource } from '../section-source.ts';
import { sameTopology } from './chains.ts';
import { endBoundaryOf, freeEdgeChainsOf, type FreeEdgeChain } from './free-edges.ts';
import { axisOfPart } from './part-axis.ts';
import { Slicer } from './slicer.ts';
import type { FacePatch } from '../sheet/triangles.ts';
import { limitsOf, stationsOf } from './stations.ts';

/** How far inside an end a plane is set, as a fraction of the part's length. */
const INSET = 1e-5;
/** As fractions of that length: the maximum offset and depth of the boundary at an end. */
const END_BOUNDARY = { start: 0.1, depth: 0.45 };
/** Likewise: the maximum axial gap between end faces, and their maximum depth. */
const END_FACES = { gap: 0.01, depth: 0.25 };
/** A face counts as perpendicular to the axis if its normal has this axial component. */
const MIN_AXIAL_NORMAL = 0.8;

/** Sections of the shells and the outer faces of solids of some parts, or of all. */
export function partSource(mesh: MeshIndex, parts?: number[], given?: Vec3): SectionSource {
  const mask = parts && Uint8Array.from(mesh.model.parts, (_, part) => +parts.includes(part));
  const faces = sequence(mesh.faces.count).filter((face) => !mask || mask[mesh.faces.parts[face]]);
  if (faces.length === 0)
    throw new InputError('The part has no shells or solids to cut. Choose another part.');
  const patch = patchOf(mesh, faces);
  const { normals, areas } = normalsOf(patch);
  const axis = given ?? axisOfPart(patch, normals, areas);
  const slicer = new Slicer(patch, axis);
  const [low, high] = slicer.limits;
  if (high - low <= 1e-9 * Math.sqrt(areas.reduce((sum, area) => sum + area)))
    throw new InputError('The part has no length along the axis. Give an axis that runs along it.');

  const axialNormals = stationsOf(normals, axis);
  const bothEndFaces = [-1, 1].map((side) => endFacesAt(slicer, axialNormals, side));
  // Without its end faces and tabs, a part has a free edge where its walls end.
  const corners = patch.corners.slice();
  for (const face of bothEndFaces.flatMap((endFaces) => endFaces.faces))
    corners.fill(-1, 4 * face, 4 * face + 4);
  const chains = freeEdgeChainsOf({ points: patch.points, corners }, normals, axis);
  const [first, last] = bothEndFaces.map(
    (endFaces) => boundaryEnd(slicer, chains, axis, endFaces) ?? cutEnd(slicer, endFaces),
  );
  const tolerance = 1e-9 * (high - low);
  let search: NearestSearch | undefined;
  return {
    axis,
    range: [first.station, last.station],
    points: patch.points,
    patch,
    noise: 0,
    cut: (station) =>
      [first, last].find((end) => Math.abs(station - end.station) <= tolerance)?.section ??
      slicer.cut(station),
    distanceTo(point) {
      search ??= nearestFaceSearch(mesh);
      search.mask = mask;
      search.find(point);
      return Math.sqrt(search.distanceSquared);
    },
  };
}

interface EndSection {
  station: number;
  section: Contour[];
}

/** The free edges at one end, if they have the topology of the adjacent section. */
function boundaryEnd(
  slicer: Slicer,
  chains: FreeEdgeChain[],
  axis: Vec3,
  endFaces: EndFaces,
): EndSection | undefined {
  const { side } = endFaces;
  const [low, high] = slicer.limits;
  const tip = side < 0 ? low : high;
  const depths = ({ points }: Contour): [number, number] =>
    limitsOf(stationsOf(points, axis).map((station) => side * (tip - station)));
  const section = chains
    .flatMap((chain) => endBoundaryOf(chain, side))
    .filter((boundary) => depths(boundary)[0] < END_BOUNDARY.start * (high - low));
  if (section.length === 0) return undefined;
  const depth = Math.max(endFaces.depth, ...section.map((boundary) => depths(boundary)[1]));
  const station = tip - side * depth;
  const next = slicer.cut(station - side * INSET * (high - low));
  return depth < END_BOUNDARY.depth * (high - low) && sameTopology(section, next)
    ? { station, section }
    : undefined;
}

function cutEnd(slicer: Slicer, { side, depth }: EndFaces): EndSection {
  const [low, high] = slicer.limits;
  const station = (side < 0 ? low : high) - side * (depth + INSET * (high - low));
  return { station, section: slicer.cut(station) };
}

/** The faces roughly perpendicular to the axis at the start (`side` -1) or the end (1). */
interface EndFaces {
  side: number;
  faces: number[];
  depth: number;
}

/** `axialNormals` are the axial components of the faces' normals. */
function endFacesAt(slicer: Slicer, axialNormals: Float64Array, side: number): EndFaces {
  const [low, high] = slicer.limits;
  const [tip, outer, inner] =
    side < 0 ? [low, slicer.lows, slicer.highs] : [high, slicer.highs, slicer.lows];
  const perpendicular = sequence(axialNormals.length)
    .filter((face) => Math.abs(axialNormals[face]) > MIN_AXIAL_NORMAL)
    .sort((a, b) => side * (outer[b] - outer[a]));
  const endFaces: EndFaces = { side, faces: [], depth: 0 };
  for (const face of perpendicular) {
    if (side * (tip - outer[face]) > endFaces.depth + END_FACES.gap * (high - low)) break;
    endFaces.faces.push(face);
    endFaces.depth = Math.max(endFaces.depth, side * (tip - inner[face]));
  }
  // Faces that reach this far are a dome or a cone, which belongs to the surface.
  return endFaces.depth > END_FACES.depth * (high - low) ? { side, faces: [], depth: 0 } : endFaces;
}

function patchOf(mesh: MeshIndex, faces: Int32Array): FacePatch {
  const nodes = mesh.nodesOf(faces);
  const localIndices = new Int32Array(mesh.nodeCount);
  const points = new Float64Array(3 * nodes.length);
  nodes.forEach((node, index) => {
    localIndices[node] = index;
    for (let i = 0; i < 3; i++) points[3 * index + i] = mesh.model.positions[3 * node + i];
  });
  const all = mesh.faces.nodes;
  const corners = sequence(4 * faces.length).map(
    (at) => localIndices[all[4 * faces[at >> 2] + (at % 4)]],
  );
  return { points, corners };
}

function normalsOf({ points, corners }: FacePatch): { normals: Float64Array; areas: Float64Array } {
  const areas = new Float64Array(corners.length / 4);
  const normals = new Float64Array(3 * areas.length);
  const sum = new Float64Array(3);
  for (let face = 0; face < areas.length; face++) {
    addFaceNormal(points, corners, face, sum.fill(0));
    const size = Math.hypot(sum[0], sum[1], sum[2]);
    areas[face] = size / 2;
    for (let i = 0; i < 3; i++) normals[3 * face + i] = sum[i] / (size || 1);
  }
  return { normals, areas };
}
