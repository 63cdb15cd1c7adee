import { coalesced } from '../../editor/coalesced.ts';
import type { Editor } from '../../editor/editor.ts';
import type { RemoteSession } from '../../worker/session.ts';
import type { EarlierShape } from '../../worker/services/review-service.ts';

/** Draws an earlier shape in place of the present one. The mesh and the history stay as they are. */
export class BeforeAfter {
  /** The earlier shape that is drawn, if any. */
  readonly shown: Editor['earlierShape'];
  private wanted: EarlierShape | undefined;
  private readonly editor: Editor;
  private readonly redraw = coalesced(() => this.editor.ask((session) => this.drawWanted(session)));

  constructor(editor: Editor) {
    this.editor = editor;
    this.shown = editor.earlierShape;
    editor.onChange([editor.opened], () => (this.shown.value = this.wanted = undefined));
    editor.onChange([editor.tool], () => this.show(undefined));
    // Only an undo or a redo gets this far.
    editor.afterEdit.push((session) => this.drawPresent(session));
  }

  flip(shape: EarlierShape): void {
    this.show(this.wanted ? undefined : shape);
  }

  show(shape: EarlierShape | undefined): void {
    if (shape === this.wanted) return;
    this.wanted = shape;
    this.redraw();
  }

  /** For a call that is about to edit. */
  drawPresent(session: RemoteSession): Promise<void> {
    this.wanted = undefined;
    return this.drawWanted(session);
  }

  private async drawWanted({ review }: RemoteSession): Promise<void> {
    const { wanted } = this;
    if (wanted === this.shown.peek()) return;
    this.editor.stage.update(await review.show(wanted));
    this.shown.value = wanted;
  }
}
