import { cornersOfBand, outlineOf, type Band } from '../../../contact/section/bands.ts';
import type { Link } from '../../../contact/section/links.ts';
import type { Overlap } from '../../../contact/section/overlaps.ts';
import type { Section } from '../../../contact/section/section.ts';
import { realList, type RealList } from '../../../geometry/typed-list.ts';
import type { Vec3 } from '../../../geometry/vector.ts';

/** `bands` and `solids` are quads. `surfaces` are lines along both sides of each band. */
type Shapes = 'middleLines' | 'surfaces' | 'bands' | 'solids';

/** A section as there is to draw it. A line has two points and a quad four, each x, y, z. */
export interface SectionDrawing {
  parts: ({ part: number } & Record<Shapes, Float64Array>)[];
  openedSurfaces: Float64Array;
  links: Record<Link['kind'], Float64Array>;
  /** The deepest first. */
  overlaps: (Omit<Overlap, 'polygons'> & { quads: Float64Array })[];
}

export function drawingOf({ bands, solids, overlaps, links, opened }: Section): SectionDrawing {
  const lists = new Map<number, Record<Shapes, RealList>>();
  const listsOf = (part: number): Record<Shapes, RealList> => {
    const found = lists.get(part) ?? {
      middleLines: realList(),
      surfaces: realList(),
      bands: realList(),
      solids: realList(),
    };
    lists.set(part, found);
    return found;
  };
  for (const band of bands) {
    const own = listsOf(band.part);
    pushPoints(own.middleLines, [band.from, band.to]);
    pushSurfaces(own.surfaces, band);
    pushQuads(own.bands, outlineOf(band));
  }
  for (const { part, corners } of jointsOf(bands)) pushPoints(listsOf(part).bands, corners);
  for (const { part, polygon } of solids) pushQuads(listsOf(part).solids, polygon);
  const openedSurfaces = realList();
  for (const band of opened) pushSurfaces(openedSurfaces, band);
  const linesOf = (wanted: Link['kind']): Float64Array =>
    Float64Array.from(
      links.flatMap(({ kind, from, to }) => (kind === wanted ? [...from, ...to] : [])),
    );
  return {
    parts: [...lists].map(([part, each]) => ({
      part,
      middleLines: each.middleLines.copy(),
      surfaces: each.surfaces.copy(),
      bands: each.bands.copy(),
      solids: each.solids.copy(),
    })),
    openedSurfaces: openedSurfaces.copy(),
    links: { weld: linesOf('weld'), beam: linesOf('beam'), tie: linesOf('tie') },
    overlaps: overlaps.map(({ polygons, ...overlap }) => {
      const quads = realList();
      for (const polygon of polygons) pushQuads(quads, polygon);
      return { ...overlap, quads: quads.copy() };
    }),
  };
}

function pushSurfaces(lines: RealList, band: Band): void {
  const outline = outlineOf(band);
  const openEnds = [band.caps[1] ? -1 : 1, band.caps[0] ? -1 : outline.length - 1];
  outline.forEach((from, k) => {
    if (!openEnds.includes(k)) pushPoints(lines, [from, outline[(k + 1) % outline.length]]);
  });
}

/** Where a sheet bends, its bands leave a wedge open on the outside. These quads fill it. */
function jointsOf(bands: Band[]): { part: number; corners: Vec3[] }[] {
  const firstAt = new Map<number, [Vec3, Vec3]>();
  return bands.flatMap((band) => {
    const [a, b, c, d] = cornersOfBand(band);
    return band.ends.flatMap((end, k) => {
      const rim: [Vec3, Vec3] = k === 0 ? [a, d] : [b, c];
      const other = firstAt.get(end);
      if (other) return { part: band.part, corners: [rim[0], other[0], rim[1], other[1]] };
      firstAt.set(end, rim);
      return [];
    });
  });
}

function pushPoints(list: RealList, points: Vec3[]): void {
  for (const point of points) for (const coordinate of point) list.push(coordinate);
}

/** A convex polygon as a fan. The last quad may repeat a corner. */
function pushQuads(list: RealList, polygon: Vec3[]): void {
  for (let k = 1; k + 1 < polygon.length; k += 2)
    pushPoints(list, [polygon[0], polygon[k], polygon[k + 1], polygon[k + 2] ?? polygon[k + 1]]);
}
