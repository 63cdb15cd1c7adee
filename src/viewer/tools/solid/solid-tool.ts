import { batch, computed, signal } from '@preact/signals-core';
import { InputError } from '../../../feedback/input-error.ts';
import { counted } from '../../../feedback/number-text.ts';
import { stemOf } from '../../../femesh/deck/paths.ts';
import type { Vec3 } from '../../../geometry/vector.ts';
import { movableOf, movePoints, withMatchingNets } from '../../../solid/editing/index.ts';
import { blendSolids, bodyNearest, canBlend, type Solid } from '../../../solid/index.ts';
import type { BodyFace } from '../../../solid/solid.ts';
import type { ClipPoint } from '../../drawing/view-projection.ts';
import type { Editor } from '../../editor/editor.ts';
import type { Drag, ShownHistory, Tool } from '../../editor/tool.ts';
import type { Probe } from '../../worker/picking/probe.ts';
import { SKIN } from '../../worker/services/solid-sheets.ts';
import { NetHandles, type Gesture } from '../net/net-handles.ts';
import { moved, type Net } from '../net/net.ts';
import { Playback } from '../playback.ts';
import { SolidDisplay } from './solid-display.ts';
import { SolidHistory, type SolidWork } from './solid-history.ts';
import { centreOfSolid, joinStrokes, netStrokes } from './solid-marks.ts';

/** Models a Coons solid by the control points of one body at a time, and blends it toward another. */
export class SolidTool implements Tool {
  readonly history = new SolidHistory();
  readonly display: SolidDisplay;
  readonly handles: NetHandles;
  readonly playback: Playback;
  readonly commands: NetHandles['commands'];
  /** The shape has handles on an opaque skin. The interior is seen through that. */
  readonly page = signal<'shape' | 'interior'>('shape');
  /** The solid that the blend leads to. */
  readonly second = signal<{ name: string; solid: Solid } | undefined>(undefined);
  /** The two faces that the user is about to join. */
  readonly joining = signal<BodyFace[] | undefined>(undefined);
  /** Of the mesh that is downloaded, along u, v and w of each body. */
  readonly cells = signal<Vec3>([8, 8, 8]);
  private readonly chosenBody = signal(0);
  /** The solid as a drag under way would leave it. */
  private readonly dragged = signal<Solid | undefined>(undefined);
  private readonly editor: Editor;
  /** The last step is one of many that a slider makes. */
  private isSliding = false;

  /** Each step makes the deck anew, which must wait while that holds the edits of other tools. */
  readonly isModelling = computed(
    () =>
      this.editor.mainTool.value === this &&
      !!this.history.solid.value &&
      this.editor.history.value.steps.length === 0,
  );
  /** The solid with the nets that the user handles. */
  readonly solid = computed(() => {
    const solid = this.history.solid.value;
    return this.dragged.value ?? (solid && withMatchingNets(solid));
  });
  /** The index of the body whose net is shown. */
  readonly body = computed(() =>
    Math.min(this.chosenBody.value, (this.solid.value?.bodies.length ?? 1) - 1),
  );
  readonly net = computed((): Net | undefined => {
    const solid = this.solid.value;
    const isHidden =
      this.editor.tool.value !== this || this.page.value !== 'shape' || this.joining.value;
    if (!solid || !this.isModelling.value || isHidden) return undefined;
    const { counts, points } = solid.bodies[this.body.value].volume;
    return { counts, points, movable: movableOf(solid, this.body.value) };
  });
  /** What is drawn and exported. */
  readonly shape = computed(() => {
    const solid = this.dragged.value ?? this.history.solid.value;
    const [second, at] = [this.second.value, this.playback.at.value];
    return solid && second && at > 0 ? blendSolids(solid, second.solid, at) : solid;
  });
  readonly ownHistory = computed((): ShownHistory | undefined => {
    const work = this.history.work.value;
    if (!work || !this.isModelling.value) return undefined;
    const steps = work.states.slice(1).map(({ label }, at) => ({ label, serial: at + 1 }));
    return { steps, done: work.done, goTo: (done) => this.step(() => this.history.goTo(done)) };
  });

  constructor(editor: Editor) {
    this.editor = editor;
    this.display = new SolidDisplay(editor);
    this.playback = new Playback(editor.signal);
    this.handles = new NetHandles(editor, {
      net: this.net,
      move: (group) => this.move(group),
      centre: () => (this.solid.value ? centreOfSolid(this.solid.value) : [0, 0, 0]),
    });
    this.commands = this.handles.commands;
    const layout = computed(() =>
      [this.body.value, this.net.value?.movable, this.net.value?.counts].join(),
    );
    editor.onChange([layout], () => this.handles.deselect());
    editor.onChange([editor.tool, this.isModelling, this.page], () => {
      if (this.isModelling.value) this.showSkin();
      this.handles.abortDrag();
      this.joining.value = undefined;
      this.playback.seek(0);
    });
    editor.onChange([this.shape, this.history.state], () => this.show());
    editor.onChange([editor.opened, this.net, this.handles.selected, this.joining], () =>
      this.mark(),
    );
  }

  /** Turns to other work, or to none. */
  begin(work: SolidWork | undefined): void {
    this.step(() => {
      this.second.value = undefined;
      this.history.work.value = work;
      this.chooseBody(0);
      this.handles.deselect();
    });
    if (work) this.showSkin();
  }

  chooseBody(body: number): void {
    this.chosenBody.value = body;
  }

  /** Makes an edit one step of the history, or shows why it cannot be made. Says which. */
  edit(label: string, change: (solid: Solid) => Solid, { isSliding = false } = {}): boolean {
    const before = this.history.solid.value;
    const solid = before && this.attempt(() => change(before));
    if (!solid || solid === before) return false;
    this.step(() => this.history.add({ label, solid }, isSliding), isSliding);
    return true;
  }

  /** A pair that cannot be blended is rejected now, and not at the first move of the slider. */
  blendToward(name: string, solid: Solid): void {
    const first = this.history.solid.value;
    this.playback.seek(0);
    if (first && this.attempt(() => blendSolids(first, solid, 0.5)))
      this.second.value = { name, solid };
  }

  /** Draws the solid anew, as after its deck was opened. */
  show(): void {
    const [shape, work] = [this.shape.value, this.history.work.value];
    if (!shape || !work) return this.display.stop();
    const isChanging = this.isSliding || shape !== this.history.solid.value;
    this.display.show(shape, stemOf(work.fileName), isChanging);
  }

  /** Picks a point, or else the body under the cursor. */
  click(probe: Probe | undefined, toggle: boolean): boolean {
    const solid = this.solid.value;
    if (!solid || !this.net.value) return false;
    if (!this.handles.click(toggle) && probe) this.chooseBody(bodyNearest(solid, probe.point));
    return true;
  }

  startDrag(event: PointerEvent, from: ClipPoint): Drag | undefined {
    return this.handles.startDrag(event, from);
  }

  endDrag(): void {
    this.handles.endDrag();
  }

  cancel(): boolean {
    if (!this.joining.value) return this.playback.pause() || this.handles.cancel();
    this.joining.value = undefined;
    return true;
  }

  /** Ends whatever rests on the present state, and then leaves that. */
  private step(leave: () => void, isSliding = false): void {
    this.isSliding = isSliding;
    batch(() => {
      this.handles.abortDrag();
      this.playback.seek(0);
      this.joining.value = this.editor.message.value = undefined;
      leave();
      // The bodies or the joins may no longer pair up.
      const [solid, second] = [this.history.solid.value, this.second.value];
      if (solid && second && !canBlend(solid, second.solid)) this.second.value = undefined;
    });
    this.isSliding = false;
  }

  private move(group: number[]): Gesture {
    const [start, body, net] = [this.history.solid.value, this.body.value, this.net.value];
    return {
      show: (motion) => {
        if (!start || !net) return;
        const points = moved(net.points, group, motion);
        const solid = this.attempt(() => movePoints(start, body, group, points));
        if (solid) this.dragged.value = solid === start ? undefined : solid;
      },
      finish: () =>
        batch(() => {
          const solid = this.dragged.value;
          this.dragged.value = undefined;
          const label = `Move ${counted(group.length, 'point')} of ${solid?.bodies[body].name}`;
          if (solid) this.edit(label, () => solid);
        }),
      abort: () => (this.dragged.value = undefined),
    };
  }

  private attempt<T>(work: () => T): T | undefined {
    try {
      const result = work();
      this.editor.message.value = undefined;
      return result;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.editor.showMessage(error.message, 'error');
      return undefined;
    }
  }

  private showSkin(): void {
    this.editor.parts.set(SKIN, { seeThrough: this.page.value === 'interior' });
  }

  private mark(): void {
    const [solid, net, faces] = [this.solid.value, this.net.value, this.joining.value];
    const strokes =
      solid && faces
        ? joinStrokes(solid, faces)
        : solid && net && netStrokes(solid, this.body.value, net, this.handles.selected.value);
    this.editor.stage.show('solid', strokes);
  }
}
