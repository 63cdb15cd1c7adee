// From the triangles of a boolean to a surface that is closed in a file too.
import type { Vec3 } from '../../geometry/vector.ts';

export interface Vertex {
  point: Vec3;
  /** The boolean made it, where two faces cross. */
  isCut: boolean;
}

export interface Triangle {
  /** Triangles that share a vertex have the same object. */
  corners: Vertex[];
  /** The face that it is a piece of. */
  source: number;
}

interface Surface {
  positions: Float64Array;
  /** Four each; a triangle repeats its third. */
  nodes: Int32Array;
  sources: Int32Array;
}

/**
 * The faces come in the order of their sources. STL has no nodes, only corners in single precision,
 * so two vertices that are equal there are moved `resolution` apart: merged, they would pinch it.
 */
export function surfaceOf(triangles: Triangle[], resolution: number): Surface {
  const nodeOfVertex = new Map<Vertex, number>();
  const taken = new Set<string>();
  const positions: number[] = [];
  const addNode = (vertex: Vertex): number => {
    let { point } = vertex;
    while (taken.has(placeOf(point))) point = point.map((value) => value + resolution) as Vec3;
    taken.add(placeOf(point));
    nodeOfVertex.set(vertex, nodeOfVertex.size);
    return positions.push(...point) / 3 - 1;
  };
  const nodeOf = (vertex: Vertex): number => nodeOfVertex.get(vertex) ?? addNode(vertex);

  const bySource = new Map<number, Triangle[]>();
  for (const triangle of triangles.toSorted((a, b) => a.source - b.source)) {
    const pieces = bySource.get(triangle.source);
    if (pieces) pieces.push(triangle);
    else bySource.set(triangle.source, [triangle]);
  }
  const nodes: number[] = [];
  const sources: number[] = [];
  for (const [source, pieces] of bySource) {
    const halves = pieces.map(({ corners }) => corners.map(nodeOf));
    const isWhole = pieces.every(({ corners }) => corners.every(({ isCut }) => !isCut));
    const quad = isWhole && halves.length === 2 && quadOf(halves[0], halves[1]);
    for (const face of quad ? [quad] : halves.map(([a, b, c]) => [a, b, c, c])) {
      nodes.push(...face);
      sources.push(source);
    }
  }
  return {
    positions: Float64Array.from(positions),
    nodes: Int32Array.from(nodes),
    sources: Int32Array.from(sources),
  };
}

const placeOf = (point: Vec3): string => point.map(Math.fround).join();

/** Two triangles that share an edge, with that edge from the first corner to the third. */
function quadOf(first: number[], second: number[]): number[] | undefined {
  const others = second.filter((node) => !first.includes(node));
  if (others.length !== 1) return undefined;
  const tip = first.findIndex((node) => !second.includes(node));
  return [first[(tip + 2) % 3], first[tip], first[(tip + 1) % 3], others[0]];
}
