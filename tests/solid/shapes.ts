import { readFileSync } from 'node:fs';
import { cross, dot, pointAt } from '../../src/geometry/vector.ts';
import { withPoints } from '../../src/solid/editing/control-points.ts';
import { newBlock, refineNet } from '../../src/solid/editing/index.ts';
import { parseSolid, solidText } from '../../src/solid/index.ts';

export const sampleSolid = (name) =>
  parseSolid(readFileSync(new URL(`../../samples/solids/${name}.json`, import.meta.url)), name);

/** As a file gives it back, which checks every join. */
export const reread = (solid) => parseSolid(new TextEncoder().encode(solidText(solid)), 'a.json');

export function mapped(body, map) {
  const { points } = body.volume;
  const moved = Array.from({ length: points.length / 3 }, (_, at) => map(pointAt(points, at)));
  return withPoints(body, Float64Array.from(moved.flat()));
}

export const block = (min, max) =>
  mapped(newBlock().bodies[0], (point) => point.map((x, c) => (x < 0 ? min : max)[c]));

/** A square wire of 20 by 20, wound along u on a radius of 100. It rises by `pitch` in each turn. */
export function coil(turns, pitch) {
  const [bar] = refineNet(solidOf(block([0, 90, -10], [turns, 110, 10])), 0, 0, 40).bodies;
  return mapped(bar, ([turn, radius, z]) => [
    radius * Math.cos(2 * Math.PI * turn),
    radius * Math.sin(2 * Math.PI * turn),
    z + pitch * turn,
  ]);
}

export const solidOf = (...bodies) => ({
  ...newBlock(),
  bodies: bodies.map((body, at) => ({ ...body, name: 'ABCDEFGH'[at] })),
});

/** The triangles of a binary STL file, each as three points. */
export function trianglesOfStl(bytes) {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return Array.from({ length: view.getUint32(80, true) }, (_, at) =>
    [1, 2, 3].map((corner) =>
      [0, 1, 2].map((c) => view.getFloat32(84 + 50 * at + 12 * corner + 4 * c, true)),
    ),
  );
}

/** The faces of an OBJ file, or of its group of that name, as fans of triangles. */
export function trianglesOfObj(text, group = undefined) {
  const wordsOf = (lines, letter) =>
    [...lines.matchAll(new RegExp(`^${letter} (.*)`, 'gm'))].map(([, words]) =>
      words.split(' ').map(Number),
    );
  const points = wordsOf(text, 'v');
  const faces = wordsOf(group ? text.split(`g ${group}\n`)[1].split('\ng ')[0] : text, 'f');
  return faces.flatMap(([apex, ...fan]) =>
    fan.slice(1).map((node, at) => [apex, fan[at], node].map((each) => points[each - 1])),
  );
}

/** Corners are the same if their coordinates are. A bad edge is not run once in each direction. */
export function measure(triangles) {
  const runs = new Map();
  const neighbours = new Map();
  for (const corners of triangles.map((each) => each.map(String))) {
    corners.forEach((from, at) => {
      const to = corners[(at + 1) % 3];
      runs.set(`${from}>${to}`, (runs.get(`${from}>${to}`) ?? 0) + 1);
      neighbours.set(from, [...(neighbours.get(from) ?? []), to]);
    });
  }
  const badEdges = [...runs].filter(
    ([edge, count]) => count !== 1 || runs.get(edge.split('>').reverse().join('>')) !== 1,
  ).length;
  let pieces = 0;
  for (const start of neighbours.keys()) {
    const piece = new Set([start]);
    for (const corner of piece) for (const next of neighbours.get(corner)) piece.add(next);
    for (const corner of piece) neighbours.delete(corner);
    pieces++;
  }
  const volume = triangles.reduce((sum, [a, b, c]) => sum + dot(a, cross(b, c)) / 6, 0);
  return { badEdges, pieces, volume };
}
