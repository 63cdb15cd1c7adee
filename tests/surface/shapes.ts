// Small parts that one skin along a straight axis cannot follow, as OBJ text.
import { Workbench } from '../../src/hammer/workbench.ts';

/** Quads of each grid `{ cells, at(u, v), omit(i, j) }`. Nodes are repeated, and windings mixed. */
export function objOf(...grids) {
  const lines = [];
  for (const { cells, at, omit } of grids) {
    for (let j = 0; j < cells[1]; j++) {
      for (let i = 0; i < cells[0]; i++) {
        if (omit?.(i, j)) continue;
        for (const [di, dj] of [
          [0, 0],
          [1, 0],
          [1, 1],
          [0, 1],
        ]) {
          const point = at((i + di) / cells[0], (j + dj) / cells[1]);
          lines.push(`v ${point.map((value) => +value.toFixed(6) + 0).join(' ')}`);
        }
        lines.push((i + 2 * j) % 5 ? 'f -4 -3 -2 -1' : 'f -4 -1 -2 -3');
      }
    }
  }
  return `${lines.join('\n')}\n`;
}

export const openGrids = (...grids) =>
  Workbench.open({ 'part.obj': objOf(...grids) }, 'part.obj', { units: 'mm' });

/** A section `[outward, up]` swept along two legs of 60 and a half circle of radius 50. */
function uBend(section, across) {
  return {
    cells: [across, 28],
    at(u, v) {
      const [outward, up] = section(u);
      const step = 28 * v;
      const angle = (Math.PI * Math.min(Math.max(step - 6, 0), 16)) / 16;
      const leg = 10 * Math.max(6 - step, step - 22, 0);
      return [(50 + outward) * Math.cos(angle), (50 + outward) * Math.sin(angle) - leg, up];
    },
  };
}

const circle = (u) => [12 * Math.cos(2 * Math.PI * u), 12 * Math.sin(2 * Math.PI * u)];
const CHANNEL = [
  [-10, 15],
  [-10, 0],
  [10, 0],
  [10, 15],
];

export const U_TUBE = uBend(circle, 24);
export const U_CHANNEL = uBend((u) => CHANNEL[Math.round(3 * u)], 3);

/** A straight tube along z, cut at 30° at its far end. */
export const SLANTED_TUBE = {
  cells: [24, 8],
  at: (u, v) => [...circle(u), v * (80 + 0.577 * circle(u)[0])],
};

export const HOLED_TUBE = {
  ...SLANTED_TUBE,
  at: (u, v) => [...circle(u), 80 * v],
  omit: (i, j) => i === 3 && j === 4,
};

/** A domed plate of warped quads with two holes, which touch at a corner. */
export const HOLED_DOME = {
  cells: [14, 10],
  at: (u, v) => [140 * u, 100 * v, 12 * Math.sin(3 * u) * Math.sin(1 + 2 * v)],
  omit: (i, j) => (i >= 3 && i < 6 && j >= 3 && j < 5) || (i === 6 && j === 5),
};

/** A plate with a rib that stands on part of it. */
export const RIBBED_PLATE = [
  { cells: [12, 8], at: (u, v) => [120 * u, 80 * v, 0] },
  { cells: [6, 3], at: (u, v) => [30 + 60 * u, 40, 30 * v] },
];

/** An angle with a hole in one leg. */
export const BRACKET = {
  cells: [10, 10],
  at: (u, v) => [100 * v, 100 * Math.min(u, 0.5), 100 * Math.max(u - 0.5, 0)],
  omit: (i, j) => i === 2 && j === 4,
};

export const TORUS = {
  cells: [24, 32],
  at(u, v) {
    const [outward, up] = circle(u);
    return [
      (30 + outward) * Math.cos(2 * Math.PI * v),
      (30 + outward) * Math.sin(2 * Math.PI * v),
      up,
    ];
  },
};

export const MOBIUS_STRIP = {
  cells: [4, 48],
  at(u, v) {
    const [across, angle] = [12 * (u - 0.5), 2 * Math.PI * v];
    const radius = 40 + across * Math.cos(angle / 2);
    return [radius * Math.cos(angle), radius * Math.sin(angle), across * Math.sin(angle / 2)];
  },
};

/** Eight rows of a holed tube in diamond folds, whose sharp bends end on the borders of its faces. */
export const crushedTube = (firstRow) => ({
  cells: [48, 8],
  omit: (i, j) => i === 3 && j === 3,
  at(u, v) {
    const along = (firstRow + 8 * v) / 24;
    const radius = 40 + 9 * Math.sin(10 * along) * Math.cos(4 * Math.PI * u);
    const angle = 2 * Math.PI * u;
    const z = 60 * along + 4 * Math.sin(20 * along);
    return [radius * Math.cos(angle), radius * Math.sin(angle), z];
  },
});
