import { signal, type ReadonlySignal } from '@preact/signals-core';
import type { Ray } from '../../geometry/tree-search.ts';
import { along, distance, dot, scale, subtract, type Vec3 } from '../../geometry/vector.ts';
import type { ClipPlane } from '../drawing/model-drawing.ts';
import type { ClipPoint } from '../drawing/view-projection.ts';
import type { PickRay, Probe } from '../worker/picking/probe.ts';
import { coalesced } from './coalesced.ts';
import type { EditorCore } from './editor-core.ts';
import type { Tool } from './tool.ts';

const PICK_TOLERANCE_PIXELS = 10;

/** A place that the cursor has not left since it was hit, or since a layer was chosen there. */
interface Spot {
  /** On the line of sight. A point of the model outlasts a zoom, as a pixel would not. */
  point: Vec3;
  /** The part that is picked here. Absent until the worker has named it. */
  part?: number;
}

type Sight = Pick<PickRay, 'ray' | 'tolerance'> & { spot: Spot };

/** Takes the next click on the model, whichever tool is chosen. */
export interface ClickTaker {
  take(probe: Probe): void;
  cancel(): void;
}

/** A pick ray whose part is read when its turn comes, as a call before it may still set that. */
type Aim = PickRay & Sight;

/** Where the user points. Off the canvas it is the last spot clicked, so buttons can act there. */
export class Cursor {
  readonly probe = signal<Probe | undefined>(undefined);
  /** Absent while the pointer is out of the view. */
  position: ClipPoint | undefined;
  /** Probes again. Only one request is in flight at a time, so a fast pointer builds no backlog. */
  readonly refresh = coalesced(async () => {
    this.probe.value = await this.look();
    await this.tool.peek().hover?.(this.probe.peek());
  });
  private readonly editor: EditorCore;
  private readonly tool: ReadonlySignal<Tool>;
  private marked: Sight | undefined;
  private held: Spot | undefined;
  private taker: ClickTaker | undefined;

  constructor(editor: EditorCore, tool: ReadonlySignal<Tool>) {
    this.editor = editor;
    this.tool = tool;
  }

  moveTo(position: ClipPoint | undefined): void {
    this.position = position?.every((coordinate) => Math.abs(coordinate) <= 1)
      ? position
      : undefined;
    // At once: the cursor may be back before a busy worker is asked again.
    if (this.held && this.cursorRay()?.spot !== this.held) this.held = undefined;
    this.refresh();
  }

  mark(): void {
    this.marked = this.cursorRay();
    this.held = this.marked?.spot;
  }

  unmark(): void {
    this.marked = this.held = undefined;
    this.refresh();
  }

  /** Aims here. The part that is then set on the spot is picked until the cursor leaves it. */
  hold(): Aim | undefined {
    const aim = this.pickRay();
    if (this.position) this.held = aim?.spot;
    return aim;
  }

  /** In place of the one that waits. Says whether there was one. */
  awaitClick(taker: ClickTaker | undefined): boolean {
    const earlier = this.taker;
    this.taker = taker;
    earlier?.cancel();
    return earlier !== undefined;
  }

  /** Says whether a click was awaited. */
  offerClick(probe: Probe | undefined): boolean {
    const { taker } = this;
    if (taker && probe) {
      this.taker = undefined;
      taker.take(probe);
    }
    return taker !== undefined;
  }

  /** Goes back to picking the part in front. */
  release(): void {
    this.held = undefined;
    if (this.marked) this.marked = { ...this.marked, spot: { point: this.marked.spot.point } };
  }

  /** Picks the next part behind (1) or before (-1) the present one, and goes round at the end. */
  async stepLayer(by: 1 | -1): Promise<void> {
    const aim = this.hold();
    if (!aim) return;
    await this.editor.ask(async (session) => {
      const pickRay = this.withShownParts(aim);
      const parts = await session.partsAlong(pickRay);
      const present = (await session.probe(pickRay))?.part;
      const rank = present === undefined ? -1 : parts.indexOf(present);
      aim.spot.part = parts.at(rank < 0 ? 0 : (rank + by) % parts.length);
    });
    this.refresh();
  }

  pickRay(): Aim | undefined {
    const cursorRay = this.position ? this.cursorRay() : this.marked;
    const { display, parts } = this.editor;
    return (
      cursorRay && {
        ...cursorRay,
        ray: clipped(cursorRay.ray, display.clip.peek()),
        layers: parts.layers.peek(),
        section: this.sectionSight(),
      }
    );
  }

  /** An earlier pick ray, limited to the parts that are shown now: a host may have hidden some since. */
  withShownParts({ ray, tolerance, section, spot }: Aim): PickRay {
    return { ray, tolerance, section, layers: this.editor.parts.layers.peek(), part: spot.part };
  }

  /** What is under the cursor at this moment, however recently it moved. */
  async look(): Promise<Probe | undefined> {
    const pickRay = this.pickRay();
    return pickRay && this.editor.ask((session) => session.probe(this.withShownParts(pickRay)));
  }

  /** In a cut, a push goes down the screen, and on an upright sheet to the right. */
  private sectionSight(): PickRay['section'] {
    const { display, stage } = this.editor;
    const [plane, view] = [display.sectionPlane.peek(), stage.projection];
    return plane && view && { plane, away: along(scale(view.up, -1), view.right, 0.3) };
  }

  private cursorRay(): Sight | undefined {
    const { projection } = this.editor.stage;
    if (!projection || !this.position) return undefined;
    const ray = projection.ray(...this.position);
    const near = projection.pixelSizeAt(ray.origin);
    const step = 1000 * near;
    const growth = (projection.pixelSizeAt(along(ray.origin, ray.direction, step)) - near) / step;
    const tolerance: Sight['tolerance'] = [
      PICK_TOLERANCE_PIXELS * near,
      PICK_TOLERANCE_PIXELS * growth,
    ];
    if (this.held && isOnSight(this.held.point, ray, tolerance))
      return { ray, tolerance, spot: this.held };
    const depth = depthOf(this.probe.peek()?.point ?? projection.origin, ray);
    return { ray, tolerance, spot: { point: along(ray.origin, ray.direction, Math.abs(depth)) } };
  }
}

const depthOf = (point: Vec3, ray: Ray): number => dot(subtract(point, ray.origin), ray.direction);

function isOnSight(point: Vec3, ray: Ray, [atOrigin, perDistance]: Sight['tolerance']): boolean {
  const depth = depthOf(point, ray);
  return distance(point, along(ray.origin, ray.direction, depth)) <= atOrigin + perDistance * depth;
}

/** The stretch of the ray on the side of the plane that is shown. */
function clipped(ray: Ray, plane: ClipPlane | undefined): Ray {
  if (!plane) return ray;
  const slope = dot(plane.normal, ray.direction);
  const meets = (plane.offset - dot(plane.normal, ray.origin)) / (slope || 1e-300);
  return slope >= 0 ? { ...ray, near: Math.max(ray.near, meets) } : { ...ray, far: meets };
}
