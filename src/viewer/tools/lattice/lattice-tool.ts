import { computed } from '@preact/signals-core';
import { boxAround, centreOf, type Box } from '../../../geometry/box.ts';
import type { LatticeSpec } from '../../../hammer/operations/lattice/lattice.ts';
import { Strokes } from '../../drawing/strokes.ts';
import type { ClipPoint } from '../../drawing/view-projection.ts';
import type { Editor } from '../../editor/editor.ts';
import type { Drag, Tool } from '../../editor/tool.ts';
import type { Probe } from '../../worker/picking/probe.ts';
import { NetHandles, type RectangleUse } from '../net/net-handles.ts';
import { drawNet, NET_COLOURS } from '../net/net-strokes.ts';
import { boxBehind } from '../net/screen.ts';
import { LatticeSettings } from './lattice-settings.ts';
import { LiveLattice } from './live-lattice.ts';

/** Reshapes a region by the control points of a lattice or a Coons box. */
export class LatticeTool implements Tool {
  readonly settings = new LatticeSettings();
  readonly live: LiveLattice;
  readonly handles: NetHandles;
  readonly commands: NetHandles['commands'];
  private readonly editor: Editor;
  private spec: LatticeSpec | undefined;

  constructor(editor: Editor) {
    this.editor = editor;
    const { view, coarse } = (this.live = new LiveLattice(editor));
    const handles = (this.handles = new NetHandles(editor, {
      net: this.live.net,
      move: (group) => this.live.move(group),
      centre: () => centreOf(this.bounds()),
    }));
    this.commands = handles.commands;
    const { kind, counts, fit, scope, hold } = this.settings;
    const hasLattice = computed(() => view.value !== undefined);
    const isNested = computed(() => coarse.value !== undefined);
    // The options are made anew whenever a part is selected, which must not refit the lattice.
    const locks = computed(() => JSON.stringify(editor.locks.options.value));
    editor.onChange([editor.opened], () => {
      this.remove();
      if (this.settings.box) fit.value = 'axes';
    });
    editor.onChange([kind, counts, fit, scope, hold], () => {
      if (this.spec) this.fit();
    });
    editor.onChange([locks], () => {
      if (this.spec && hasLattice.value) this.begin(this.spec);
      // An undo must not bring back a lattice that knows nothing of the new locks.
      else this.remove();
    });
    editor.onChange([hasLattice, isNested], () => handles.deselect());
    editor.onChange([view, coarse, handles.selected, editor.tool], () => this.draw());
  }

  /** Puts a fresh lattice around the model as it is now. */
  fit(): void {
    const spec = this.settings.specFor(this.editor.parts);
    if (spec.parts?.length !== 0) return this.begin(spec);
    this.live.drop();
    const advice = this.settings.scope.value === 'selected' ? 'Select the' : 'Leave some';
    this.editor.showMessage(`${advice} parts to reshape, then fit the lattice.`, 'warning');
  }

  remove(): void {
    this.spec = undefined;
    this.live.drop();
  }

  /** The box around the lattice, or without one around the model. */
  bounds(): Box {
    const view = this.live.view.value;
    return view ? boxAround(view.points) : this.modelBounds();
  }

  /** Fits the lattice to the box behind a rectangle. */
  readonly fitBehind: RectangleUse = (projection, rectangle) => {
    this.spec = undefined;
    this.settings.fit.value = boxBehind(projection, rectangle, this.modelBounds());
    this.fit();
  };

  /** A click beside the points lets go of them, and the next one selects a part. */
  click(_probe: Probe | undefined, toggle: boolean): boolean {
    return this.handles.click(toggle);
  }

  startDrag(event: PointerEvent, from: ClipPoint): Drag | undefined {
    return this.handles.startDrag(event, from);
  }

  endDrag(): void {
    this.handles.endDrag();
  }

  cancel(): boolean {
    return this.handles.cancel();
  }

  private begin(spec: LatticeSpec): void {
    this.handles.abortDrag();
    this.handles.deselect();
    this.spec = spec;
    this.live.begin({ ...spec, ...this.editor.locks.options.value });
  }

  /** The deck as it was opened, and whatever has been moved out of that since. */
  private modelBounds(): Box {
    const boxes = [this.editor.display.bounds.value, this.editor.boundsOf()];
    const corners = boxes.flatMap(({ min, max }) => [...min, ...max]);
    return boxAround(corners.filter(Number.isFinite));
  }

  private draw(): void {
    const { stage, tool } = this.editor;
    const [view, coarse, net] = [this.live.view.value, this.live.coarse.value, this.live.net.value];
    if (tool.value !== this || !view || !net) return stage.show('lattice', undefined);
    const strokes = new Strokes({ onTop: true });
    const selected = this.handles.selected.value;
    drawNet(strokes, view, {
      kind: this.settings.kind.value,
      colour: view.folds ? NET_COLOURS.folded : NET_COLOURS.free,
      selected: coarse?.nested.driven ?? selected,
      faint: coarse !== undefined,
    });
    if (coarse) drawNet(strokes, net, { kind: 'bezier', colour: NET_COLOURS.coarse, selected });
    stage.show('lattice', strokes);
  }
}
