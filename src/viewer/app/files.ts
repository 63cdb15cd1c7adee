import sampleAddress from '../../../samples/b-pillar.k?url';
import type { Editor } from '../editor/editor.ts';
import { messageOf } from '../editor/errors.ts';
import type { OfferedFile } from '../worker/files/offered-files.ts';
import type { OpenRequest } from '../worker/session.ts';
import { journalAmong, replayJournal } from './autosave/journal-files.ts';
import type { Recovery } from './autosave/recovery.ts';
import type { DeckLoader } from './deck-loader.ts';
import type { Dialogs } from './dialogs.ts';
import { browse, droppedFiles } from './file-input.ts';
import { LocalServer } from './local-server.ts';
import type { Saving } from './saving.ts';
import { solidAmong, type SolidFiles } from './solid/solid-files.ts';

interface Dependencies {
  editor: Editor;
  dialogs: Dialogs;
  loader: DeckLoader;
  saving: Saving;
  recovery: Recovery;
  solids: SolidFiles;
}

/** The ways in which the user opens a deck, a journal or a solid. */
export class Files {
  private readonly deps: Dependencies;

  constructor(deps: Dependencies) {
    this.deps = deps;
    addEventListener('dragover', (event) => event.preventDefault());
    addEventListener('drop', (event) => {
      event.preventDefault();
      if (event.dataTransfer)
        void droppedFiles(event.dataTransfer).then((files) => this.openFiles(files));
    });
  }

  /** The server's deck if there is one, or else the sample. */
  async openFirst(): Promise<void> {
    try {
      const server = await LocalServer.find();
      await (server ? this.deps.loader.openServed(server) : this.loadSample());
    } catch (error) {
      await this.deps.dialogs.ask('The deck could not be opened', [messageOf(error)]);
    }
    await this.deps.recovery.offerAtStart();
  }

  async openSample(): Promise<void> {
    if (await this.loadSample()) await this.deps.recovery.offerForOpenDeck();
  }

  browseForJournal(): void {
    browse('files', ([file]) => {
      if (file?.content instanceof File)
        void replayJournal(this.deps.editor, this.deps.dialogs, file.content);
    });
  }

  browse(what: 'files' | 'folder'): void {
    browse(what, (files) => void this.openFiles(files));
  }

  private async loadSample(): Promise<boolean> {
    const content = new URL(sampleAddress, document.baseURI).href;
    const opened = await this.open({ files: [{ path: 'b-pillar.k', content }] });
    if (opened) this.deps.loader.isSample.value = true;
    return opened;
  }

  private async openFiles(files: OfferedFile[]): Promise<void> {
    if (files.length === 0) return;
    const solid = await solidAmong(files);
    if (solid) return this.deps.solids.open(solid);
    const journal = await journalAmong(files);
    if (journal) await replayJournal(this.deps.editor, this.deps.dialogs, journal);
    else if (await this.open({ files })) await this.deps.recovery.offerForOpenDeck();
  }

  /** Says whether the deck was opened. Unsaved work is asked about first. */
  async open(request: OpenRequest): Promise<boolean> {
    const leaving = await this.deps.saving.mayClose();
    return leaving !== undefined && this.deps.loader.open(request, leaving === 'discard');
  }
}
