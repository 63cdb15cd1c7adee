import type { Scene } from '@babylonjs/core/scene.js';
import { batch, computed, signal, type Signal } from '@preact/signals-core';
import type { Box } from '../../geometry/box.ts';
import type { Vec3 } from '../../geometry/vector.ts';
import type { StageOptions } from '../drawing/stage.ts';
import type { EarlierShape } from '../worker/services/review-service.ts';
import type { OpenedDeck } from '../worker/session.ts';
import type { Outcome } from '../worker/workspace.ts';
import type { Command } from './commands.ts';
import { Cursor } from './cursor.ts';
import { EditorCore } from './editor-core.ts';
import { Faults } from './faults/faults.ts';
import { Labels } from './labels.ts';
import { Locks } from './locks.ts';
import { Section } from './section/section.ts';
import { NO_TOOL, type ShownHistory, type Tool } from './tool.ts';

/** What the tools work with: the open deck, and the cursor, locks and faults on it. */
export class Editor extends EditorCore {
  readonly tool: Signal<Tool> = signal(NO_TOOL);
  readonly cursor = new Cursor(this, this.tool);
  readonly locks = new Locks(this, this.cursor);
  /** What the review draws in place of the present shape, if anything. */
  readonly earlierShape = signal<EarlierShape | undefined>(undefined);
  readonly faults = new Faults(this, this.cursor, this.locks, this.earlierShape);
  readonly labels = new Labels();
  /** The site of the repair that is chosen in the review. */
  readonly reviewedPlace = signal<{ at: Vec3; largestMove: number } | undefined>(undefined);
  readonly section = new Section(this, this.faults, this.earlierShape);
  /** The tool whose work is undone and saved: the present one, or the one that it has put aside. */
  readonly mainTool = computed(() => {
    const [tool, toggled] = [this.tool.value, this.toggled.value];
    return toggled?.tool === tool ? toggled.before : tool;
  });
  /** Offered an Esc that no job and no tool has used, in turn, until one says that it has. */
  readonly cancellers: (() => boolean)[] = [];
  readonly shownHistory = computed(
    (): ShownHistory =>
      this.mainTool.value.ownHistory?.value ?? {
        ...this.history.value,
        goTo: (done) => void this.edit((session) => session.goTo(done)),
      },
  );
  readonly commands = {
    undo: {
      label: 'Undo',
      keys: ['Ctrl+Z'],
      run: () => this.step(-1),
    },
    redo: {
      label: 'Redo',
      keys: ['Ctrl+Shift+Z', 'Ctrl+Y'],
      run: () => this.step(1),
    },
    cancel: { label: 'Cancel', keys: ['Esc'], run: () => this.cancel() },
  } satisfies Record<string, Command>;
  private readonly toggled = signal<{ tool: Tool; before: Tool } | undefined>(undefined);

  constructor(scene: Scene, options: StageOptions) {
    super(scene, options);
    this.onChange([this.tool, this.display.clip], () => this.cursor.release());
    this.onChange([this.tool, this.display.clip, this.parts.layers], () => this.cursor.refresh());
    this.afterEdit.push(() => this.cursor.refresh());
  }

  /** A click that did not drag: for the tool, or else to select a part and mark the spot. */
  async click(toggle: boolean): Promise<void> {
    this.cursor.mark();
    const probe = await this.cursor.look();
    if (this.cursor.offerClick(probe)) return;
    if (!this.tool.peek().click?.(probe, toggle)) this.parts.select(probe?.part, toggle);
  }

  /** Takes up a tool; or, if it is the present one, goes back to the tool before it. */
  toggleTool(tool: Tool): void {
    const present = this.tool.peek();
    if (present === tool) return void (this.tool.value = this.mainTool.peek());
    batch(() => {
      this.toggled.value = { tool, before: present };
      this.tool.value = tool;
    });
  }

  activeCommands(): Command[] {
    const owners = [this.tool.value, this.faults, this.locks, this];
    return owners.flatMap(({ commands }) => Object.values(commands));
  }

  protected override setDeck(deck: OpenedDeck, bounds: Box, history: Outcome['history']): void {
    batch(() => {
      this.labels.clear();
      this.locks.clear();
      this.locks.fileNames.value = [];
      super.setDeck(deck, bounds, history);
    });
    this.cursor.awaitClick(undefined);
    this.cursor.unmark();
  }

  private step(by: 1 | -1): void {
    const own = this.mainTool.peek().ownHistory?.peek();
    if (own) own.goTo(own.done + by);
    else void this.edit((session) => session.step(by));
  }

  private cancel(): void {
    this.message.value = undefined;
    if (this.jobs.cancel() || this.cursor.awaitClick(undefined) || this.tool.peek().cancel?.())
      return;
    if (this.cancellers.some((cancel) => cancel())) return;
    this.parts.select(undefined);
    this.cursor.unmark();
  }
}
