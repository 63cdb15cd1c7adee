// The largest deviation seldom lies on a sample, so it is searched for from the highest samples.
import { clamp } from './polyline-search.ts';

/** A function of two parameters from 0 to 1, and its values on a grid, row by row of `vs`. */
export interface SampledField {
  at: (u: number, v: number) => number;
  us: number[];
  vs: number[];
  values: number[];
}

/** Searches start from this many local maxima of the grid. A long part repeats each many times. */
const MAX_STARTS = 200;
/** Each halves the step, so the last is under a hundredth of a cell. */
const HALVINGS = 7;

const AROUND = [-1, 0, 1].flatMap((i) => [-1, 0, 1].map((j) => [i, j])).toSpliced(4, 1);

/** The parameters of the field's highest peaks, found by a compass search. */
export function peaksOf({ at, us, vs, values }: SampledField): [u: number, v: number][] {
  const cellOf = (index: number): number[] => [index % us.length, Math.floor(index / us.length)];
  const isLocalMaximum = (index: number): boolean => {
    const [i] = cellOf(index);
    return AROUND.every(
      ([di, dj]) =>
        us[i + di] === undefined || !(values[index + di + dj * us.length] > values[index]),
    );
  };
  const widthAt = (lines: number[], k: number): number =>
    (lines[Math.min(k + 1, lines.length - 1)] - lines[Math.max(k - 1, 0)]) / 2;
  return [...values.keys()]
    .filter(isLocalMaximum)
    .sort((a, b) => values[b] - values[a])
    .slice(0, MAX_STARTS)
    .map((index) => {
      const [i, j] = cellOf(index);
      let best = { u: us[i], v: vs[j], value: values[index] };
      for (let k = 1; k <= HALVINGS; k++) {
        const from = best;
        for (const [di, dj] of AROUND) {
          const u = clamp(from.u + (di * widthAt(us, i)) / 2 ** k);
          const v = clamp(from.v + (dj * widthAt(vs, j)) / 2 ** k);
          const value = at(u, v);
          if (value > best.value) best = { u, v, value };
        }
      }
      return [best.u, best.v];
    });
}
