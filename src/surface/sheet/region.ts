import { pointAt } from '../../geometry/vector.ts';
import { nextOf, triangleOf, type Sheet } from './sheet.ts';

/** Some connected triangles of a sheet, numbered on their own. Its border has no twins. */
export interface Region extends Omit<Sheet, 'radial'> {
  sheet: Sheet;
  /** The sheet's index of each triangle, and of each node. */
  triangles: number[];
  nodes: number[];
  /** The half-edges of each border, in order, with the region on their left. */
  loops: number[][];
  elementCount: number;
  area: number;
}

export function regionOf(sheet: Sheet, triangles: number[]): Region {
  const indices = new Map(triangles.map((triangle, index) => [triangle, index]));
  const halfEdges = Int32Array.from(triangles.flatMap((at) => [3 * at, 3 * at + 1, 3 * at + 2]));
  const nodes = [...new Set(halfEdges.map((halfEdge) => sheet.corners[halfEdge]))];
  const nodeIndices = new Map(nodes.map((node, index) => [node, index]));
  const twins = halfEdges.map((halfEdge) => {
    const twin = sheet.twins[halfEdge];
    const index = indices.get(triangleOf(twin));
    return index === undefined ? -1 : 3 * index + (twin % 3);
  });
  const elements = Int32Array.from(triangles, (triangle) => sheet.elements[triangle]);
  const areas = Float64Array.from(triangles, (triangle) => sheet.areas[triangle]);
  return {
    sheet,
    triangles,
    nodes,
    twins,
    elements,
    areas,
    points: Float64Array.from(nodes.flatMap((node) => pointAt(sheet.points, node))),
    corners: halfEdges.map((halfEdge) => nodeIndices.get(sheet.corners[halfEdge]) ?? 0),
    bends: Float64Array.from(halfEdges, (at, index) => (twins[index] < 0 ? 0 : sheet.bends[at])),
    normals: Float64Array.from(halfEdges, (at) => sheet.normals[at]),
    loops: loopsOf(twins),
    elementCount: new Set(elements).size,
    area: areas.reduce((sum, area) => sum + area, 0),
  };
}

/** The sheet's index of one of the region's half-edges. */
export const inSheet = ({ triangles }: Region, halfEdge: number): number =>
  3 * triangles[triangleOf(halfEdge)] + (halfEdge % 3);

/** Whether the half-edge lies within an element. */
export const isDiagonal = ({ twins, elements }: Region, halfEdge: number): boolean =>
  twins[halfEdge] >= 0 && elements[triangleOf(halfEdge)] === elements[triangleOf(twins[halfEdge])];

/** The half-edges that leave the end of a border half-edge. The last continues the border. */
export function fanAfter(twins: Int32Array, halfEdge: number): number[] {
  const fan = [nextOf(halfEdge)];
  for (const spoke of fan) if (twins[spoke] >= 0) fan.push(nextOf(twins[spoke]));
  return fan;
}

function loopsOf(twins: Int32Array): number[][] {
  const visited = new Uint8Array(twins.length);
  const loops: number[][] = [];
  twins.forEach((twin, first) => {
    if (twin >= 0 || visited[first]) return;
    const loop: number[] = [];
    for (let at = first; !visited[at]; at = fanAfter(twins, at).at(-1) ?? first) {
      visited[at] = 1;
      loop.push(at);
    }
    loops.push(loop);
  });
  return loops;
}

/** The triangles in connected groups. With `radial` for `across`, branches connect too. */
export function piecesOf(across: Int32Array, triangles: Iterable<number>): number[][] {
  const left = new Set(triangles);
  const pieces: number[][] = [];
  for (const seed of left) {
    left.delete(seed);
    const piece = [seed];
    for (const triangle of piece) {
      for (let k = 0; k < 3; k++) {
        const neighbour = triangleOf(across[3 * triangle + k]);
        if (left.delete(neighbour)) piece.push(neighbour);
      }
    }
    pieces.push(piece);
  }
  return pieces;
}
