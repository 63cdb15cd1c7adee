import { coalesced } from '../../editor/coalesced.ts';
import type { Editor } from '../../editor/editor.ts';
import type { SolidHistory } from '../../tools/solid/solid-history.ts';
import type { Autosave } from '../autosave/autosave.ts';
import { claim, newName, unclaimed } from '../autosave/claims.ts';
import { recordOf, withSolidStore, type SolidRecord } from './solid-store.ts';

const STORAGE_ERROR = [
  `The browser's storage is full or cannot be used, so a reload could lose your solid.`,
  'Save the solid.',
];

/** Keeps the open solid in the browser's storage for as long as it has unsaved steps. */
export class SolidAutosave {
  private readonly history: SolidHistory;
  private readonly autosave: Autosave;
  private id = newName();
  private release = claim(this.id);
  /** The store may hold a record of this work. */
  private isStored = false;
  private requests: Promise<unknown> = Promise.resolve();

  constructor(editor: Editor, history: SolidHistory, autosave: Autosave) {
    this.history = history;
    this.autosave = autosave;
    editor.onChange(
      [history.work],
      coalesced(() => this.write()),
    );
  }

  /** Turns to other work: a fresh solid, or a `restored` record. The last one's stays in the store. */
  begin({ restored, discardLast }: { restored?: SolidRecord; discardLast: boolean }): void {
    if (discardLast && this.isStored) void this.discard(this.id).catch(() => {});
    this.release();
    this.id = restored?.id ?? newName();
    this.release = claim(this.id);
    this.isStored = restored !== undefined;
  }

  /** Stored work that no tab has open, the newest first. */
  async earlier(): Promise<SolidRecord[]> {
    try {
      const records = await this.inTurn((store) => store.getAll('work'));
      return await unclaimed(records.sort((a, b) => b.time - a.time));
    } catch {
      // Forbidden storage is reported at the first edit, when it begins to matter.
      return [];
    }
  }

  discard(id: string): Promise<void> {
    return this.inTurn((store) => store.delete('work', id));
  }

  /** Unless another tab has taken it up or discarded it meanwhile. */
  decline({ id, time }: SolidRecord): Promise<void> {
    return this.inTurn(async (store) => {
      const record = await store.get('work', id);
      if (record?.time === time) await store.put('work', { ...record, declined: true });
    });
  }

  private async write(): Promise<void> {
    const { id, history, autosave } = this;
    const record = history.work.value && history.unsaved.value && recordOf(id, history.work.value);
    if (!record && !this.isStored) return;
    this.isStored = !!record;
    try {
      await (record ? this.inTurn((store) => store.put('work', record)) : this.discard(id));
      if (autosave.storageError.value === STORAGE_ERROR) autosave.report(undefined);
    } catch {
      autosave.report(record ? STORAGE_ERROR : undefined);
    }
  }

  private readonly inTurn: typeof withSolidStore = (use) => {
    const request = this.requests.then(() => withSolidStore(use));
    this.requests = request.catch(() => {});
    return request;
  };
}
