import type { Remote } from 'comlink';
import type { Journal } from '../../../hammer/journal/journal.ts';
import type { JournalService } from '../../worker/services/journal-service.ts';
import { claim, newName } from './claims.ts';
import type { Work, WorkHeader, WorkStore } from './work-store.ts';

/** The work that a save on disk holds, as a record of its own. */
export function savedWork({ deck: stamp, steps, done }: Journal, saveId: string): Work {
  const counts = { stepCount: steps.length, done, savedAt: done };
  const record = { id: newName(), revision: '', time: Date.now(), declined: false };
  return { header: { ...record, ...counts, stamp, saveId }, steps, files: undefined };
}

/** The open deck's history, copied out of the worker into memory, and from there to the store. */
export class WorkLog {
  /** Absent until the first edit. */
  work: Work | undefined;
  /** The store had no room for the deck's files. */
  filesRejected = false;
  private readonly store: WorkStore;
  private id: string;
  private release: () => void;
  /** The worker's number for each step. Empty until the first `follow`. */
  private serials: number[] = [];
  /** What the store holds of this work. */
  private stored: { revision?: string; steps: number; files: boolean };

  /** Goes on with `earlier` work if there is some. */
  constructor(store: WorkStore, earlier?: Work) {
    this.store = store;
    this.work = earlier;
    this.id = earlier?.header.id ?? newName();
    this.release = claim(this.id);
    this.stored = { revision: earlier?.header.revision || undefined, steps: 0, files: false };
  }

  /** The work as it stands, under the revision that the store knows it by. */
  get snapshot(): Work | undefined {
    const { work, id, stored } = this;
    return work && { ...work, header: { ...work.header, id, revision: stored.revision ?? '' } };
  }

  /** Fetches the steps that are new since the last call. */
  async follow(service: Pick<Remote<JournalService>, 'delta' | 'files'>): Promise<void> {
    const { stamp, kept, added, serials, done } = await service.delta(this.serials.at(-1) ?? 0);
    const before = this.work;
    if (!before && serials.length === 0) return;
    const steps = [...(before?.steps.slice(0, kept) ?? []), ...added];
    const { savedAt = 0, saveId } = before?.header ?? {};
    const replaced = this.serials.length > 0 && savedAt > kept;
    const header: WorkHeader = {
      id: this.id,
      revision: '',
      time: Date.now(),
      stamp,
      stepCount: steps.length,
      done,
      savedAt: replaced ? -1 : savedAt,
      saveId,
      declined: false,
    };
    this.serials = serials;
    this.stored.steps = Math.min(this.stored.steps, kept);
    const work = (this.work = { header, steps, files: before?.files });
    work.files ??= await service.files();
  }

  /** Notes that the deck was saved in that state of the editor. */
  noteSaved(state: number, saveId = this.work?.header.saveId): void {
    if (!this.work) return;
    const savedAt = state === 0 ? 0 : this.serials.indexOf(state) + 1 || -1;
    this.work.header = { ...this.work.header, savedAt, saveId };
  }

  /** Writes what the store lacks. Calls must not overlap. */
  async writeSteps(): Promise<void> {
    const { work, stored, id } = this;
    if (!work) return;
    const header = { ...work.header, id, revision: newName() };
    const first = stored.steps;
    // Set beforehand, since `follow` may lower it during the write.
    stored.steps = work.steps.length;
    try {
      if (await this.store.write(header, work.steps, first, stored.revision)) {
        stored.revision = header.revision;
        return;
      }
    } catch (error) {
      stored.steps = Math.min(stored.steps, first);
      throw error;
    }
    // Another tab has taken the record over or discarded it, so this work gets one of its own.
    this.release();
    this.id = newName();
    this.release = claim(this.id);
    this.stored = { steps: 0, files: false };
    await this.writeSteps();
  }

  async writeFiles(): Promise<void> {
    if (this.stored.files || this.filesRejected || !this.work?.files) return;
    await this.store.writeFiles(this.id, this.work.files);
    this.stored.files = true;
  }

  close(): void {
    this.release();
  }
}
