import { signal } from '@preact/signals';
import { centreOf, isEmpty } from '../../geometry/box.ts';
import { heightOver, projectedOn } from '../../geometry/plane.ts';
import {
  along,
  axesAlong,
  cross,
  dot,
  length,
  normalize,
  scale,
  subtract,
  type Vec3,
} from '../../geometry/vector.ts';
import { OVERLAY_COLOURS } from '../drawing/colours.ts';
import { Strokes } from '../drawing/strokes.ts';
import { unitAlong } from '../editor/axes.ts';
import { coalesced } from '../editor/coalesced.ts';
import type { Command } from '../editor/commands.ts';
import type { Editor } from '../editor/editor.ts';
import type { Pose } from '../editor/orbit.ts';
import type { Views } from '../editor/views.ts';
import type { SectionPlane } from '../worker/services/section-service.ts';

/** How the plane was set. 0 to 2 are the axes. */
export type PlaneKind = 'square' | 0 | 1 | 2 | 'view' | 'points';

/** Two steps to an element, so that none is passed over. */
const STEP_IN_ELEMENTS = 0.5;
/** Within about 8° of the plane's normal the camera is looking at the cut, and goes along with it. */
const FACING_COSINE = 0.99;
const POINT_PROMPTS = ['Click the first of three nodes.', 'Click the second.', 'Click the third.'];

/** Places the section's plane, steps it, and takes the camera to the cut and back. */
export class SectionNavigator {
  readonly kind = signal<PlaneKind>('square');
  readonly commands = {
    toggle: {
      label: 'Cut a section through the fault or the point under the cursor; again to close it',
      keys: ['S'],
      run: () => (this.plane ? this.close() : void this.cutHere()),
    },
    look: { label: 'Look at the cut', keys: ['Shift+S'], run: () => this.lookAtCut() },
    forward: { label: 'Step the section away', keys: ['PageUp'], run: () => this.stepBy(1) },
    back: { label: 'Step the section back', keys: ['PageDown'], run: () => this.stepBy(-1) },
    opened: {
      label: 'Lay the shape as opened over the section',
      keys: ['O'],
      run: () => (this.editor.section.showsOpened.value = !this.editor.section.showsOpened.value),
    },
  } satisfies Record<string, Command>;
  /** Told before a cut is made, to show the parts that a visit has hidden. */
  onOpen: (() => void) | undefined;
  private readonly editor: Editor;
  private readonly views: Views;
  /** Where the camera stood before the section took it. */
  private poseBefore: Pose | undefined;
  /** How far the plane has yet to move. */
  private pending = 0;
  private readonly catchUp = coalesced(() => this.movePending());

  constructor(editor: Editor, views: Views) {
    this.editor = editor;
    this.views = views;
    editor.onChange([editor.opened], () => {
      if (!editor.deck.value?.isRevision) this.poseBefore = undefined;
    });
  }

  get plane(): SectionPlane | undefined {
    return this.editor.display.sectionPlane.value;
  }

  /**
   * Square to the sheets at a point, through the fault there if `onFault` and there is one. The view
   * then reaches at least `minReach` around it.
   */
  async cutAt(at: Vec3, { onFault = true, minReach = 0 } = {}): Promise<void> {
    const { editor, views } = this;
    this.onOpen?.();
    const { back, up } = views.orbit.pose.value;
    const hint = this.plane?.normal ?? scale(back, -1);
    const placed = await editor.ask(async (session) => {
      const check = onFault ? await editor.section.checked(session) : undefined;
      return session.section.place(at, hint, editor.section.shown.peek(), check);
    });
    if (!placed) return editor.showMessage('There is no face here to cut.', 'warning');
    const { plane, reach } = placed;
    // The side that was seen comes out on top.
    const isUpright = dot(plane.up, this.plane ? up : back) >= 0;
    this.show('square', { ...plane, up: scale(plane.up, isUpright ? 1 : -1) });
    this.lookAtCut(Math.max(reach, minReach));
  }

  async cutAtRepair(): Promise<void> {
    const place = this.editor.reviewedPlace.value;
    if (place) await this.cutAt(place.at, { onFault: false, minReach: 4 * place.largestMove });
  }

  /** Turns the plane about its origin. */
  async choose(kind: PlaneKind): Promise<void> {
    const origin = this.centre();
    const { back, up } = this.views.orbit.pose.value;
    if (kind === 'square') return this.cutAt(origin, { onFault: false });
    if (kind === 'points') return this.pickPoints([]);
    if (kind === 'view') return this.show(kind, { origin, normal: scale(back, -1), up });
    this.turnTo(kind, origin, unitAlong(kind));
  }

  flip(): void {
    const { plane } = this;
    if (!plane) return;
    const wasFacing = this.isFacing();
    this.show(this.kind.value, { ...plane, normal: scale(plane.normal, -1) });
    if (wasFacing) this.lookAtCut();
  }

  /** Along its normal, and a square plane along its flange. */
  moveBy(length: number): void {
    this.pending += length;
    this.catchUp();
  }

  /** Along its normal alone, until it holds the point. */
  moveTo(point: Vec3): void {
    const { plane } = this;
    if (plane)
      this.carry({ ...plane, origin: along(plane.origin, plane.normal, heightOver(plane, point)) });
  }

  close(): void {
    this.editor.cursor.awaitClick(undefined);
    this.editor.display.sectionPlane.value = undefined;
    if (this.poseBefore) this.views.flyToPose(this.poseBefore);
    this.poseBefore = undefined;
  }

  /** In this order: the fault under the cursor, the chosen fault or repair, the cursor's point. */
  private async cutHere(): Promise<void> {
    const { editor } = this;
    const { cursor, faults } = editor;
    const pickRay = cursor.position && cursor.pickRay();
    const picked =
      pickRay &&
      (await editor.ask(async (session) => {
        const check = await editor.section.checked(session);
        return check && session.faults.pick(pickRay, check);
      }));
    const fault = picked ?? faults.current.value?.at;
    if (fault) return this.cutAt(fault);
    if (editor.reviewedPlace.value) return this.cutAtRepair();
    const probe = await cursor.look();
    if (probe) return this.cutAt(probe.point, { onFault: false });
    if (!editor.deck.value) return;
    this.poseBefore = undefined;
    // The middle of the whole model may be far from the parts that are shown.
    const shown = editor.boundsOf();
    const origin = centreOf(isEmpty(shown) ? editor.display.bounds.value : shown);
    const { back } = this.views.orbit.pose.value;
    const axis = back.map(Math.abs).indexOf(Math.max(...back.map(Math.abs))) as 0 | 1 | 2;
    this.turnTo(axis, origin, unitAlong(axis));
  }

  private pickPoints(points: Vec3[]): void {
    const { editor } = this;
    const dots = new Strokes({ onTop: true });
    dots.dots(points.flat(), { colour: OVERLAY_COLOURS.active, width: 9 });
    editor.stage.show('section-points', points.length < 3 ? dots : undefined);
    if (points.length < 3) {
      // The nodes may be on either side of the present plane.
      if (points.length === 0) this.close();
      editor.showMessage(POINT_PROMPTS[points.length]);
      return void editor.cursor.awaitClick({
        take: (probe) => this.pickPoints([...points, probe.nodePoint]),
        cancel: () => editor.stage.show('section-points', undefined),
      });
    }
    const [a, b, c] = points;
    const normal = cross(normalize(subtract(b, a)), normalize(subtract(c, a)));
    if (length(normal) < 1e-6) {
      this.pickPoints([a, b]);
      return editor.showMessage('The three lie on one line. Click another node.', 'warning');
    }
    editor.message.value = undefined;
    this.turnTo('points', a, normalize(normal));
  }

  /** The side toward the camera is cut away. */
  private turnTo(kind: PlaneKind, origin: Vec3, direction: Vec3): void {
    const { orbit } = this.views;
    const wasFacing = this.isFacing();
    const normal = scale(direction, dot(direction, orbit.pose.value.back) > 0 ? -1 : 1);
    this.show(kind, { origin, normal, up: axesAlong(normal, orbit.worldUp)[0] });
    if (wasFacing) this.lookAtCut();
  }

  private show(kind: PlaneKind, plane: SectionPlane): void {
    this.kind.value = kind;
    this.editor.display.sectionPlane.value = plane;
  }

  /** Without a reach, the cut keeps its size on the screen. */
  private lookAtCut(reach?: number): void {
    const { plane, views } = this;
    if (!plane) return;
    const pose = views.orbit.pose.value;
    this.poseBefore ??= pose;
    const distance = reach ? views.orbit.distanceFor(reach) : pose.distance;
    const target = reach ? plane.origin : this.centre();
    views.flyToPose({ target, back: scale(plane.normal, -1), up: plane.up, distance });
  }

  /** The point of the plane that is looked at, or else its origin. */
  private centre(): Vec3 {
    const { plane } = this;
    const { target } = this.views.orbit.pose.value;
    return !plane ? target : this.isFacing() ? projectedOn(plane, target) : plane.origin;
  }

  isFacing(): boolean {
    const { plane } = this;
    return !!plane && -dot(plane.normal, this.views.orbit.pose.value.back) > FACING_COSINE;
  }

  private stepBy(steps: number): void {
    this.moveBy(steps * STEP_IN_ELEMENTS * (this.editor.deck.value?.elementSize ?? 0));
  }

  private async movePending(): Promise<void> {
    const { plane, pending } = this;
    this.pending = 0;
    if (!plane || pending === 0) return;
    const { part } = plane;
    if (part === undefined) return this.moveTo(along(plane.origin, plane.normal, pending));
    const next = await this.editor.ask(({ section }) => section.step(plane, pending, part));
    if (next && this.plane === plane) this.carry(next);
  }

  /** A camera that looks at the cut keeps its place relative to the plane. */
  private carry(next: SectionPlane): void {
    const { plane } = this;
    const { pose } = this.views.orbit;
    if (plane && this.isFacing()) {
      const [from, to] = [plane, next].map(({ normal, up }) => [cross(up, normal), up, normal]);
      const turned = (vector: Vec3): Vec3 =>
        to.reduce<Vec3>((sum, axis, k) => along(sum, axis, dot(vector, from[k])), [0, 0, 0]);
      const { target, back, up, distance } = pose.value;
      const offset = turned(subtract(target, plane.origin));
      pose.value = {
        target: along(next.origin, offset, 1),
        back: turned(back),
        up: turned(up),
        distance,
      };
    }
    this.editor.display.sectionPlane.value = next;
  }
}
