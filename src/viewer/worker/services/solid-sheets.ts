import type { Model } from '../../../femesh/model.ts';
import type { UnitName } from '../../../femesh/units.ts';
import { boxAround, diagonalOf } from '../../../geometry/box.ts';
import { pointAt, type Vec3 } from '../../../geometry/vector.ts';
import { pointOf, type Solid } from '../../../solid/index.ts';
import type { OfferedFile } from '../files/offered-files.ts';

/** The skin is the first part of a solid's sheets, and the surfaces of u, v and w follow it. */
export const SKIN = 0;

/** Along each axis. They come in fours, so that the inner surfaces lie on lines of the skin. */
const CELLS = { min: 16, max: 24, perControlPoint: 3 };
const INNER_LEVELS = [0.25, 0.5, 0.75];
/** Points of two bodies that agree to this fraction of the solid's size are one. */
const WELD_FRACTION = 1e-7;

export interface SheetsRequest {
  files: OfferedFile[];
  units: UnitName;
  showsSolid: true;
}

/** One count for all axes of all bodies, so that the nodes of joined faces agree. */
export function cellsFor({ bodies }: Solid): number {
  const wanted = CELLS.perControlPoint * Math.max(...bodies.flatMap(({ volume }) => volume.counts));
  return Math.min(Math.max(4 * Math.ceil(wanted / 4), CELLS.min), CELLS.max);
}

interface Site {
  body: number;
  uvw: Vec3;
}

/** A solid as sheets of quads: its skin first, and then the surfaces of constant u, v and w. */
export class SolidSheets {
  private readonly solid: Solid;
  private readonly cells: number;
  /** Absent where each body keeps its own nodes. */
  private readonly weldLength: number | undefined;
  private readonly sites: Site[] = [];
  private readonly nodeByPlace = new Map<string, number>();
  /** The nodes of a union follow those of the sites. */
  private readonly union: Model | undefined;
  private readonly parts: { name: string; quads: number[][] }[];

  /** @param skin The union of the bodies, or whether bodies that touch share their nodes. */
  constructor(solid: Solid, skin: Model | 'welded' | 'separate') {
    this.solid = solid;
    this.cells = cellsFor(solid);
    this.union = typeof skin === 'string' ? undefined : skin;
    const size = diagonalOf(boxAround(solid.bodies.flatMap(({ volume }) => [...volume.points])));
    this.weldLength = skin === 'separate' ? undefined : WELD_FRACTION * (size || 1);
    const inner = ['u', 'v', 'w'].map((name, axis) => ({
      name: `Constant ${name}`,
      quads: this.surfaces(axis, INNER_LEVELS, SKIN + 1 + axis),
    }));
    this.parts = [{ name: 'Skin', quads: this.skin() }, ...inner];
  }

  /** As a file that opens like any deck. */
  request(stem: string): SheetsRequest {
    const { solid, sites, union } = this;
    const points = [
      ...sites.map(({ body, uvw }) => pointOf(solid, body, uvw)),
      ...Array.from(union?.nodeIds ?? [], (_, node) => pointAt(union?.positions ?? [], node)),
    ];
    const groups = this.parts.flatMap(({ name, quads }) => [
      `g ${name}`,
      ...quads.map((quad) => `f ${quad.map((node) => node + 1).join(' ')}`),
    ]);
    const lines = [...points.map((point) => `v ${point.join(' ')}`), ...groups];
    const content = new Blob([`${lines.join('\n')}\n`]);
    return { files: [{ path: `${stem}.obj`, content }], units: solid.unit, showsSolid: true };
  }

  private skin(): number[][] {
    const { union, sites } = this;
    if (!union) return unshared([0, 1, 2].flatMap((axis) => this.surfaces(axis, [0, 1], SKIN)));
    return Array.from({ length: union.shells.count }, (_, face) =>
      [...new Set(union.shells.nodes.subarray(4 * face, 4 * face + 4))].map(
        (node) => sites.length + node,
      ),
    );
  }

  /** Where the nodes of separate bodies stand on another shape, if that has as many bodies. */
  positionsOn(shape: Solid): Float64Array | undefined {
    if (shape.bodies.length !== this.solid.bodies.length) return undefined;
    const positions = new Float64Array(3 * this.sites.length);
    this.sites.forEach(({ body, uvw }, node) => positions.set(pointOf(shape, body, uvw), 3 * node));
    return positions;
  }

  private surfaces(axis: number, levels: number[], part: number): number[][] {
    return this.solid.bodies.flatMap((_, body) =>
      levels.flatMap((level) => this.surface(body, axis, level, part)),
    );
  }

  private surface(body: number, axis: number, level: number, part: number): number[][] {
    const { cells } = this;
    const row = cells + 1;
    const nodes = Array.from({ length: row * row }, (_, k) => {
      const uvw: Vec3 = [0, 0, 0];
      uvw[axis] = level;
      uvw[(axis + 1) % 3] = (k % row) / cells;
      uvw[(axis + 2) % 3] = Math.floor(k / row) / cells;
      return this.nodeAt({ body, uvw }, part);
    });
    return Array.from({ length: cells * cells }, (_, cell) => {
      const k = cell + Math.floor(cell / cells);
      return [nodes[k], nodes[k + 1], nodes[k + row + 1], nodes[k + row]];
    });
  }

  /** Parts share no nodes, or the inner surfaces would spoil the shading of the skin. */
  private nodeAt(site: Site, part: number): number {
    const { solid, weldLength } = this;
    const { body, uvw } = site;
    const key = weldLength
      ? pointOf(solid, body, uvw).map((value) => Math.round(value / weldLength))
      : [body, ...uvw];
    const place = [part, ...key].join();
    const node = this.nodeByPlace.get(place) ?? this.sites.push(site) - 1;
    this.nodeByPlace.set(place, node);
    return node;
  }
}

/** A face that two bodies share lies inside their union. */
function unshared(quads: number[][]): number[][] {
  const keys = quads.map((quad) => quad.toSorted((a, b) => a - b).join());
  const counts = new Map<string, number>();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return quads.filter((_, index) => counts.get(keys[index]) === 1);
}
