import { signal } from '@preact/signals';
import { counted } from '../../feedback/number-text.ts';
import { dot, type Vec3 } from '../../geometry/vector.ts';
import type { ClipPoint, ClipRectangle } from '../drawing/view-projection.ts';
import type { Command } from '../editor/commands.ts';
import type { Editor } from '../editor/editor.ts';
import type { HalfSpace } from '../worker/finding/in-region.ts';

/** A press that moves less than this draws no box. */
const MIN_PIXELS = 3;

/** What a box has changed. */
interface BoxStep {
  text: string;
  takeBack(): void;
}

/** Hides parts, or locks nodes, by a box that is drawn on the screen. It goes through every layer. */
export class BoxSelection {
  /** What the next left drag is for. */
  readonly purpose = signal<'hide' | 'lock' | undefined>(undefined);
  /** Hides all but the parts in the box, or unlocks its nodes. */
  readonly reversed = signal(false);
  /** Only parts that lie wholly in the box count as in it. */
  readonly wholly = signal(false);
  readonly rectangle = signal<ClipRectangle | undefined>(undefined);
  /** The newest last. */
  readonly steps = signal<BoxStep[]>([]);
  readonly commands = {
    hide: { label: 'Hide parts by a box', keys: ['H'], run: () => this.toggle('hide') },
    lock: { label: 'Lock nodes by a box', keys: ['Shift+L'], run: () => this.toggle('lock') },
  } satisfies Record<string, Command>;
  private readonly editor: Editor;
  private readonly canvas: HTMLElement;
  private start: PointerEvent | undefined;

  constructor(editor: Editor, canvas: HTMLElement) {
    this.editor = editor;
    this.canvas = canvas;
    editor.onChange([editor.opened], () => this.close());
    // In the capture phase, so that neither the camera nor the tool gets the drag or the key.
    const options = { capture: true, signal: editor.signal };
    canvas.addEventListener('pointerdown', (event) => this.press(event), options);
    canvas.addEventListener('pointermove', (event) => this.drag(event), options);
    canvas.addEventListener('pointerup', (event) => this.release(event), options);
    canvas.addEventListener('pointercancel', () => this.cancel(), options);
    const escape = (event: KeyboardEvent): void => {
      if (event.key !== 'Escape' || !this.purpose.value) return;
      event.stopPropagation();
      this.cancel();
    };
    addEventListener('keydown', escape, options);
  }

  cancel(): void {
    this.start = this.purpose.value = this.rectangle.value = undefined;
  }

  close(): void {
    this.cancel();
    this.steps.value = [];
  }

  takeBack(): void {
    this.steps.value.at(-1)?.takeBack();
    this.steps.value = this.steps.value.slice(0, -1);
  }

  private toggle(purpose: 'hide' | 'lock'): void {
    if (this.purpose.value === purpose || !this.editor.deck.value) return this.cancel();
    this.reversed.value = false;
    this.purpose.value = purpose;
    this.editor.cursor.moveTo(undefined);
  }

  private press(event: PointerEvent): void {
    if (!this.purpose.value || event.button !== 0) return;
    event.stopImmediatePropagation();
    this.canvas.setPointerCapture(event.pointerId);
    this.start = event;
  }

  private drag(event: PointerEvent): void {
    // Without this, the tool would draw its cursor under the box.
    if (this.start || (this.purpose.value && event.buttons === 0)) event.stopImmediatePropagation();
    if (!this.start) return;
    const [from, to] = [this.start, event].map((each) => this.clipPointOf(each));
    const { clientX, clientY } = this.start;
    const size = Math.min(Math.abs(event.clientX - clientX), Math.abs(event.clientY - clientY));
    const [left, right] = [from[0], to[0]].sort((a, b) => a - b);
    const [bottom, top] = [from[1], to[1]].sort((a, b) => a - b);
    this.rectangle.value = size < MIN_PIXELS ? undefined : { left, right, bottom, top };
  }

  private release(event: PointerEvent): void {
    if (!this.start) return;
    this.drag(event);
    this.start = undefined;
    const [purpose, rectangle] = [this.purpose.value, this.rectangle.value];
    const region = rectangle && this.regionBehind(rectangle);
    if (!region) return;
    this.cancel();
    const shown = this.editor.parts.shown.value;
    void (purpose === 'hide' ? this.hide(region, shown) : this.lock(region, shown));
  }

  private clipPointOf({ clientX, clientY }: PointerEvent): ClipPoint {
    const { left, bottom, width, height } = this.canvas.getBoundingClientRect();
    const within = (fraction: number): number => Math.min(Math.max(fraction, 0), 1);
    const { stage } = this.editor;
    return stage.clipPointAt(within((clientX - left) / width), within((bottom - clientY) / height));
  }

  /** What is clipped away is not in it. */
  private regionBehind(rectangle: ClipRectangle): HalfSpace[] | undefined {
    const { projection } = this.editor.stage;
    if (!projection) return undefined;
    const planes = projection.planesOf(rectangle);
    const sides = [0, 4, 8, 12].map((at) => {
      const normal: Vec3 = [planes[at], planes[at + 1], planes[at + 2]];
      return { normal, offset: dot(normal, projection.origin) - planes[at + 3] };
    });
    const clip = this.editor.display.clip.value;
    return clip ? [...sides, { normal: clip.normal, offset: clip.offset }] : sides;
  }

  private async hide(region: HalfSpace[], shown: Uint8Array): Promise<void> {
    const { editor } = this;
    const { parts } = editor;
    const [keeps, wholly] = [this.reversed.value, this.wholly.value];
    const found = await editor.ask(({ find }) => find.partsIn(region, shown, wholly));
    if (!found) return;
    if (found.length === 0) return editor.showMessage('No part is in that box.');
    const inBox = new Set(found);
    const ids = parts.all.value.flatMap(({ id, hidden }) =>
      !hidden && inBox.has(id) !== keeps ? id : [],
    );
    parts.setHidden(ids, true);
    this.note(`Hid ${counted(ids.length, 'part')}.`, () => parts.setHidden(ids, false));
  }

  private async lock(region: HalfSpace[], shown: Uint8Array): Promise<void> {
    const { editor } = this;
    const { locks } = editor;
    const locking = !this.reversed.value;
    const found = await editor.ask(({ find }) => find.nodesIn(region, shown));
    if (!found) return;
    if (found.length === 0) return editor.showMessage('No node of a shown part is in that box.');
    const ids = locks.setNodes(found, locking);
    this.note(`${locking ? 'Locked' : 'Unlocked'} ${counted(ids.length, 'node')}.`, () =>
      locks.setNodes(ids, !locking),
    );
  }

  private note(text: string, takeBack: () => void): void {
    this.editor.message.value = undefined;
    this.steps.value = [...this.steps.value, { text, takeBack }];
  }
}
