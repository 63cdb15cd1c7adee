import { faceNormal, nodeNormal } from '../../../femesh/face-geometry.ts';
import { elementIdOf } from '../../../femesh/faces.ts';
import type { MeshIndex } from '../../../femesh/mesh-index.ts';
import { NO_PART } from '../../../femesh/model.ts';
import { castRay, type Ray } from '../../../geometry/tree-search.ts';
import {
  along,
  distance,
  dot,
  length,
  normalize,
  pointAt,
  scale,
  type Vec3,
} from '../../../geometry/vector.ts';
import { bandsUnder, type SectionSight } from './section-picking.ts';

/** The line of sight through the cursor. */
export interface PickRay {
  /** Its direction has unit length. */
  ray: Ray;
  /** How far beside the ray a dot may be: this much at its origin, and more with distance. */
  tolerance: [atOrigin: number, perDistance: number];
  /** Masks of parts, tried in turn: opaque parts come before those seen through. */
  layers: Uint8Array[];
  /** The index of the only part to look for, whatever covers it. It counts while that is shown. */
  part?: number;
  /** Its bands are picked before what lies behind them. */
  section?: SectionSight;
}

/** What lies under the cursor. */
export interface Probe {
  point: Vec3;
  /** Away from the viewer. */
  normal: Vec3;
  /** An index, or `NO_PART`. */
  part: number;
  /** The nearest node. */
  nodeId: number;
  nodePoint: Vec3;
  /** Absent for a dot or a line, as is the element. */
  face?: number;
  elementId?: number;
  /** 0 where there is none. */
  thickness: number;
}

/** Normals of corners that differ by more than this from the face's mark a crease. */
const CREASE_COSINE = Math.cos(Math.PI / 6);

export function probe(mesh: MeshIndex, pickRay: PickRay, dots: Int32Array): Probe | undefined {
  const layers = layersOf(pickRay);
  const { ray, section } = pickRay;
  if (section) {
    const isHeld = layers !== pickRay.layers;
    const band = bandsUnder(mesh, pickRay, section, unionOf(layers), isHeld).at(0);
    if (band) return probeFace(mesh, band.face, band.point, section.away);
    if (isFacing(ray, section)) return undefined;
  }
  for (const mask of layers) {
    const met = castRay(mesh.faceTree, ray, mask);
    const point = met && along(ray.origin, ray.direction, met.distance);
    if (point) return probeFace(mesh, met.item, point, ray.direction);
  }
  return probeDots(mesh, { ...pickRay, layers }, dots);
}

/** The shown parts whose faces the ray meets, each once, in the order in which they are picked. */
export function partsAlong(mesh: MeshIndex, pickRay: PickRay): number[] {
  const { ray, layers, section } = pickRay;
  if (section) {
    const bands = bandsUnder(mesh, pickRay, section, unionOf(layers), false);
    if (bands.length > 0 || isFacing(ray, section))
      return [...new Set(bands.map(({ face }) => mesh.faces.parts[face]))];
  }
  const parts: number[] = [];
  for (const layer of layers) {
    const left = layer.slice();
    for (let met; (met = castRay(mesh.faceTree, ray, left));) {
      const part = mesh.faces.parts[met.item];
      if (!left[part]) break;
      left[part] = 0;
      parts.push(part);
    }
  }
  return parts;
}

/** Within 30° of the plane's normal the user works in the cut, and must not hit what is far behind. */
const isFacing = (ray: Ray, { plane }: SectionSight): boolean =>
  dot(ray.direction, plane.normal) > Math.cos(Math.PI / 6);

const unionOf = (layers: Uint8Array[]): Uint8Array =>
  layers[0].map((_, part) => +layers.some((mask) => mask[part]));

function layersOf({ layers, part }: PickRay): Uint8Array[] {
  if (part === undefined || !layers.some((mask) => mask[part])) return layers;
  const alone = new Uint8Array(layers[0].length);
  alone[part] = 1;
  return [alone];
}

function probeFace(mesh: MeshIndex, face: number, point: Vec3, sight: Vec3): Probe {
  const { faces, model } = mesh;
  const corners = [...new Set(faces.nodes.subarray(4 * face, 4 * face + 4))]
    .map((node) => ({ node, away: distance(point, pointAt(model.positions, node)) }))
    .sort((a, b) => a.away - b.away);

  // Blending the corners' normals keeps the direction from jumping at each element's edge.
  const flat = faceNormal(mesh, face);
  let normal: Vec3 = [0, 0, 0];
  for (const { node, away } of corners) {
    const smooth = nodeNormal(mesh, node);
    const agreement = dot(smooth, flat);
    const weight = away > 0 ? (corners[0].away / away) ** 2 : 1;
    if (Math.abs(agreement) < CREASE_COSINE) normal = along(normal, flat, weight);
    else normal = along(normal, smooth, weight * Math.sign(agreement));
  }
  if (length(normal) === 0) normal = sight;
  return {
    point,
    normal: normalize(scale(normal, dot(flat, sight) < 0 ? -1 : 1)),
    part: faces.parts[face],
    nodeId: model.nodeIds[corners[0].node],
    nodePoint: pointAt(model.positions, corners[0].node),
    face,
    elementId: elementIdOf(model, faces, face),
    thickness: face < faces.shellCount ? model.shells.thickness[face] : 0,
  };
}

/** The dot or line end closest to the line of sight, if one is within the tolerance. */
function probeDots(
  mesh: MeshIndex,
  { ray, tolerance, layers }: PickRay,
  dots: Int32Array,
): Probe | undefined {
  const { positions, nodeIds } = mesh.model;
  const [ox, oy, oz] = ray.origin;
  const [dx, dy, dz] = ray.direction;
  let best = -1;
  let closest = 1;
  let bestPart = NO_PART;
  for (const node of dots) {
    const x = positions[3 * node] - ox;
    const y = positions[3 * node + 1] - oy;
    const z = positions[3 * node + 2] - oz;
    const depth = x * dx + y * dy + z * dz;
    const beside =
      (x * x + y * y + z * z - depth * depth) / (tolerance[0] + tolerance[1] * depth) ** 2;
    if (beside >= closest || depth < ray.near || depth > ray.far) continue;
    const parts = mesh.membership.partsOf(node);
    const shown = parts.find((part) => layers.some((mask) => mask[part]));
    if (shown === undefined && parts.length > 0) continue;
    [best, closest, bestPart] = [node, beside, shown ?? NO_PART];
  }
  if (best < 0) return undefined;
  const point = pointAt(positions, best);
  return {
    point,
    normal: ray.direction,
    part: bestPart,
    nodeId: nodeIds[best],
    nodePoint: point,
    thickness: 0,
  };
}
