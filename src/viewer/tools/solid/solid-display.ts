import { signal } from '@preact/signals-core';
import type { Solid } from '../../../solid/index.ts';
import { coalesced } from '../../editor/coalesced.ts';
import type { Editor } from '../../editor/editor.ts';
import type { SolidFindings } from '../../worker/services/solid-service.ts';

/** A shape that has not changed for so long is at rest, and is drawn in full. */
const REST_MILLISECONDS = 300;

/**
 * Keeps the open deck the sheets of a solid. A shape at rest gets new sheets, with the union of
 * its bodies. While it changes, each body has sheets of its own, whose nodes only move.
 */
export class SolidDisplay {
  /** The bodies that overlap or fold, in the last shape that came to rest. */
  readonly findings = signal<SolidFindings>({ overlaps: [] });
  private readonly editor: Editor;
  private wanted: { solid: Solid; stem: string; isChanging: boolean } | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private readonly update = coalesced(() => this.draw());

  constructor(editor: Editor) {
    this.editor = editor;
    // The inner surfaces of overlapping bodies cross everywhere, which is no fault.
    editor.watch(() => (editor.faults.live.value = !editor.deck.value?.showsSolid));
  }

  show(solid: Solid, stem: string, isChanging: boolean): void {
    this.stop();
    this.wanted = { solid, stem, isChanging };
    if (isChanging) this.timer = setTimeout(() => this.show(solid, stem, false), REST_MILLISECONDS);
    this.update();
  }

  /** Forgets what is still to be drawn. */
  stop(): void {
    clearTimeout(this.timer);
    this.wanted = undefined;
  }

  private async draw(): Promise<void> {
    const { editor } = this;
    await editor.ask(async (session) => {
      const { wanted } = this;
      this.wanted = undefined;
      // By now the deck may be another, or another tool may have edited it.
      if (!wanted || !editor.deck.value?.showsSolid || editor.history.value.steps.length > 0)
        return;
      const { solid, stem, isChanging } = wanted;
      if (isChanging) {
        const moved = await session.solid.moveDraft(solid);
        if (moved) return editor.stage.update(moved);
        await editor.revise(session, await session.solid.draftOf(solid, stem));
        await session.solid.attachDraft(solid);
      } else {
        const { request, findings } = await session.solid.sheetsOf(solid, stem);
        await editor.revise(session, request);
        this.findings.value = findings;
        if (findings.failure) editor.showMessage(findings.failure, 'warning');
      }
    });
  }
}
