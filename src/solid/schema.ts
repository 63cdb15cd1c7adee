// Version 1 of the solid file, as docs/solids.md describes it.
import * as v from 'valibot';
import { finite, point, wholeNumber } from '../feedback/validation.ts';
import { UNIT_NAMES } from '../femesh/units.ts';
import { MAX_CONTROL_POINTS, PIECE_NAMES } from './boundary.ts';
import { MAX_GRADING } from './solid.ts';

export const FORMAT = 'rubberhammer-solid';
export const VERSION = 1;

const COUNT = `must be a list of 2 to ${MAX_CONTROL_POINTS}`;
const RATIO = `must be from ${1 / MAX_GRADING} to ${MAX_GRADING}`;

const listOf = <T>(item: v.GenericSchema<T>): v.GenericSchema<T[]> =>
  v.pipe(v.array(item, COUNT), v.minLength(2, COUNT), v.maxLength(MAX_CONTROL_POINTS, COUNT));

const named = <T>(names: string[], piece: v.GenericSchema<T>): v.GenericSchema<Record<string, T>> =>
  v.strictObject(Object.fromEntries(names.map((name) => [name, piece])));

const text = v.string('must be text');
const degree = wholeNumber(1, 9);
const knots = v.array(finite, 'must be a list of numbers');
const ratio = v.pipe(
  v.number(RATIO),
  v.minValue(1 / MAX_GRADING, RATIO),
  v.maxValue(MAX_GRADING, RATIO),
);

const edge = v.strictObject({
  degree: v.optional(degree),
  knots: v.optional(knots),
  points: listOf(point),
});

const face = v.strictObject({
  degrees: v.optional(v.strictTuple([degree, degree], 'must be two degrees')),
  knots: v.optional(v.strictTuple([knots, knots], 'must be two lists of knots')),
  points: listOf(listOf(point)),
});

const body = v.strictObject({
  name: v.optional(text),
  grading: v.optional(v.strictTuple([ratio, ratio, ratio], 'must be three ratios: u, v, w')),
  corners: v.optional(named(PIECE_NAMES[0], point)),
  edges: v.optional(named(PIECE_NAMES[1], edge)),
  faces: v.optional(named(PIECE_NAMES[2], face)),
});

const side = v.strictObject({
  body: text,
  face: v.picklist(PIECE_NAMES[2], `must be one of ${PIECE_NAMES[2].join(', ')}`),
});

const join = v.strictObject({
  from: side,
  to: side,
  continuity: v.optional(v.picklist(['position', 'tangent'], 'must be "position" or "tangent"')),
});

export const header = v.object({
  format: v.literal(FORMAT, `must be "${FORMAT}"`),
  version: v.literal(VERSION, `must be ${VERSION} for this release of Rubberhammer`),
});

export const storedSolid = v.strictObject({
  ...header.entries,
  name: v.optional(text),
  unit: v.optional(v.picklist(UNIT_NAMES, `must be one of ${UNIT_NAMES.join(', ')}`)),
  bodies: v.pipe(v.array(body, 'must be a list'), v.nonEmpty('must hold a body')),
  joins: v.optional(v.array(join, 'must be a list')),
});

export type StoredBody = v.InferOutput<typeof body>;
export type StoredSide = v.InferOutput<typeof side>;
