import { signal } from '@preact/signals';
import type { EditorCore } from '../../editor/editor-core.ts';
import type { Dialogs } from '../dialogs.ts';
import { unclaimed } from './claims.ts';
import { WorkLog } from './work-log.ts';
import { WorkStore, type Work, type WorkHeader } from './work-store.ts';

/** After a failure, so that full storage does not slow every hit. */
const RETRY_MILLISECONDS = 5000;

const isFull = (error: unknown): boolean =>
  error instanceof Error && error.name === 'QuotaExceededError';

const SAVE = 'Save the deck, or choose More → Download the journal.';
const MAKE_ROOM = 'Free some disk space, or discard work under More → Earlier work.';
const STORAGE_ERRORS = {
  full: [`The browser's storage is full, so a reload could lose your edits.`, SAVE, MAKE_ROOM],
  forbidden: [
    `The browser's storage cannot be used, so a reload could lose your edits.`,
    SAVE,
    'Allow this site to store data, or leave private browsing.',
  ],
  deckTooLarge: [
    `The browser's storage is too full for a copy of the deck, so only your steps are kept.`,
    'After a reload, open the same deck again to get them back.',
    MAKE_ROOM,
  ],
};

/** Keeps the open deck's work in the browser's storage, and says when it cannot. */
export class Autosave {
  readonly store = new WorkStore();
  /** Why autosave is failing, and what to do. */
  readonly storageError = signal<string[] | undefined>(undefined);
  private readonly dialogs: Dialogs;
  private log = new WorkLog(this.store);
  private writing = Promise.resolve();
  private retry: ReturnType<typeof setTimeout> | undefined;
  private readonly reported = new Set<string[]>();

  constructor(editor: EditorCore, dialogs: Dialogs) {
    this.dialogs = dialogs;
    editor.afterEdit.push(async ({ journal }) => {
      await this.log.follow(journal);
      this.write();
    });
  }

  /** The open deck's work, from memory. */
  get current(): Work | undefined {
    return this.log.snapshot;
  }

  /** Stored work that no tab has open, the newest first. */
  async earlier(): Promise<WorkHeader[]> {
    try {
      await this.writing;
      return await unclaimed(await this.store.headers());
    } catch {
      // Forbidden storage is reported at the first edit, when it begins to matter.
      return [];
    }
  }

  /** Starts the log of a deck that has just been opened, with `restored` work on it or with none. */
  begin({ restored, discardLast }: { restored?: Work; discardLast: boolean }): void {
    const last = this.log;
    this.log = new WorkLog(this.store, restored);
    this.storageError.value = undefined;
    clearTimeout(this.retry);
    this.retry = undefined;
    this.writing = this.writing
      .then(async () => {
        last.close();
        if (discardLast && last.snapshot) await this.store.discard(last.snapshot.header);
        await this.prune();
      })
      .catch(() => {});
  }

  noteSaved(state: number, saveId?: string): void {
    this.log.noteSaved(state, saveId);
    this.write();
  }

  explainStorageError(): void {
    void this.dialogs.ask('Autosave needs your attention', this.storageError.value ?? []);
  }

  private write(): void {
    const { log } = this;
    if (this.retry !== undefined || !log.work) return;
    this.writing = this.writing.then(async () => {
      try {
        await this.retryingAfterPrune(() => log.writeSteps());
        await this.retryingAfterPrune(() => log.writeFiles()).catch(
          () => (log.filesRejected = true),
        );
        this.report(log.filesRejected ? STORAGE_ERRORS.deckTooLarge : undefined);
      } catch (error) {
        this.retry ??= setTimeout(() => {
          this.retry = undefined;
          this.write();
        }, RETRY_MILLISECONDS);
        this.report(isFull(error) ? STORAGE_ERRORS.full : STORAGE_ERRORS.forbidden);
      }
    });
  }

  /** If the storage is full, deletes saved work and tries again. */
  private async retryingAfterPrune(write: () => Promise<void>): Promise<void> {
    try {
      await write();
    } catch (error) {
      if (!isFull(error)) throw error;
      await this.prune(0);
      await write();
    }
  }

  private async prune(kept?: number): Promise<void> {
    await this.store.prune(await unclaimed(await this.store.headers()), kept);
  }

  /** Shows why autosave fails, in a dialog the first time; or that it works again. */
  report(storageError: string[] | undefined): void {
    this.storageError.value = storageError;
    if (!storageError || this.reported.has(storageError) || this.dialogs.question.value) return;
    this.reported.add(storageError);
    this.explainStorageError();
  }
}
