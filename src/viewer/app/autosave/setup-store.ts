// Each deck's locks, ignored pairs, hidden parts and rule, in the browser's local storage. That is
// written at once, so a reload right after a click loses nothing.
import * as v from 'valibot';

const PREFIX = 'rubberhammer.setup.';
const VERSION = 1;
/** Those of the decks that were used last. */
const MAX_KEPT = 30;

const id = v.pipe(v.number(), v.safeInteger());
const ids = v.array(id);
const pairs = v.array(v.strictTuple([id, id]));

const setupSchema = v.object({
  lockedParts: ids,
  lockedFiles: v.array(v.string()),
  lockedSets: ids,
  /** The first and last id of each run: a box can lock many thousands. */
  lockedNodes: pairs,
  ignored: pairs,
  hiddenParts: ids,
  /** Absent for the rule that the deck starts on. A contact and a tie may have the same id. */
  rule: v.optional(
    v.union([v.picklist(['parts', 'contacts']), v.object({ id: v.number(), type: v.string() })]),
  ),
});
const recordSchema = v.object({
  version: v.literal(VERSION),
  time: v.number(),
  setup: setupSchema,
});

export type Setup = v.InferOutput<typeof setupSchema>;

export const isBlank = ({ rule, ...lists }: Setup): boolean =>
  !rule && Object.values(lists).every(({ length }) => length === 0);

/** What cannot be stored is still kept for as long as the page lives. */
export class SetupStore {
  private readonly unstored = new Map<string, Setup>();

  read(deck: string): Setup | undefined {
    return this.unstored.get(deck) ?? recordAt(PREFIX + deck)?.setup;
  }

  /** Says whether a reload would find it. */
  write(deck: string, setup: Setup): boolean {
    const key = PREFIX + deck;
    this.unstored.set(deck, setup);
    try {
      if (isBlank(setup)) localStorage.removeItem(key);
      else put(key, JSON.stringify({ version: VERSION, time: Date.now(), setup }));
      return this.unstored.delete(deck);
    } catch {
      return isBlank(setup);
    }
  }
}

function recordAt(key: string): v.InferOutput<typeof recordSchema> | undefined {
  try {
    return v.parse(recordSchema, JSON.parse(localStorage.getItem(key) ?? ''));
  } catch {
    return undefined;
  }
}

function put(key: string, text: string): void {
  const isNew = localStorage.getItem(key) === null;
  localStorage.setItem(key, text);
  if (!isNew) return;
  const newestFirst = Object.keys(localStorage)
    .filter((each) => each.startsWith(PREFIX) && each !== key)
    .map((each) => ({ key: each, time: recordAt(each)?.time ?? 0 }))
    .sort((a, b) => b.time - a.time);
  for (const old of newestFirst.slice(MAX_KEPT - 1)) localStorage.removeItem(old.key);
}

export function runsOf(ids: readonly number[]): [number, number][] {
  const runs: [number, number][] = [];
  for (const id of Float64Array.from(ids).sort()) {
    const last = runs.at(-1);
    if (last?.[1] === id - 1) last[1] = id;
    else runs.push([id, id]);
  }
  return runs;
}

/** At most `limit` of them, whatever a damaged record holds. */
export function idsOf(runs: [number, number][], limit: number): number[] {
  const ids: number[] = [];
  for (const [first, last] of runs) {
    for (let id = first; id <= last && ids.length < limit; id++) ids.push(id);
  }
  return ids;
}
