// The journal as it is stored: see docs/journal.md.
import * as v from 'valibot';
import type { Change } from '../../edit/change.ts';
import { InputError } from '../../feedback/input-error.ts';
import { isMeantAsJson, parseJson, prettyJson } from '../../feedback/json-text.ts';
import { validated, wholeNumber } from '../../feedback/validation.ts';
import type { Deck } from '../../femesh/deck/deck.ts';
import { decode, encodingOf } from '../../femesh/deck/encoding.ts';
import { baseName } from '../../femesh/deck/paths.ts';
import { LIMITS } from '../../femesh/limits.ts';
import { UNIT_NAMES, type UnitName } from '../../femesh/units.ts';
import type { Step } from '../history.ts';
import { operationSchema, type Operation } from '../operations/operation.ts';
import type { LeftFault } from '../repairs.ts';
import { deckHash } from './deck-hash.ts';
import { pack, unpack } from './packing.ts';
import {
  storedRepairs,
  storedRepairsSchema,
  unresolvedSchema,
  type StoredRepair,
} from './stored-repairs.ts';

const FORMAT = 'rubberhammer-journal';
const VERSION = 1;

export interface Journal {
  format: typeof FORMAT;
  version: typeof VERSION;
  deck: DeckStamp;
  /** How many of the steps are in effect. The rest were undone. */
  done: number;
  steps: StoredStep[];
}

/** The deck that a journal was made on. Only the hash decides whether another is the same. */
export interface DeckStamp {
  name: string;
  hash: string;
  nodes: number;
  unit: UnitName;
  /** The case that was read, if the deck has cases. */
  case?: number;
}

export interface StoredMoves {
  /** The ids of the nodes that moved, packed. */
  nodes: string;
  /** Their new x, y and z, packed. */
  coordinates: string;
}

/** The optional members are those of a `Step`. */
export interface StoredStep extends StoredMoves {
  operation: Operation;
  reverted?: StoredMoves;
  repairs?: StoredRepair[];
  unresolved?: LeftFault[];
}

const text = v.string('must be text');
const count = wholeNumber(0, 2 ** 31);

const schema = v.strictObject({
  format: v.literal(FORMAT),
  version: v.literal(VERSION, `must be ${VERSION}`),
  deck: v.strictObject({
    name: text,
    hash: v.pipe(text, v.regex(/^[\da-f]{64}$/, 'must be 64 hexadecimal digits')),
    nodes: count,
    unit: v.picklist(UNIT_NAMES, `must be one of ${UNIT_NAMES.join(', ')}`),
    case: v.optional(wholeNumber(0, Number.MAX_SAFE_INTEGER)),
  }),
  done: count,
  steps: v.array(
    v.strictObject({
      operation: operationSchema,
      nodes: text,
      coordinates: text,
      reverted: v.optional(v.strictObject({ nodes: text, coordinates: text })),
      repairs: v.optional(storedRepairsSchema),
      unresolved: v.optional(unresolvedSchema),
    }),
    'must be a list of steps',
  ),
});

export async function deckStamp(deck: Deck): Promise<DeckStamp> {
  const hash = await deckHash(deck);
  const { files, model, unit } = deck;
  const stamp = {
    name: baseName(files[0].path),
    hash,
    nodes: model.nodeIds.length,
    unit: unit.name,
  };
  return deck.case === undefined ? stamp : { ...stamp, case: deck.case };
}

export function storedStep({ model }: Deck, step: Step): StoredStep {
  const { operation, change, reverted, repairs, unresolved } = step;
  const packed = ({ nodes, after }: Change): StoredMoves => ({
    nodes: pack(new Float64Array(nodes).map((node) => model.nodeIds[node])),
    coordinates: pack(after),
  });
  return {
    operation: JSON.parse(JSON.stringify(operation)) as Operation,
    ...packed(change),
    ...(reverted && { reverted: packed(reverted) }),
    ...(repairs && { repairs: storedRepairs(model, repairs) }),
    ...(unresolved?.length && { unresolved }),
  };
}

export function journalOf(stamp: DeckStamp, steps: StoredStep[], done: number): Journal {
  return { format: FORMAT, version: VERSION, deck: stamp, done, steps };
}

export function journalText(journal: Journal): string {
  try {
    return `${prettyJson(journal)}\n`;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new InputError(
      'The steps move too many nodes for one journal. Save the deck, and go on from the saved one.',
    );
  }
}

export function parseJournal(content: string | Uint8Array, fileName: string): Journal {
  const decoded = typeof content === 'string' ? content : decode(content, encodingOf(content));
  const json = decoded.replace(/^\ufeff/, '');
  const value = isMeantAsJson(json, FORMAT) ? parseJson(json, fileName) : undefined;
  return checkedJournal(value, fileName);
}

/** Throws unless the value is a whole journal that this release can read. */
export function checkedJournal(value: unknown, file?: string): Journal {
  if (!v.is(v.looseObject({ format: v.literal(FORMAT) }), value)) {
    throw new InputError(
      'This is not a Rubberhammer journal. Give a file that the viewer or --journal wrote.',
      file,
    );
  }
  if (typeof value.version === 'number' && value.version > VERSION) {
    throw new InputError(
      `The journal has version ${value.version}, and this release reads version ${VERSION}. ` +
        'Update Rubberhammer.',
      file,
    );
  }
  const journal = validated<Journal>(schema, value, file);
  const { done, steps } = journal;
  if (done > steps.length) {
    throw new InputError(
      `"done" is ${done}, but must be at most ${steps.length}, the number of steps.`,
      file,
    );
  }
  steps.forEach((step, index) => movesOf(step, index, file));
  return journal;
}

/** The node ids and coordinates of the step at that index, unpacked and checked. */
export function movesOf(
  step: StoredMoves,
  index: number,
  file?: string,
): { ids: Float64Array; coordinates: Float64Array } {
  const damaged = (cause: string): InputError =>
    new InputError(
      `Step ${index + 1} is damaged: ${cause}. Use a whole copy of the journal.`,
      file,
    );
  const [ids, coordinates] = [unpack(step.nodes), unpack(step.coordinates)];
  if (!ids || !coordinates) {
    throw damaged(`"${ids ? 'coordinates' : 'nodes'}" is not base64 of float64 numbers`);
  }
  if (coordinates.length !== 3 * ids.length) {
    throw damaged(`it has ${coordinates.length} coordinates, and needs ${3 * ids.length}`);
  }
  if (!ids.every(Number.isInteger)) throw damaged('a node id is not a whole number');
  const twice = ids.toSorted().find((id, k, sorted) => id === sorted[k + 1]);
  if (twice !== undefined) throw damaged(`it lists node ${twice} twice`);
  if (!coordinates.every((value) => Math.abs(value) <= LIMITS.coordinate)) {
    throw damaged('a coordinate is not a finite number');
  }
  return { ids, coordinates };
}
