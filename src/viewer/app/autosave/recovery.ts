import { messageOf } from '../../editor/errors.ts';
import type { DeckLoader } from '../deck-loader.ts';
import type { Dialogs } from '../dialogs.ts';
import type { Saving } from '../saving.ts';
import type { SolidFiles } from '../solid/solid-files.ts';
import { describeSolidWork, offerSolidWork } from '../solid/solid-recovery.ts';
import type { Autosave } from './autosave.ts';
import { downloadJournal } from './journal-files.ts';
import { isFinished, type Work, type WorkHeader } from './work-store.ts';
import { describeWork, DISCARD, DOWNLOAD, RESTORE } from './work-text.ts';
import { identityOf } from './deck-identity.ts';

interface Dependencies {
  dialogs: Dialogs;
  autosave: Autosave;
  loader: DeckLoader;
  saving: Saving;
  solids: SolidFiles;
}

/** Offers stored work for restoring: after a reload, and when its deck is opened again. */
export class Recovery {
  private readonly deps: Dependencies;

  constructor(deps: Dependencies) {
    this.deps = deps;
  }

  /** The newest unsaved work that was not declined; that on the server's deck comes first. */
  async offerAtStart(): Promise<void> {
    const { autosave, loader, solids } = this.deps;
    const waiting = (await autosave.earlier()).filter(
      (each) => !isFinished(each) && !each.declined,
    );
    const served = loader.server.value && (await this.onOpenDeck(waiting));
    const header = served ?? waiting.at(0);
    const solid = (await solids.autosave.earlier()).find((each) => !each.declined);
    if (solid && !served && solid.time > (header?.time ?? 0))
      await offerSolidWork(solid, this.deps);
    else if (header) await this.offer(header);
  }

  async offerForOpenDeck(): Promise<void> {
    const unsaved = (await this.deps.autosave.earlier()).filter((each) => !isFinished(each));
    const header = await this.onOpenDeck(unsaved);
    if (header) await this.offer(header);
  }

  /** Lets the user choose among all stored work. */
  async list(): Promise<void> {
    const { deps } = this;
    const works = [...(await deps.autosave.earlier()), ...(await deps.solids.autosave.earlier())];
    works.sort((a, b) => b.time - a.time);
    const choices = works.map(
      (work, index) =>
        `${index + 1}. ${'stamp' in work ? describeWork(work) : describeSolidWork(work)}`,
    );
    const lines = works.length > 0 ? [] : ['This browser holds no earlier work.'];
    const choice = await deps.dialogs.ask('Earlier work', lines, choices);
    if (choice === undefined) return;
    const work = works[choices.indexOf(choice)];
    await ('stamp' in work ? this.offer(work) : offerSolidWork(work, deps));
  }

  downloadCurrent(): void {
    const work = this.deps.autosave.current;
    if (work) downloadJournal(work);
  }

  /** Opens the deck of earlier work in place of the open one, with the work's history. */
  private async restore(work: Work): Promise<void> {
    const sameDeck = identityOf(work.header.stamp) === (await this.deps.loader.identity);
    if (!sameDeck && !work.files) {
      const { name } = work.header.stamp;
      throw new Error(`Its deck was not stored. Open ${name}, and the work is offered again.`);
    }
    const leaving = await this.deps.saving.mayClose();
    if (leaving) await this.deps.loader.reopen(work, sameDeck, leaving === 'discard');
  }

  private async onOpenDeck(headers: WorkHeader[]): Promise<WorkHeader | undefined> {
    if (headers.length === 0) return undefined;
    const identity = await this.deps.loader.identity;
    return headers.find(({ stamp }) => identityOf(stamp) === identity);
  }

  private async offer(header: WorkHeader): Promise<void> {
    const { deps } = this;
    const { store } = deps.autosave;
    const choice = await deps.dialogs.ask(
      'Bring back your work?',
      [describeWork(header), 'If you cancel, it stays under More → Earlier work.'],
      [RESTORE, DOWNLOAD, DISCARD],
    );
    try {
      if (choice === undefined) return await store.decline(header.id);
      if (choice === DISCARD) return await store.discard(header);
      const work = await store.read(header.id);
      if (!work) throw new Error('It has been discarded in another tab.');
      if (choice === RESTORE) await this.restore(work);
      else downloadJournal(work);
    } catch (error) {
      await deps.dialogs.ask('The stored work could not be used', [messageOf(error)]);
    }
  }
}
