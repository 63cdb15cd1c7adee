import { openDB, type DBSchema, type IDBPDatabase } from 'idb';
import { parseSolid, solidText } from '../../../solid/index.ts';
import type { SolidState, SolidWork } from '../../tools/solid/solid-history.ts';

const NAME = 'rubberhammer-solids';
const VERSION = 1;
/** On each side of the present state. A record is written whole after every step. */
const STATES_KEPT = 50;

/** Unsaved work on a solid, in version 1 of the database. */
export interface SolidRecord {
  id: string;
  /** Of the last change, in milliseconds since 1970. */
  time: number;
  fileName: string;
  /** Each `text` is a solid file. */
  states: { label: string; text: string }[];
  done: number;
  /** The index of the state that is in a file, or -1. */
  savedAt: number;
  /** The user has put off bringing it back. */
  declined: boolean;
}

interface Schema extends DBSchema {
  work: { key: string; value: SolidRecord };
}

const texts = new WeakMap<SolidState, string>();

function textOf(state: SolidState): string {
  const text = texts.get(state) ?? solidText(state.solid);
  texts.set(state, text);
  return text;
}

export function recordOf(id: string, { fileName, states, done, saved }: SolidWork): SolidRecord {
  const first = Math.max(done - STATES_KEPT, 0);
  const kept = states.slice(first, done + STATES_KEPT + 1);
  return {
    id,
    time: Date.now(),
    fileName,
    states: kept.map((state) => ({ label: state.label, text: textOf(state) })),
    done: done - first,
    savedAt: saved ? kept.indexOf(saved) : -1,
    declined: false,
  };
}

export function workFrom({ fileName, done, savedAt, ...record }: SolidRecord): SolidWork {
  const states = record.states.map(({ label, text }) => ({
    label,
    solid: parseSolid(new TextEncoder().encode(text), fileName),
  }));
  return { fileName, states, done, saved: states[savedAt] };
}

/** The database is open only for one request, so a later release in another tab can upgrade it. */
export async function withSolidStore<T>(
  use: (database: IDBPDatabase<Schema>) => Promise<T>,
): Promise<T> {
  const database = await openDB<Schema>(NAME, VERSION, {
    upgrade: (created) => void created.createObjectStore('work', { keyPath: 'id' }),
  });
  return use(database).finally(() => database.close());
}
