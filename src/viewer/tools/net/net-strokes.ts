import type { LatticeSpec } from '../../../hammer/operations/lattice/lattice.ts';
import { OVERLAY_COLOURS } from '../../drawing/colours.ts';
import type { Strokes } from '../../drawing/strokes.ts';
import { coordinatesOf, placeOf, type Net } from './net.ts';

export const NET_COLOURS = {
  outline: OVERLAY_COLOURS.rim,
  free: OVERLAY_COLOURS.plain,
  held: OVERLAY_COLOURS.held,
  selected: OVERLAY_COLOURS.active,
  coarse: '#d9a0ff',
  folded: '#ff5c5c',
};

/** On how many outer layers a point lies if it is the user's: 3 for a corner, 2 on an edge. */
const OWN_LAYERS = { bezier: 0, bspline: 0, coons0: 3, coons1: 2, coons2: 1 };

interface NetLook {
  kind: LatticeSpec['kind'];
  colour: string;
  selected: number[];
  /** It is driven by another, and cannot be picked. */
  faint?: boolean;
}

/** Adds a net's lines and points. Those that a Coons body derives from its boundary are left out. */
export function drawNet(strokes: Strokes, net: Net, look: NetLook): void {
  const { counts, points, movable } = net;
  const { kind, colour, selected, faint } = look;
  const all = [...movable.keys()];
  const layers = all.map(
    (index) =>
      placeOf(counts, index).filter((at, axis) => at === 0 || at === counts[axis] - 1).length,
  );
  const steps = [counts[1] * counts[2], counts[2], 1];
  const isOnLine = (index: number): boolean => layers[index] >= Math.min(OWN_LAYERS[kind], 2);
  const ends = all.flatMap((index) =>
    placeOf(counts, index).flatMap((at, axis) => {
      const pair = [index, index + steps[axis]];
      return at + 1 < counts[axis] && pair.every(isOnLine) ? pair : [];
    }),
  );
  const lines = coordinatesOf(points, ends);
  const opacity = faint ? 0.35 : 0.85;
  strokes
    .lines(lines, { colour: NET_COLOURS.outline, width: 3, opacity: opacity / 2 })
    .lines(lines, { colour, width: 1.2, opacity });

  const dots = (group: number[], fill: string, size: number): void => {
    const width = faint ? 0.6 * size : size;
    const places = coordinatesOf(points, group);
    strokes
      .dots(places, { colour: NET_COLOURS.outline, width: width + 3 })
      .dots(places, { colour: fill, width });
  };
  const held = all.filter((index) => !movable[index] && layers[index] >= OWN_LAYERS[kind]);
  const free = all.filter((index) => movable[index]);
  dots(held, NET_COLOURS.held, 5);
  dots(free, colour, 8);
  dots(selected, NET_COLOURS.selected, 11);
}
