import { signal } from '@preact/signals';
import type { Preparation } from '../editor/editor-core.ts';
import type { Editor } from '../editor/editor.ts';
import { isCancellation, messageOf } from '../editor/errors.ts';
import type { OpenRequest } from '../worker/session.ts';
import type { Autosave } from './autosave/autosave.ts';
import { savedWork } from './autosave/work-log.ts';
import type { Work } from './autosave/work-store.ts';
import { identityOf } from './autosave/deck-identity.ts';
import type { Dialogs } from './dialogs.ts';
import type { LocalServer } from './local-server.ts';

interface Dependencies {
  editor: Editor;
  dialogs: Dialogs;
  autosave: Autosave;
}

const SAVED_WITHOUT_HISTORY =
  'The deck was saved without its history, so you see it as it was opened. ' +
  'To go on from the saved file, start "rubberhammer view" on it.';

/** Loads decks into the editor, and knows where the open one came from. It does not ask to save. */
export class DeckLoader {
  /** The editor's state when the deck was last saved. */
  readonly savedState = signal(0);
  /** Set while the open deck is the server's. */
  readonly server = signal<LocalServer | undefined>(undefined);
  readonly isSample = signal(false);
  /** Of the open deck's files and case. */
  identity: Promise<string | undefined> = Promise.resolve(undefined);
  /** Each runs once a deck is shown, before its first check. */
  readonly afterOpen: (() => void)[] = [];
  private request: OpenRequest | undefined;
  private readonly deps: Dependencies;

  constructor(deps: Dependencies) {
    this.deps = deps;
  }

  /** Says whether the deck was opened. `discardLast` drops the previous deck's autosaved work. */
  async open(request: OpenRequest, discardLast: boolean): Promise<boolean> {
    if (!(await this.load(request))) return false;
    this.deps.autosave.begin({ discardLast });
    this.savedState.value = 0;
    this.server.value = undefined;
    this.isSample.value = false;
    return true;
  }

  /** Opens the server's deck as it was last saved, with its history. */
  async openServed(server: LocalServer): Promise<void> {
    const last = await server.lastSave();
    const opened = await (last?.journal
      ? this.restore(server.request, savedWork(last.journal, last.id), false)
      : this.open(server.request, false));
    if (!opened) return;
    this.server.value = server;
    if (last?.journal) await this.catchUp('Your saved work is back.');
    else if (last) this.deps.editor.showMessage(SAVED_WITHOUT_HISTORY, 'warning');
  }

  /** Opens the deck of `work`, or else the open one again, and replays the work on it. */
  async reopen(work: Work | undefined, sameDeck: boolean, discardLast: boolean): Promise<void> {
    const source = work?.files
      ? { files: work.files, main: work.files[0].path, case: work.header.stamp.case }
      : this.request;
    if (!source || !(await this.restore(source, work, discardLast))) return;
    if (!sameDeck) {
      this.server.value = undefined;
      this.isSample.value = false;
    }
    await this.catchUp('Your work is back.');
  }

  /** Says whether the deck was opened, with the work replayed on it. */
  private async restore(
    source: OpenRequest,
    work: Work | undefined,
    discardLast: boolean,
  ): Promise<boolean> {
    const { editor, autosave } = this.deps;
    const unit = work?.header.stamp.unit ?? editor.deck.value?.info.unit.name;
    const prepare: Preparation | undefined =
      work &&
      (({ journal }, onProgress) =>
        journal.restore({ ...work.header, steps: work.steps }, onProgress));
    if (!(await this.load({ ...source, formerUnit: unit }, prepare))) return false;

    autosave.begin({ restored: work, discardLast });
    const savedAt = work?.header.savedAt ?? 0;
    this.savedState.value =
      savedAt === 0 ? 0 : (editor.history.value.steps[savedAt - 1]?.serial ?? -1);
    return true;
  }

  /** An edit that changes nothing lets the autosave catch up. */
  private async catchUp(message: string): Promise<void> {
    const { editor } = this.deps;
    const ofOpening = editor.message.value?.text ?? '';
    if (await editor.edit((session) => session.step(0)))
      editor.showMessage(`${message} ${ofOpening}`.trim());
  }

  /** Says whether the deck was opened; if not, the present one is as it was. */
  private async load(request: OpenRequest, prepare?: Preparation): Promise<boolean> {
    const { deps } = this;
    try {
      const candidates = await deps.editor.open(request, prepare);
      if (candidates) {
        const main = await deps.dialogs.ask('Which is the main file?', [], candidates);
        return main !== undefined && (await this.load({ ...request, main }, prepare));
      }
    } catch (error) {
      if (!isCancellation(error))
        await deps.dialogs.ask('The deck could not be opened', [messageOf(error)]);
      return false;
    }
    this.request = request;
    for (const follow of this.afterOpen) follow();
    // Hashed now, so that the first hit need not wait for it.
    this.identity = deps.editor.ask(async ({ journal }) => identityOf(await journal.stamp()));
    return true;
  }
}
