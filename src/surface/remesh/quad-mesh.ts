import type { Basis } from '../../dmffd/basis.ts';
import { remap, subdivide } from '../../dmffd/breaks.ts';
import { InputError } from '../../feedback/input-error.ts';
import type { Model } from '../../femesh/model.ts';
import { plainModel } from '../../femesh/plain-model.ts';
import type { Vec3 } from '../../geometry/vector.ts';
import { arcLengthsOf } from '../polyline.ts';
import type { SplineSurface } from '../spline-surface.ts';

const MAX_QUADS = 5_000_000;
/** Lengths along the axis are averaged over this many lines. */
const LINES = 16;

/** The arc length of a curve up to each of its parameters. */
interface ArcLengthTable {
  parameters: number[];
  lengths: number[];
}

interface Grid {
  surface: SplineSurface;
  /** The v of each row of nodes. */
  rows: number[];
  /** Quads and nodes in a row: as many on a closed surface, whose seam is merged. */
  quads: number;
  nodes: number;
}

/** Quads of about that size on each surface, which becomes a part. */
export function quadMesh(
  surfaces: SplineSurface[],
  size: number,
  name: string,
  thickness: number,
): Model {
  const grids = surfaces.map((surface) => gridOn(surface, size));
  const nodeCount = grids.reduce((sum, { rows, nodes }) => sum + rows.length * nodes, 0);
  const quadCount = grids.reduce((sum, { rows, quads }) => sum + (rows.length - 1) * quads, 0);
  const positions = new Float64Array(3 * nodeCount);
  const corners = new Int32Array(4 * quadCount);
  const parts = new Int32Array(quadCount);

  let [first, quad] = [0, 0];
  grids.forEach(({ surface, rows, quads, nodes }, part) => {
    rows.forEach((v, row) => {
      const columns = equalArcParameters(sectionArcLengths(surface, v), quads);
      for (let i = 0; i < nodes; i++) surface.evaluate(columns[i], v, positions, 3 * (first + i));
      for (let i = 0; row > 0 && i < quads; i++, quad++) {
        const next = (i + 1) % nodes;
        corners[4 * quad] = first - nodes + i;
        corners[4 * quad + 1] = first - nodes + next;
        corners[4 * quad + 2] = first + next;
        corners[4 * quad + 3] = first + i;
        parts[quad] = part;
      }
      first += nodes;
    });
  });
  return plainModel({
    positions,
    quads: { nodes: corners, parts },
    partNames: grids.map((_, at) => (grids.length > 1 ? `${name} wall ${at + 1}` : name)),
    thickness: grids.map(() => thickness),
  });
}

function gridOn(surface: SplineSurface, size: number): Grid {
  const us = Array.from({ length: LINES }, (_, line) => (line + 0.5) / LINES);
  const lengthwise = meanOf(us.map((u) => arcLengthTableOf(surface.v, (v) => surface.at(u, v))));
  const sectionLength = totalOf(
    meanOf(equalArcParameters(lengthwise, LINES).map((v) => sectionArcLengths(surface, v))),
  );
  const quads = Math.max(Math.round(sectionLength / size), surface.closed ? 3 : 1);
  const bands = Math.max(Math.round(totalOf(lengthwise) / size), 1);
  if (quads * bands > MAX_QUADS) {
    throw new InputError(
      `An element size of ${size} gives more than ${MAX_QUADS} quads. Give a larger one, in the deck's unit.`,
    );
  }
  const nodes = surface.closed ? quads : quads + 1;
  return { surface, rows: equalArcParameters(lengthwise, bands), quads, nodes };
}

const sectionArcLengths = (surface: SplineSurface, v: number): ArcLengthTable =>
  arcLengthTableOf(surface.u, (u) => surface.at(u, v));

function arcLengthTableOf(basis: Basis, at: (parameter: number) => Vec3): ArcLengthTable {
  const breaks = basis.breaks();
  const parameters = subdivide(breaks, Math.max(8, Math.ceil(256 / breaks.length)));
  return { parameters, lengths: arcLengthsOf(parameters.map(at)) };
}

const totalOf = ({ lengths }: ArcLengthTable): number => lengths[lengths.length - 1];

const meanOf = (tables: ArcLengthTable[]): ArcLengthTable => ({
  parameters: tables[0].parameters,
  lengths: tables[0].lengths.map(
    (_, at) => tables.reduce((sum, { lengths }) => sum + lengths[at], 0) / tables.length,
  ),
});

/** The parameters that cut the curve into that many pieces of one length, with both ends. */
const equalArcParameters = (table: ArcLengthTable, pieces: number): number[] =>
  subdivide([0, totalOf(table)], pieces).map((arcLength) =>
    remap(table.lengths, table.parameters, arcLength),
  );
