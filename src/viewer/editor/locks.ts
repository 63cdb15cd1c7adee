import { computed, signal, type ReadonlySignal } from '@preact/signals-core';
import type { ScopeOptions } from '../../edit/scope.ts';
import { OVERLAY_COLOURS } from '../drawing/colours.ts';
import { Strokes } from '../drawing/strokes.ts';
import { filesUnder } from '../worker/files/file-tree.ts';
import type { Command } from './commands.ts';
import type { Cursor } from './cursor.ts';
import type { EditorCore } from './editor-core.ts';

export const toggled = <T>(list: readonly T[], item: T): T[] =>
  list.includes(item) ? list.filter((each) => each !== item) : [...list, item];

/** More dots would hide the model, and slow every hit. */
const MAX_DOTS = 20_000;
/** Beyond this they are mostly whole regions, where large dots would cover the mesh. */
const MAX_LARGE_DOTS = 200;

/** The nodes, sets, parts and files that no tool may move. */
export class Locks {
  readonly nodeIds = signal<number[]>([]);
  readonly setIds = signal<number[]>([]);
  /** Paths from the deck's folder. */
  readonly fileNames = signal<string[]>([]);
  /** For the id of each part that a locked file holds, that file. */
  readonly filesByPart = computed(() => {
    const tree = this.editor.deck.value?.fileTree;
    const names = new Set(this.fileNames.value);
    const locked = tree ? filesUnder(tree).filter(({ name }) => names.has(name)) : [];
    return new Map(locked.flatMap(({ name, partIds }) => partIds.map((id) => [id, name] as const)));
  });
  readonly options: ReadonlySignal<ScopeOptions>;
  readonly commands = {
    node: {
      label: 'Lock or unlock the node under the cursor',
      keys: ['L'],
      run: () => void this.toggleNode(),
    },
  } satisfies Record<string, Command>;
  private readonly editor: EditorCore;
  private readonly cursor: Cursor;

  constructor(editor: EditorCore, cursor: Cursor) {
    this.editor = editor;
    this.cursor = cursor;
    this.options = computed(() => {
      const lists = {
        lock: editor.parts.lockedIds.value,
        lockNodes: this.nodeIds.value,
        lockSets: this.setIds.value,
        // A bare name would also match a file of that name in another folder.
        lockFiles: this.fileNames.value.map((name) => `./${name}`),
      };
      return Object.fromEntries(Object.entries(lists).filter(([, ids]) => ids.length > 0));
    });
    editor.onChange(
      [this.nodeIds, this.setIds, editor.state, editor.parts.hiddenIds],
      () => void this.draw(),
    );
  }

  clear(): void {
    this.nodeIds.value = [];
    this.setIds.value = [];
  }

  setFiles(names: string[], locked: boolean): void {
    const others = this.fileNames.value.filter((name) => !names.includes(name));
    this.fileNames.value = locked ? [...others, ...names] : others;
  }

  /** Gives the ids of those that this changes. */
  setNodes(ids: Iterable<number>, locked: boolean): number[] {
    const all = new Set(this.nodeIds.value);
    const changed = [...ids].filter((id) => all.has(id) !== locked);
    for (const id of changed) all[locked ? 'add' : 'delete'](id);
    if (changed.length > 0) this.nodeIds.value = [...all];
    return changed;
  }

  private async toggleNode(): Promise<void> {
    const probe = await this.cursor.look();
    if (probe) this.nodeIds.value = toggled(this.nodeIds.value, probe.nodeId);
    else this.editor.showMessage('Point at a node, or click one, to lock it.');
  }

  /** It follows edits by itself. */
  async draw(): Promise<void> {
    const { lockNodes, lockSets } = this.options.value;
    const { editor } = this;
    const points =
      (lockNodes || lockSets) &&
      (await editor.ask((session) =>
        session.lockedPoints(this.options.value, editor.parts.shown.value),
      ));
    const stride = Math.ceil((points?.length ?? 0) / 3 / MAX_DOTS);
    const drawn = points?.filter((_, at) => Math.floor(at / 3) % stride === 0) ?? [];
    const width = drawn.length > 3 * MAX_LARGE_DOTS ? 3 : 6;
    const dots = new Strokes()
      .dots(drawn, { colour: OVERLAY_COLOURS.rim, width: (5 * width) / 3 })
      .dots(drawn, { colour: OVERLAY_COLOURS.plain, width });
    editor.stage.show('locks', dots);
  }
}
