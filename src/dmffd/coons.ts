import type { Vec3 } from '../geometry/vector.ts';
import type { SplineVolume } from './spline-volume.ts';

/** What defines the body (Ďurikovič and Czanner): 0 its corners, 1 its edges, 2 its faces. */
export type CoonsBody = 0 | 1 | 2;

/** For each body, the weight of the interpolation along one, two and three axes at once. */
const WEIGHTS = [
  [0, 0, 1],
  [0, 1, -2],
  [1, -1, 1],
];

/** Whether the control point lies on a corner, an edge or a face, as that body asks. */
export function isGiven(body: CoonsBody, counts: Vec3, i: number, j: number, k: number): boolean {
  const inner = [i, j, k].filter((index, axis) => index > 0 && index < counts[axis] - 1);
  return inner.length <= body;
}

/** Told the index of a given control point, and its weight. */
type TermVisitor = (index: number, weight: number) => void;

/**
 * A function that lists the terms of a derived control point. A linear blend is a spline whose
 * control values are the Greville abscissae, so on clamped bases this is the transfinite formula
 * exactly.
 */
export function coonsTerms(
  volume: SplineVolume,
  body: CoonsBody,
): (place: Vec3, visit: TermVisitor) => void {
  const { counts } = volume;
  const abscissae = volume.bases.map((basis) => basis.grevilleAbscissae());

  /** The linear interpolation between the ends of each of these axes. */
  const visitBlend = (visit: TermVisitor, place: Vec3, axes: number[], weight: number): void => {
    if (axes.length === 0) return visit(volume.indexOf(...place), weight);
    const [axis, ...others] = axes;
    const t = abscissae[axis][place[axis]];
    const end: Vec3 = [...place];
    end[axis] = 0;
    visitBlend(visit, end, others, weight * (1 - t));
    end[axis] = counts[axis] - 1;
    visitBlend(visit, end, others, weight * t);
  };

  const blends = [[0], [1], [2], [0, 1], [0, 2], [1, 2], [0, 1, 2]]
    .map((axes) => ({ axes, weight: WEIGHTS[body][axes.length - 1] }))
    .filter(({ weight }) => weight !== 0);
  return (place, visit) => {
    for (const { axes, weight } of blends) visitBlend(visit, place, axes, weight);
  };
}

/** Derives the control points that are not given, in place. */
export function fillCoons(volume: SplineVolume, body: CoonsBody): void {
  const { counts, points } = volume;
  const termsOf = coonsTerms(volume, body);
  const sum: Vec3 = [0, 0, 0];
  const add: TermVisitor = (index, weight) => {
    for (let c = 0; c < 3; c++) sum[c] += weight * points[3 * index + c];
  };
  for (let i = 0; i < counts[0]; i++) {
    for (let j = 0; j < counts[1]; j++) {
      for (let k = 0; k < counts[2]; k++) {
        if (isGiven(body, counts, i, j, k)) continue;
        sum.fill(0);
        termsOf([i, j, k], add);
        points.set(sum, 3 * volume.indexOf(i, j, k));
      }
    }
  }
}
