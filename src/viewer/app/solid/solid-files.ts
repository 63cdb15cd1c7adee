import { computed } from '@preact/signals';
import { baseName, stemOf } from '../../../femesh/deck/paths.ts';
import { newBlock } from '../../../solid/editing/index.ts';
import { parseSolid, solidText, type Solid } from '../../../solid/index.ts';
import { FORMAT } from '../../../solid/schema.ts';
import type { Editor } from '../../editor/editor.ts';
import { messageOf } from '../../editor/errors.ts';
import { workOn, type SolidWork } from '../../tools/solid/solid-history.ts';
import { SolidTool } from '../../tools/solid/solid-tool.ts';
import { bytesOf, type OfferedFile } from '../../worker/files/offered-files.ts';
import { SolidSheets } from '../../worker/services/solid-sheets.ts';
import type { OpenedDeck } from '../../worker/session.ts';
import type { Autosave } from '../autosave/autosave.ts';
import type { DeckLoader } from '../deck-loader.ts';
import type { Dialogs } from '../dialogs.ts';
import type { Saving, SecondDocument } from '../saving.ts';
import { SolidAutosave } from './solid-autosave.ts';
import { workFrom, type SolidRecord } from './solid-store.ts';

interface Dependencies {
  editor: Editor;
  dialogs: Dialogs;
  autosave: Autosave;
  loader: DeckLoader;
  saving: Saving;
}

/** Opening and saving a solid. It is open for as long as the deck is its sheets. */
export class SolidFiles implements SecondDocument {
  readonly tool: SolidTool;
  readonly autosave: SolidAutosave;
  readonly name = computed(() => this.tool.history.work.value?.fileName);
  readonly unsaved = computed(() => this.tool.history.unsaved.value);
  readonly isInFront = computed(() => this.tool.isModelling.value);
  private readonly deps: Dependencies;
  /** The user's last answer was to discard the steps. It counts once another deck has opened. */
  private discardsWork = false;
  /** The next deck is that of another solid, on which the present one must not be drawn. */
  private isOpening = false;

  constructor(deps: Dependencies) {
    const { editor } = (this.deps = deps);
    const tool = (this.tool = new SolidTool(editor));
    this.autosave = new SolidAutosave(editor, tool.history, deps.autosave);
    deps.saving.second.value = this;
    let lastOpened: unknown;
    editor.onChange([editor.deck], () => {
      const deck = editor.deck.value;
      if (deck && this.name.value) this.follow(deck, editor.opened.value !== lastOpened);
      lastOpened = editor.opened.value;
    });
  }

  startFromBlock(): Promise<void> {
    this.tool.page.value = 'shape';
    return this.openWork(workOn(newBlock(), 'block.json'));
  }

  async open(file: OfferedFile): Promise<void> {
    const solid = await this.read(file);
    if (solid) await this.openWork(workOn(solid, `${stemOf(file.path)}.json`));
  }

  async openSecond(file: OfferedFile): Promise<void> {
    const solid = await this.read(file);
    if (solid) this.tool.blendToward(baseName(file.path), solid);
  }

  restore(record: SolidRecord): Promise<void> {
    return this.openWork(workFrom(record), record);
  }

  /** Replaces sheets that other tools have edited with those of the solid. */
  async dropDeckEdits(): Promise<void> {
    const work = this.tool.history.work.value;
    const leaving = work && (await this.deps.saving.mayCloseDeck());
    if (leaving) await this.openSheets(work, leaving === 'discard');
  }

  save(): void {
    const { history } = this.tool;
    const [solid, name] = [history.solid.value, this.name.value];
    if (!solid || !name) return;
    this.download(solid, name);
    history.noteSaved();
  }

  download(solid: Solid, name: string): void {
    this.deps.saving.deliver({ name, content: new Blob([solidText(solid)]), notes: [] });
  }

  async mayClose(): Promise<boolean> {
    this.discardsWork = false;
    if (!this.unsaved.value) return true;
    const choice = await this.deps.dialogs.ask(
      'Save the solid first?',
      [`${this.name.value} has edits that are not saved.`],
      ['Save', 'Discard the edits'],
    );
    if (choice === 'Save') this.save();
    else this.discardsWork = choice !== undefined;
    return choice !== undefined;
  }

  /** A deck has been opened, or else the user has chosen another unit for it. */
  private follow({ info, showsSolid, isRevision }: OpenedDeck, isNew: boolean): void {
    const unit = info.unit.name;
    if (!isNew)
      this.tool.edit(`Unit ${unit}`, (now) => (now.unit === unit ? now : { ...now, unit }));
    else if (!showsSolid) this.turnTo(undefined);
    else if (!isRevision && !this.isOpening) this.tool.show();
  }

  private async read(file: OfferedFile): Promise<Solid | undefined> {
    try {
      return parseSolid(await bytesOf(file), file.path);
    } catch (error) {
      this.deps.editor.showMessage(messageOf(error), 'error');
      return undefined;
    }
  }

  private async openWork(work: SolidWork, restored?: SolidRecord): Promise<void> {
    const leaving = await this.deps.saving.mayClose();
    if (!leaving) return;
    this.isOpening = true;
    const isOpen = await this.openSheets(work, leaving === 'discard');
    this.isOpening = false;
    if (!isOpen) return;
    this.turnTo(work, restored);
    this.deps.editor.tool.value = this.tool;
  }

  private openSheets(work: SolidWork, discardDeckEdits: boolean): Promise<boolean> {
    const { solid } = work.states[work.done];
    // A draft needs no worker, and there may be none yet. The tool then draws the solid in full.
    const request = new SolidSheets(solid, 'separate').request(stemOf(work.fileName));
    return this.deps.loader.open(request, discardDeckEdits);
  }

  private turnTo(work: SolidWork | undefined, restored?: SolidRecord): void {
    this.autosave.begin({ restored, discardLast: this.discardsWork });
    this.discardsWork = false;
    this.tool.begin(work);
  }
}

/** A lone JSON file that says it is a solid. */
export async function solidAmong(files: OfferedFile[]): Promise<OfferedFile | undefined> {
  const [{ path, content }] = files;
  if (files.length > 1 || !/\.json$/i.test(path) || !(content instanceof File)) return undefined;
  // Keys in alphabetical order put the format after the bodies.
  const ends = await Promise.all(
    [content.slice(0, 2 ** 16), content.slice(-(2 ** 16))].map(asciiIn),
  );
  return ends.some((text) => text.includes(`"${FORMAT}"`)) ? files[0] : undefined;
}

/** Without the zeros of UTF-16. */
const asciiIn = async (part: Blob): Promise<string> => (await part.text()).replaceAll('\0', '');
