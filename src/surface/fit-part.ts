import * as v from 'valibot';
import { InputError } from '../feedback/input-error.ts';
import type { Task } from '../feedback/task.ts';
import {
  direction,
  finite,
  idOrName,
  positive,
  validated,
  wholeNumber,
} from '../feedback/validation.ts';
import type { IndexedDeck } from '../femesh/indexed-deck.ts';
import { lookUp } from '../femesh/look-up.ts';
import type { MeshIndex } from '../femesh/mesh-index.ts';
import { fromMillimetres } from '../femesh/units.ts';
import type { Vec3 } from '../geometry/vector.ts';
import { adviceFor } from './advice.ts';
import { writeFaces, writeSurface, type WrittenSurface } from './cad/index.ts';
import { fitMesh, type Fit } from './fit-mesh.ts';
import { fitSurface } from './fit/index.ts';
import { MAX_SURFACE_DEGREE, MAX_COUNT, type FitSettings } from './fitted.ts';
import { asStage, atProgress } from './progress.ts';
import type { SectionSource } from './section-source.ts';
import { sourceOf } from './sources/index.ts';
import { summaryOf, type SurfaceSummary } from './summary.ts';

/** Lengths are in the deck's unit. What is left out is chosen to meet the tolerance. */
export interface PartFitOptions extends Omit<FitSettings, 'tolerance'> {
  /** An id or a name. It may be left out where there is only one. */
  part?: number | string;
  /** The sections are perpendicular to it. Default: the part's long direction. */
  axis?: Vec3;
  /** Default: 0.1 mm. */
  tolerance?: number;
}

export interface FittedPart {
  fitted: Fit;
  source: SectionSource;
  summary: SurfaceSummary;
  /** The name's extension picks the format. `elementSize` is for a mesh. */
  write(name: string, cap?: boolean, elementSize?: number): WrittenSurface;
}

const DEFAULT_TOLERANCE_MM = 0.1;
const MAX_PARTS_LISTED = 12;

const surfaceSchema: v.GenericSchema<PartFitOptions> = v.strictObject({
  part: v.optional(idOrName),
  axis: v.optional(direction),
  tolerance: v.optional(positive),
  degree: v.optional(wholeNumber(1, MAX_SURFACE_DEGREE)),
  controlPoints: v.optional(wholeNumber(2, MAX_COUNT)),
  sections: v.optional(wholeNumber(2, MAX_COUNT)),
  cap: v.optional(v.boolean()),
  range: v.optional(
    v.pipe(
      v.strictTuple([finite, finite], 'must be two numbers: from, to'),
      v.check(([from, to]) => from < to, 'must go from a lower number to a higher one'),
    ),
  ),
});

/** Fits one skin to a part as it now stands, or trimmed faces where a skin misses the tolerance. */
export function* fitPart(
  { deck, mesh }: IndexedDeck,
  options: PartFitOptions = {},
): Task<FittedPart> {
  const { part, axis, ...given } = validated(surfaceSchema, options);
  const unit = deck.unit.name;
  const tolerance = given.tolerance ?? fromMillimetres(DEFAULT_TOLERANCE_MM, unit);
  const parts = chosenParts(mesh, part);
  const source = sourceOf(mesh, { parts, axis });
  const settings = { ...given, tolerance };
  const fitted = yield* source.patch
    ? fitMesh(source, source.patch, settings, axis !== undefined)
    : asStage(fitSurface(source, settings), 0, 1);
  const summary = summaryOf(fitted, source, settings, unit);
  if (!summary.withinTolerance)
    summary.warnings.push(...(yield* atProgress(adviceFor(fitted, source, settings), 1)));
  const chosen = parts && deck.model.parts[parts[0]];
  const partName = chosen ? chosen.name || `Part ${chosen.id}` : 'Surface';
  const thickness = chosen?.thickness || undefined;
  return {
    fitted,
    source,
    summary,
    write(name, cap = false, elementSize) {
      const file = { unit, cap, partName, thickness, elementSize };
      return fitted.method === 'faces'
        ? writeFaces(fitted, tolerance, name, file)
        : writeSurface(fitted.walls, name, file);
    },
  };
}

/** The shape that `fitPart` would cut under these options. */
export function sectionSourceOf({ mesh }: IndexedDeck, options: PartFitOptions): SectionSource {
  const { part, axis } = validated(surfaceSchema, options);
  return sourceOf(mesh, { parts: chosenParts(mesh, part), axis });
}

/** Indices; undefined for contours or a scan, which have no faces and are taken whole. */
function chosenParts(mesh: MeshIndex, part: number | string | undefined): number[] | undefined {
  const { parts } = mesh.model;
  if (part !== undefined) return lookUp(parts, part, 'part');
  const hasFaces = new Uint8Array(parts.length);
  for (const index of mesh.faces.parts) hasFaces[index] = 1;
  const candidates = parts.flatMap((_, index) => (hasFaces[index] ? index : []));
  if (candidates.length <= 1) return candidates.length === 1 ? candidates : undefined;
  const listed = candidates
    .slice(0, MAX_PARTS_LISTED)
    .map((index) => parts[index])
    .map(({ id, name }) => (name ? `${id} (${name})` : id));
  const more = candidates.length > MAX_PARTS_LISTED ? ' and more' : '';
  throw new InputError(
    `A surface is fitted to one part, and the deck has ${candidates.length}. ` +
      `Choose one of ${listed.join(', ')}${more}.`,
  );
}
