import { addFaceNormal } from '../../femesh/face-geometry.ts';
import type { MeshIndex } from '../../femesh/mesh-index.ts';
import { heightOver, type Plane } from '../../geometry/plane.ts';
import {
  add,
  along,
  axesAlong,
  distance,
  dot,
  length,
  normalize,
  pointAt,
  reject,
  scale,
  subtract,
  type Vec3,
} from '../../geometry/vector.ts';

/** The line along which a plane cuts one triangle of a face. */
export interface Trace {
  face: number;
  from: Vec3;
  to: Vec3;
  /** Names the edge or node at each end, so that traces which meet there can be joined. */
  ends: [number, number];
  /** The face's, by its winding. */
  normal: Vec3;
  /** The unit vector in the plane that is square to the line, on the side of the normal. */
  across: Vec3;
  /** How much wider than the sheet's thickness its cut is: 1 if the plane is square to it. */
  widening: number;
}

/** Of a point's distance from the origin. A node that is nearer to the plane lies in it. */
const ROUNDING = 1e-12;

/** Cuts elements with one plane. A node in the plane counts as before it, so no line comes twice. */
export class Cutter {
  private readonly mesh: MeshIndex;
  private readonly plane: Plane;
  private readonly positions: Float64Array;
  private readonly rounding: number;

  constructor(mesh: MeshIndex, plane: Plane, positions = mesh.model.positions) {
    this.mesh = mesh;
    this.plane = plane;
    this.positions = positions;
    this.rounding = ROUNDING * (length(plane.origin) + 1);
  }

  traces(faces: Int32Array): Trace[] {
    const { nodes } = this.mesh.faces;
    const traces: Trace[] = [];
    for (const face of faces) {
      for (let first = 4 * face, second = first + 1; second < first + 3; second++) {
        const trace = this.traceOf(face, nodes[first], nodes[second], nodes[second + 1]);
        if (trace) traces.push(trace);
      }
    }
    return traces;
  }

  /** The polygon that the plane cuts from a solid; empty if it misses. */
  polygonOf(solid: number): Vec3[] {
    const { nodes } = this.mesh.model.solids;
    const corners: Vec3[] = [];
    for (let at = 0; at < HEXAHEDRON_EDGES.length; at += 2) {
      const a = nodes[8 * solid + HEXAHEDRON_EDGES[at]];
      const b = nodes[8 * solid + HEXAHEDRON_EDGES[at + 1]];
      if (this.isBehind(a) !== this.isBehind(b)) corners.push(this.pointOn(a, b));
    }
    if (corners.length < 3) return [];
    const centre = scale(corners.reduce(add), 1 / corners.length);
    const [u, v] = axesAlong(this.plane.normal);
    const angleOf = (corner: Vec3): number =>
      Math.atan2(dot(subtract(corner, centre), v), dot(subtract(corner, centre), u));
    return corners.sort((p, q) => angleOf(p) - angleOf(q));
  }

  private traceOf(face: number, a: number, b: number, c: number): Trace | undefined {
    const [isA, isB, isC] = [this.isBehind(a), this.isBehind(b), this.isBehind(c)];
    if (b === c || (isA === isB && isB === isC)) return undefined;
    const [alone, first, second] = isA === isB ? [c, a, b] : isA === isC ? [b, c, a] : [a, b, c];
    const [from, to] = [this.pointOn(alone, first), this.pointOn(alone, second)];
    if (distance(from, to) <= this.rounding) return undefined;
    const sum: Vec3 = [0, 0, 0];
    addFaceNormal(this.positions, this.mesh.faces.nodes, face, sum);
    const normal = normalize(sum);
    const across = normalize(
      reject(reject(normal, this.plane.normal), normalize(subtract(to, from))),
    );
    const widening = 1 / Math.abs(dot(across, normal));
    const ends: Trace['ends'] = [this.keyOf(alone, first), this.keyOf(alone, second)];
    return { face, from, to, ends, normal, across, widening };
  }

  private heightOf(node: number): number {
    const height = heightOver(this.plane, this.positions, 3 * node);
    return Math.abs(height) <= this.rounding ? 0 : height;
  }

  private isBehind(node: number): boolean {
    return this.heightOf(node) > 0;
  }

  private pointOn(a: number, b: number): Vec3 {
    const [from, to] = [pointAt(this.positions, a), pointAt(this.positions, b)];
    return along(
      from,
      subtract(to, from),
      this.heightOf(a) / (this.heightOf(a) - this.heightOf(b)),
    );
  }

  private keyOf(a: number, b: number): number {
    const [p, q] = this.heightOf(a) === 0 ? [a, a] : this.heightOf(b) === 0 ? [b, b] : [a, b];
    return Math.min(p, q) * this.mesh.nodeCount + Math.max(p, q);
  }
}

const HEXAHEDRON_EDGES = [0, 1, 1, 2, 2, 3, 3, 0, 4, 5, 5, 6, 6, 7, 7, 4, 0, 4, 1, 5, 2, 6, 3, 7];
