import { computed, signal, type ReadonlySignal } from '@preact/signals-core';
import { coalesced } from '../editor/coalesced.ts';
import type { Command } from '../editor/commands.ts';
import type { Editor } from '../editor/editor.ts';
import type { Tool } from '../editor/tool.ts';
import type { OfferedFile } from '../worker/files/offered-files.ts';
import type { BlendRequest } from '../worker/services/blend-service.ts';
import { Playback } from './playback.ts';

/** Shows the shapes between the deck as it stands and another shape of it, and takes one. */
export class BlendTool implements Tool {
  readonly toward = signal<BlendRequest['toward']>('opened');
  /** Of the second deck, once one is read. */
  readonly secondName = signal<string | undefined>(undefined);
  readonly playback: Playback;
  readonly hasOtherShape: ReadonlySignal<boolean>;
  /** The blend that is shown, if any. */
  readonly request: ReadonlySignal<BlendRequest | undefined>;
  readonly commands = {
    apply: { label: 'Keep the blend that is shown', keys: ['Enter'], run: () => void this.apply() },
  } satisfies Record<string, Command>;
  private readonly editor: Editor;
  private showing = false;
  private applying = false;

  constructor(editor: Editor) {
    this.editor = editor;
    this.playback = new Playback(editor.signal);
    this.hasOtherShape = computed(() =>
      this.toward.value === 'opened'
        ? editor.state.value !== 0
        : this.secondName.value !== undefined,
    );
    this.request = computed(() => {
      const at = this.playback.at.value;
      if (at === 0 || !this.hasOtherShape.value || editor.earlierShape.value) return undefined;
      return { toward: this.toward.value, at, scope: editor.locks.options.value };
    });
    editor.onChange([editor.opened], () => {
      this.playback.seek(0);
      this.toward.value = 'opened';
      this.secondName.value = undefined;
    });
    editor.onChange([editor.tool, editor.state], () => this.playback.seek(0));
    editor.onChange(
      [this.request],
      coalesced(() => this.show()),
    );
  }

  async load(files: OfferedFile[]): Promise<void> {
    this.playback.seek(0);
    const name = await this.editor.ask(({ blend }) => blend.load(files));
    if (name === undefined) return;
    this.editor.message.value = undefined;
    this.secondName.value = name;
    this.toward.value = 'file';
  }

  cancel(): boolean {
    const shown = this.request.value !== undefined;
    this.playback.seek(0);
    return shown;
  }

  private async show(): Promise<void> {
    const { editor } = this;
    if (!this.request.value && !this.showing) return;
    await editor.ask(async ({ blend }) => {
      const request = this.request.value;
      this.showing = request !== undefined;
      // The review's earlier shape has taken the blend's place, and must stay.
      if (!editor.earlierShape.value) editor.stage.update(await blend.show(request));
    });
  }

  private async apply(): Promise<void> {
    const request = this.request.value;
    if (!request || this.applying) return;
    this.playback.pause();
    this.applying = true;
    await this.editor.edit(({ blend }) => blend.apply(request));
    this.applying = false;
  }
}
