import type { ReadonlySignal } from '@preact/signals-core';
import type { ClipPoint } from '../drawing/view-projection.ts';
import type { Probe } from '../worker/picking/probe.ts';
import type { Command } from './commands.ts';

/** What a drag does: told of each move of the pointer. */
export type Drag = (to: ClipPoint, from: ClipPoint) => void;

/** The steps that the history lists, and that undo and redo move through. */
export interface ShownHistory {
  steps: { label: string; serial: number }[];
  done: number;
  goTo: (done: number) => void;
}

/** A way of editing. The editor hands the pointer and the keys to one tool at a time. */
export interface Tool {
  readonly commands: Record<string, Command>;
  /** Set while the tool edits something other than the deck. */
  readonly ownHistory?: ReadonlySignal<ShownHistory | undefined>;
  hover?(probe: Probe | undefined): Promise<void>;
  /** Says whether the tool used the click; if not, it selects a part. */
  click?(probe: Probe | undefined, toggle: boolean): boolean;
  /** A drag that is the tool's own, as on a handle; without one, the drag steers the camera. */
  startDrag?(event: PointerEvent, from: ClipPoint): Drag | undefined;
  /** Told when a drag of the tool's ends. */
  endDrag?(): void;
  /** Says whether there was something to cancel. */
  cancel?(): boolean;
}

export const NO_TOOL: Tool = { commands: {} };
