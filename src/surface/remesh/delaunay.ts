import { nextOf, previousOf } from '../sheet/sheet.ts';

/** Triangles that run anticlockwise, with half-edges numbered as a sheet's. */
export interface Triangulation {
  corners: number[];
  twins: number[];
}

/** Points are shifted by up to this much, so that no four lie on a circle, as a grid's do. */
const JITTER = 1e-5;

/**
 * The Delaunay triangulation of points that are about 1 apart, by insertion and edge flips. It has
 * three more points, numbered last, which enclose the others.
 */
export function delaunay(points: [number, number][]): Triangulation {
  const far = 10 * points.reduce((max, [u, v]) => Math.max(max, Math.abs(u), Math.abs(v)), 1);
  const x = [...points.map(([u], k) => u + JITTER * Math.sin(k * k * 12.9898)), -far, far, 0];
  const y = [...points.map(([, v], k) => v + JITTER * Math.sin(k * k * 78.233)), -far, -far, far];
  const corners = [0, 1, 2].map((k) => points.length + k);
  const twins = [-1, -1, -1];

  const join = (a: number, b: number): void => {
    twins[a] = b;
    if (b >= 0) twins[b] = a;
  };
  const isRightOf = (edge: number, p: number): boolean => {
    const [a, b] = [corners[edge], corners[nextOf(edge)]];
    return (x[b] - x[a]) * (y[p] - y[a]) < (y[b] - y[a]) * (x[p] - x[a]);
  };
  const isInCircle = (edge: number, p: number): boolean => {
    let sum = 0;
    for (let k = 0, at = edge; k < 3; k++, at = nextOf(at)) {
      const [a, b, c] = [corners[at], corners[nextOf(at)], corners[previousOf(at)]];
      const area = (x[b] - x[p]) * (y[c] - y[p]) - (x[c] - x[p]) * (y[b] - y[p]);
      sum += ((x[a] - x[p]) ** 2 + (y[a] - y[p]) ** 2) * area;
    }
    return sum > 0;
  };
  /** The first half-edge of the triangle that holds the point, by a walk from the last one made. */
  const locate = (p: number): number => {
    let first = corners.length - 3;
    for (let step = 0; step < corners.length; step++) {
      const exit = [first, first + 1, first + 2].find((edge) => isRightOf(edge, p));
      if (exit === undefined) break;
      first = twins[exit] - (twins[exit] % 3);
    }
    return first;
  };

  points.forEach((_, p) => {
    const old = locate(p);
    const [a, b, c] = corners.slice(old, old + 3);
    const [second, third] = [corners.length, corners.length + 3];
    corners.push(b, c, p, c, a, p);
    twins.push(-1, -1, -1, -1, -1, -1);
    corners[old + 2] = p;
    join(second, twins[old + 1]);
    join(third, twins[old + 2]);
    join(old + 1, second + 2);
    join(second + 1, third + 2);
    join(third + 1, old + 2);
    // Each of these edges lies opposite the new point.
    const suspects = [old, second, third];
    for (const edge of suspects) {
      const twin = twins[edge];
      if (twin < 0 || !isInCircle(edge, corners[previousOf(twin)])) continue;
      const [near, beyond] = [nextOf(edge), nextOf(twin)];
      corners[near] = corners[previousOf(twin)];
      corners[beyond] = p;
      join(edge, twins[beyond]);
      join(twin, twins[near]);
      join(near, beyond);
      suspects.push(edge, previousOf(twin));
    }
  });
  return { corners, twins };
}
