// From the triangles of a boolean to a surface that is closed in a file too.
import type { Vec3 } from '../../geometry/vector.ts';

export interface Vertex {
  point: Vec3;
  /** The boolean made it, where two faces cross. */
  isCut: boolean;
}

export interface Triangle {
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
 * STL has no nodes, only corners in single precision, so those that are equal there are merged,
 * and the triangles that this flattens are dropped. Faces come in the order of their sources.
 */
export function weldedSurface(triangles: Triangle[]): Surface {
  const placeOf = ({ point }: Vertex): string => point.map(Math.fround).join();
  const kept = new Map<string, Triangle>();
  for (const triangle of triangles) {
    const [a, b, c] = triangle.corners.map(placeOf);
    if (a === b || b === c || c === a) continue;
    // Two triangles back to back enclose nothing.
    const key = [a, b, c].sort().join(' ');
    if (!kept.delete(key)) kept.set(key, triangle);
  }

  const nodeAt = new Map<string, number>();
  const positions: number[] = [];
  const nodeOf = (vertex: Vertex): number => {
    const place = placeOf(vertex);
    const node = nodeAt.get(place) ?? positions.push(...vertex.point) / 3 - 1;
    nodeAt.set(place, node);
    return node;
  };
  const bySource = new Map<number, Triangle[]>();
  for (const triangle of [...kept.values()].sort((a, b) => a.source - b.source)) {
    bySource.set(triangle.source, [...(bySource.get(triangle.source) ?? []), triangle]);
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

/** Two triangles that share an edge, with that edge from the first corner to the third. */
function quadOf(first: number[], second: number[]): number[] | undefined {
  const others = second.filter((node) => !first.includes(node));
  if (others.length !== 1) return undefined;
  const tip = first.findIndex((node) => !second.includes(node));
  return [first[(tip + 2) % 3], first[tip], first[(tip + 1) % 3], others[0]];
}
