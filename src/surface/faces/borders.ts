// Finds the edges of the shell: runs of the mesh's edges between the same faces, without a corner.
import { dot, normalize, pointAt, subtract } from '../../geometry/vector.ts';
import { inSheet, type Region } from '../sheet/region.ts';
import { nextOf, type Sheet } from '../sheet/sheet.ts';

/** The cosine of 30°. A border that turns by more has a vertex there. */
const MIN_STRAIGHTNESS = 0.866;

export interface Border {
  /** Of the sheet, in order. */
  nodes: number[];
  sides: BorderSide[];
}

/** A border as one face has it. */
export interface BorderSide {
  face: number;
  /** For each of the border's nodes, a half-edge of the face's region that starts there. */
  corners: number[];
}

export type BorderLoop = { border: Border; forward: boolean }[];

/** The loops of each region. Regions that meet share the `Border` objects. */
export function borderLoopsOf(sheet: Sheet, regions: Region[]): BorderLoop[][] {
  const isVertex = verticesOf(sheet, regions);
  const borders = new Map<string, Border>();
  return regions.map((region, face) => {
    const nodeAt = (halfEdge: number): number => region.nodes[region.corners[halfEdge]];
    return region.loops.map((loop) =>
      runsOf(loop, (halfEdge) => isVertex.has(nodeAt(halfEdge))).map((run) => {
        const corners = [...run, nextOf(run[run.length - 1])];
        const forward = nodeAt(corners[0]) < nodeAt(corners[run.length]);
        if (!forward) corners.reverse();
        const nodes = corners.map(nodeAt);
        const key = `${nodes[0]} ${nodes[1]}`;
        const border = borders.get(key) ?? { nodes, sides: [] };
        borders.set(key, border);
        border.sides.push({ face, corners });
        return { border, forward };
      }),
    );
  });
}

function runsOf(loop: number[], startsRun: (halfEdge: number) => boolean): number[][] {
  const first = loop.findIndex(startsRun);
  const runs: number[][] = [];
  for (const halfEdge of [...loop.slice(first), ...loop.slice(0, first)]) {
    if (startsRun(halfEdge)) runs.push([]);
    runs[runs.length - 1].push(halfEdge);
  }
  return runs;
}

/** The nodes at which borders meet or turn, and enough others that each loop has two. */
function verticesOf({ points, corners }: Sheet, regions: Region[]): Set<number> {
  const neighbours = new Map<number, Set<number>>();
  const link = (from: number, to: number): void =>
    void neighbours.set(from, (neighbours.get(from) ?? new Set<number>()).add(to));
  const loops = regions.flatMap((region) =>
    region.loops.map((loop) => loop.map((halfEdge) => corners[inSheet(region, halfEdge)])),
  );
  for (const loop of loops) {
    loop.forEach((node, k) => {
      link(node, loop[(k + 1) % loop.length]);
      link(loop[(k + 1) % loop.length], node);
    });
  }
  const vertices = new Set<number>();
  for (const [node, others] of neighbours) {
    const [a, b] = [...others].map((other) =>
      normalize(subtract(pointAt(points, other), pointAt(points, node))),
    );
    if (others.size !== 2 || -dot(a, b) < MIN_STRAIGHTNESS) vertices.add(node);
  }
  for (const loop of loops) {
    if (loop.filter((node) => vertices.has(node)).length >= 2) continue;
    const first = Math.max(
      loop.findIndex((node) => vertices.has(node)),
      0,
    );
    vertices.add(loop[first]).add(loop[(first + (loop.length >> 1)) % loop.length]);
  }
  return vertices;
}
