import { computed, signal, type ReadonlySignal } from '@preact/signals-core';
import type { CheckOptions } from '../../../contact/check-options.ts';
import type { SectionSettings, Thickness } from '../../../contact/section/section.ts';
import type { SectionDrawing } from '../../worker/feed/section-feed.ts';
import type { RemoteSession } from '../../worker/session.ts';
import { coalesced } from '../coalesced.ts';
import type { EditorCore } from '../editor-core.ts';
import type { Faults } from '../faults/faults.ts';
import { dimmingOf, sectionMarks } from './marks.ts';

/** The cut of `display.sectionPlane` through the model: kept up to date, and drawn. */
export class Section {
  readonly thickness = signal<Thickness>('contact');
  readonly showsOpened = signal(false);
  /** Absent for the whole plane. */
  readonly window = signal<SectionSettings['window']>(undefined);
  /** Absent while there is no plane. */
  readonly drawing = signal<SectionDrawing | undefined>(undefined);
  /** A mask of the parts that are cut. */
  readonly shown = computed(() =>
    Uint8Array.from(this.editor.parts.all.value, ({ hidden }) => +!hidden),
  );
  private readonly editor: EditorCore;
  private readonly faults: Faults;
  private readonly earlierShape: ReadonlySignal<unknown>;

  constructor(editor: EditorCore, faults: Faults, earlierShape: ReadonlySignal<unknown>) {
    this.earlierShape = earlierShape;
    this.editor = editor;
    this.faults = faults;
    const { sectionPlane } = editor.display;
    const refresh = coalesced(() => editor.ask((session) => this.update(session)));
    editor.onChange([editor.opened], () => {
      if (!editor.deck.value?.isRevision) sectionPlane.value = undefined;
    });
    editor.onChange(
      [
        editor.opened,
        sectionPlane,
        this.thickness,
        this.showsOpened,
        this.window,
        editor.parts.hiddenIds,
        editor.state,
        earlierShape,
        faults.list,
        faults.settings.check,
      ],
      () => (sectionPlane.value ? refresh() : (this.drawing.value = undefined)),
    );
    editor.watch(() => this.draw());
  }

  /** The options of the check, if its faults are known. A section never starts a check of its own. */
  async checked(session: RemoteSession): Promise<CheckOptions | undefined> {
    const { list, check, settings } = this.faults;
    const options = settings.check.peek();
    return list.peek() && (await check.ensure(session, options)) ? options : undefined;
  }

  /** Cuts the mesh as it is drawn. */
  async update(session: RemoteSession, check?: CheckOptions): Promise<void> {
    const { sectionPlane } = this.editor.display;
    const options = check ?? (await this.checked(session));
    const plane = sectionPlane.peek();
    if (!plane) return;
    const settings = {
      thickness: this.thickness.peek(),
      opened: this.showsOpened.peek(),
      shown: this.shown.peek(),
      window: this.window.peek(),
    };
    const drawing = await (this.earlierShape.peek()
      ? session.section.cutAsDrawn(plane, settings, options)
      : session.section.cut(plane, settings, options));
    // A solid's inner surfaces cross everywhere, which is no fault.
    if (this.editor.deck.peek()?.showsSolid) drawing.overlaps = [];
    if (sectionPlane.peek()) this.drawing.value = drawing;
  }

  private draw(): void {
    const { stage, display, parts } = this.editor;
    const [plane, drawing] = [display.sectionPlane.value, this.drawing.value];
    const marks =
      drawing &&
      sectionMarks(
        drawing,
        parts.all.value.map(({ colour }) => colour),
      );
    // A host's meshes are not clipped, so there is nothing to look past.
    const dims = plane && stage.drawsModel;
    stage.show('section-dimming', dims ? dimmingOf(plane, display.bounds.value) : undefined);
    stage.show('section-beneath', marks?.beneath);
    stage.show('section', marks?.above);
  }
}
