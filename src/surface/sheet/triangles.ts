// A part's elements as triangles over merged nodes.
import {
  along,
  cross,
  distance,
  dot,
  length,
  normalize,
  pointAt,
  subtract,
  triangleNormal,
  type Vec3,
} from '../../geometry/vector.ts';

/** Faces of four corners each, over only the points that they use. */
export interface FacePatch {
  points: Float64Array;
  corners: Int32Array;
}

export interface Triangles {
  points: Float64Array;
  /** Three for each triangle. */
  corners: Int32Array;
  /** The element that each triangle is a piece of. */
  elements: Int32Array;
}

/** The space between two planes normal to an axis. */
export interface Slab {
  axis: Vec3;
  range: [number, number];
}

/** A triangle lower than this fraction of its longest side has no reliable normal. */
const MIN_HEIGHT = 1e-6;
/** Of the tolerance. A node this near to an end of the slab counts as on it, which avoids slivers. */
const SNAP = 0.25;
/** Of the tolerance. A quad whose diagonals pass this near is the same shape on either. */
const MAX_FLAT_WARP = 0.05;

/**
 * Nodes at one place become one, as an STL file needs. Triangles without area, repeated ones and
 * what lies outside the slab are left out.
 */
export function trianglesOf(patch: FacePatch, tolerance: number, slab?: Slab): Triangles {
  const [points, corners, elements]: number[][] = [[], [], []];
  const nodes = new Map<string, number>();
  const nodeAt = (point: Vec3): number => {
    const key = point.join();
    if (!nodes.has(key)) nodes.set(key, points.push(...point) / 3 - 1);
    return nodes.get(key) ?? 0;
  };
  const snap = SNAP * tolerance;
  const seen = new Set<string>();
  const isNew = (polygon: Vec3[]): boolean =>
    seen.size < seen.add([...new Set(polygon.map(String))].sort().join(' ')).size;
  for (let element = 0; 4 * element < patch.corners.length; element++) {
    const quad = [0, 1, 2, 3].map((k) => pointAt(patch.points, patch.corners[4 * element + k]));
    if (!isNew(quad)) continue;
    for (const half of halvesOf(quad, MAX_FLAT_WARP * tolerance)) {
      const polygon = slab ? clipped(clipped(half, slab, 0, snap), slab, 1, snap) : half;
      for (let k = 2; k < polygon.length; k++) {
        const triangle = [polygon[0], polygon[k - 1], polygon[k]];
        if (!hasArea(triangle)) continue;
        corners.push(...triangle.map(nodeAt));
        elements.push(element);
      }
    }
  }
  return {
    points: Float64Array.from(points),
    corners: Int32Array.from(corners),
    elements: Int32Array.from(elements),
  };
}

function hasArea(triangle: Vec3[]): boolean {
  const longest = Math.max(...triangle.map((point, k) => distance(point, triangle[(k + 1) % 3])));
  return length(triangleNormal(triangle)) > MIN_HEIGHT * longest ** 2;
}

/** Split on the first diagonal, as everywhere else, unless it lies outside a flat, concave quad. */
function halvesOf([a, b, c, d]: Vec3[], maxWarp: number): Vec3[][] {
  const splits = [
    [
      [a, b, c],
      [a, c, d],
    ],
    [
      [b, c, d],
      [b, d, a],
    ],
  ];
  const isUnfolded = (halves: Vec3[][]): boolean =>
    halves.every(hasArea) && dot(triangleNormal(halves[0]), triangleNormal(halves[1])) > 0;
  const warp = dot(subtract(b, a), normalize(cross(subtract(c, a), subtract(d, b))));
  return (Math.abs(warp) <= maxWarp && splits.find(isUnfolded)) || splits[0];
}

/** Sutherland–Hodgman clipping by the plane at one end of the slab. */
function clipped(polygon: Vec3[], { axis, range }: Slab, end: 0 | 1, snap: number): Vec3[] {
  const depthOf = (point: Vec3): number => {
    const depth = (end ? -1 : 1) * (dot(point, axis) - range[end]);
    return Math.abs(depth) < snap ? 0 : depth;
  };
  return polygon.flatMap((point, k) => {
    const next = polygon[(k + 1) % polygon.length];
    const kept = depthOf(point) >= 0 ? [point] : [];
    if (depthOf(point) * depthOf(next) >= 0) return kept;
    // Always from the inside, so that both triangles at an edge get the very same point.
    const [inner, outer] = kept.length ? [point, next] : [next, point];
    const fraction = depthOf(inner) / (depthOf(inner) - depthOf(outer));
    return [...kept, along(inner, subtract(outer, inner), fraction)];
  });
}
