import { bucketsOf } from '../../geometry/buckets.ts';
import {
  cross,
  distance,
  dot,
  normalize,
  pointAt,
  reject,
  subtract,
  type Vec3,
} from '../../geometry/vector.ts';
import type { Contour } from '../section-source.ts';
import { contourThrough, ChainBuilder } from './chains.ts';
import type { FacePatch } from '../sheet/triangles.ts';

/** A chain of free edges; edge k runs from point k to the next. */
export interface FreeEdgeChain {
  points: Vec3[];
  closed: boolean;
  edges: FreeEdge[];
}

interface FreeEdge {
  size: number;
  station: number;
  /** 1 where it ends the sheet along the axis, -1 where it starts it, 0 at a side. */
  outward: number;
}

/** An edge whose `outward` is within this of 0 is a side of the sheet. */
const MAX_SIDE_OUTWARD = 0.6;
/** A loop whose mean `outward` exceeds this is an end boundary as a whole. */
const MIN_LOOP_OUTWARD = 0.4;

/** Faces whose corners are -1 are left out. */
export function freeEdgeChainsOf(
  { points, corners }: FacePatch,
  normals: Float64Array,
  axis: Vec3,
): FreeEdgeChain[] {
  const count = points.length / 3;
  const { starts, items } = bucketsOf(corners, count, 4);
  const links = new ChainBuilder();
  /** The one face that has both points; -1 if there are several. */
  const ownerOf = (a: number, b: number): number => {
    let owner = -1;
    for (let at = starts[a]; at < starts[a + 1]; at++) {
      for (let corner = 0; corner < 4; corner++) {
        if (corners[4 * items[at] + corner] !== b || owner === items[at]) continue;
        if (owner >= 0) return -1;
        owner = items[at];
      }
    }
    return owner;
  };
  for (let at = 0; at < corners.length; at++) {
    const next = corners[at % 4 === 3 ? at - 3 : at + 1];
    if (next >= 0 && ownerOf(corners[at], next) >= 0) links.add(corners[at], next);
  }
  const edgeOf = (a: number, b: number): FreeEdge => {
    const [from, to] = [pointAt(points, a), pointAt(points, b)];
    const face = ownerOf(a, b);
    const normal = pointAt(normals, face);
    const across = normalize(cross(subtract(to, from), normal));
    let inward = 0;
    for (const corner of corners.subarray(4 * face, 4 * face + 4))
      inward += dot(across, subtract(pointAt(points, corner), from));
    const station = (dot(from, axis) + dot(to, axis)) / 2;
    const outward = -Math.sign(inward) * dot(across, normalize(reject(axis, normal)));
    return { size: distance(from, to), station, outward };
  };
  return links.takeChains().map(({ keys, closed }) => ({
    points: keys.map((key) => pointAt(points, key)),
    closed,
    edges: (closed ? keys : keys.slice(1)).map((_, k) =>
      edgeOf(keys[k], keys[(k + 1) % keys.length]),
    ),
  }));
}

/** The chain's part of the boundary at the start (`side` -1) or the end (1). A hole has none. */
export function endBoundaryOf({ points, closed, edges }: FreeEdgeChain, side: number): Contour[] {
  const sum = (of: (edge: FreeEdge) => number): number =>
    edges.reduce((total, edge) => total + edge.size * of(edge), 0);
  const size = sum(() => 1);
  const facing = (side * sum((edge) => edge.outward)) / size;
  if (closed && Math.abs(facing) > MIN_LOOP_OUTWARD)
    return facing > 0 ? contourThrough(points, true) : [];
  const middle = sum((edge) => edge.station) / size;
  // Round a hole, the edges face its middle.
  if (closed && sum((edge) => edge.outward * (edge.station - middle)) < 0) return [];

  // The run of edges with the highest score, which may bridge the sides of a notch.
  let best = { score: 0, first: 0, last: -2 };
  for (let k = 0, first = 0, score = 0; k < (closed ? 2 : 1) * edges.length; k++) {
    const edge = edges[k % edges.length];
    score += edge.size * boundaryScore(side * edge.outward);
    if (score <= 0) [score, first] = [0, k + 1];
    else if (score > best.score && k - first < edges.length) best = { score, first, last: k };
  }
  return contourThrough([...points, ...points].slice(best.first, best.last + 2), false);
}

/** Positive for an edge of this end, negative for a side, prohibitive for the other end. */
function boundaryScore(outward: number): number {
  if (outward > MAX_SIDE_OUTWARD) return 1;
  return outward > -MAX_SIDE_OUTWARD ? -0.5 : -1e6;
}
