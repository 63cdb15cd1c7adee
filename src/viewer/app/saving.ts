import { computed, signal, type ReadonlySignal } from '@preact/signals';
import type { Editor } from '../editor/editor.ts';
import { messageOf } from '../editor/errors.ts';
import type { Download } from '../worker/files/download.ts';
import type { Autosave } from './autosave/autosave.ts';
import type { Restart } from './autosave/restart.ts';
import type { Work } from './autosave/work-store.ts';
import type { DeckLoader } from './deck-loader.ts';
import type { Dialogs } from './dialogs.ts';
import { download } from './file-input.ts';
import type { LocalServer } from './local-server.ts';
import { changedFileLines } from './review/review-text.ts';

/** The extension of each format that a new mesh can be written in. */
export const SOLVER_FORMATS = { 'LS-DYNA': 'k', Nastran: 'bdf', Abaqus: 'inp' };
export const MESH_FORMATS = { ...SOLVER_FORMATS, OBJ: 'obj', STL: 'stl', VTU: 'vtu' };

interface Dependencies {
  editor: Editor;
  dialogs: Dialogs;
  autosave: Autosave;
  loader: DeckLoader;
  restart: Restart;
}

/** What is edited and saved beside the deck, and closes with it: the solid that the deck shows. */
export interface SecondDocument {
  name: ReadonlySignal<string | undefined>;
  unsaved: ReadonlySignal<boolean>;
  /** Save then writes it, and not the deck. */
  isInFront: ReadonlySignal<boolean>;
  save(): void;
  /** Asks about unsaved edits. */
  mayClose(): Promise<boolean>;
}

/** Writing the deck and other results, and knowing whether the edits are safe. */
export class Saving {
  readonly second = signal<SecondDocument | undefined>(undefined);
  readonly unsaved = computed(() => this.deckIsUnsaved.value || !!this.second.value?.unsaved.value);
  /** The file that Save writes, where that is not the deck. */
  readonly nameInFront = computed(() =>
    this.second.value?.isInFront.value ? this.second.value.name.value : undefined,
  );
  private readonly deckIsUnsaved = computed(
    () => this.deps.editor.state.value !== this.deps.loader.savedState.value,
  );
  private readonly deps: Dependencies;

  constructor(deps: Dependencies) {
    this.deps = deps;
    addEventListener('beforeunload', (event) => {
      if (this.unsaved.value) event.preventDefault();
    });
  }

  /** Says whether it was saved. */
  async save(): Promise<boolean> {
    if (!this.nameInFront.value) return this.saveDeck();
    this.second.value?.save();
    return true;
  }

  private async saveDeck(): Promise<boolean> {
    const { editor, restart, loader } = this.deps;
    if (editor.workerStopped.value) await restart.offer();
    if (editor.workerStopped.value) return false;
    if (editor.deck.value?.savable === false) return this.exportMesh();
    const server = loader.server.value;
    return server ? this.saveOnDisk(server, false) : this.saveByDownload();
  }

  /** Lists the files that a save would change, and offers to save. */
  async showChanges(): Promise<void> {
    const lines = await this.changedFiles();
    if (await this.deps.dialogs.ask('What a save changes', lines, ['Save'])) await this.save();
  }

  /** What becomes of the open deck's work; undefined if the deck must stay open. */
  async mayClose(): Promise<'keep' | 'discard' | undefined> {
    return (await this.second.value?.mayClose()) === false ? undefined : this.mayCloseDeck();
  }

  /** As `mayClose`, where the second document stays open. */
  async mayCloseDeck(): Promise<'keep' | 'discard' | undefined> {
    if (!this.deckIsUnsaved.value) return 'keep';
    const lines = ['The open deck has edits that are not saved.', ...(await this.changedFiles())];
    const choice = await this.deps.dialogs.ask('Save before opening another deck?', lines, [
      'Save',
      'Discard the edits',
    ]);
    if (choice === 'Save') return (await this.saveDeck()) ? 'keep' : undefined;
    return choice === undefined ? undefined : 'discard';
  }

  /** Asks for a format, and downloads the mesh in it. */
  async exportMesh(): Promise<boolean> {
    const { editor } = this.deps;
    const lines = ['It holds the mesh with its parts and thickness, and no other cards.'];
    const extension = await this.askFormat('Write the mesh as a new file', lines, MESH_FORMATS);
    const file = extension && (await editor.ask((session) => session.convert(extension)));
    if (!file) return false;
    this.deliver(file);
    // For a deck that has no other way to be saved, this is it.
    if (!editor.deck.value?.savable) this.noteSaved(editor.state.value);
    return true;
  }

  /** Gives the extension of the format chosen. */
  async askFormat(
    title: string,
    lines: string[],
    formats: Record<string, string>,
  ): Promise<string | undefined> {
    const choice = await this.deps.dialogs.ask(title, lines, Object.keys(formats));
    return choice && formats[choice];
  }

  /** Hands a file to the browser, and says so. */
  deliver(file: Download | undefined): void {
    if (!file) return;
    download(file.name, file.content);
    this.showSaved(file.name, file.notes);
  }

  private async changedFiles(): Promise<string[]> {
    const { editor } = this.deps;
    if (editor.workerStopped.value) return [];
    const movement = await editor.ask(({ review }) => review.movement());
    return movement ? changedFileLines(editor, movement) : [];
  }

  private async saveByDownload(): Promise<boolean> {
    const { editor } = this.deps;
    const saved = await editor.ask(async (session) => ({
      ...(await session.download()),
      state: editor.state.value,
    }));
    if (!saved) return false;
    this.deliver(saved);
    this.noteSaved(saved.state);
    return true;
  }

  private async saveOnDisk(server: LocalServer, overwrite: boolean): Promise<boolean> {
    const { deps } = this;
    const now = await deps.editor.ask(async (session) => ({
      moves: await session.moves(),
      state: deps.editor.state.value,
      work: this.wholeWork(),
      after: deps.autosave.current?.header.saveId,
    }));
    if (!now) return false;
    const answer = await server
      .save(now, overwrite)
      .catch((error: unknown) => ({ failure: messageOf(error) }));
    if ('saved' in answer) {
      this.showSaved(answer.saved, answer.notes);
      this.noteSaved(now.state, answer.id);
      return true;
    }

    const choice = await ('conflict' in answer
      ? deps.dialogs.ask(
          'A file changed on disk',
          [answer.conflict],
          ['Download instead', 'Overwrite'],
        )
      : deps.dialogs.ask('The deck was not saved', [answer.failure], ['Download instead']));
    if (choice === 'Overwrite') return this.saveOnDisk(server, true);
    return choice !== undefined && this.saveByDownload();
  }

  /** The autosave's copy of the history, unless an error has left it behind. */
  private wholeWork(): Work | undefined {
    const work = this.deps.autosave.current;
    const { steps, done } = this.deps.editor.history.value;
    return work?.steps.length === steps.length && work.header.done === done ? work : undefined;
  }

  private noteSaved(state: number, saveId?: string): void {
    this.deps.loader.savedState.value = state;
    this.deps.autosave.noteSaved(state, saveId);
  }

  private showSaved(name: string, notes: string[]): void {
    const tone = notes.length > 0 ? 'warning' : 'plain';
    this.deps.editor.showMessage([`Saved ${name}.`, ...notes].join(' '), tone);
  }
}
