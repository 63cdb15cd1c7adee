import { batch, signal, type ReadonlySignal } from '@preact/signals-core';
import { pointAt, type Vec3 } from '../../../geometry/vector.ts';
import { Strokes } from '../../drawing/strokes.ts';
import type { ClipPoint, ViewProjection } from '../../drawing/view-projection.ts';
import type { Command } from '../../editor/commands.ts';
import type { Editor } from '../../editor/editor.ts';
import { toggled } from '../../editor/locks.ts';
import type { Drag } from '../../editor/tool.ts';
import { NET_COLOURS } from './net-strokes.ts';
import { movablePoints, planeThrough, shifting, type Motion, type Net } from './net.ts';
import { draggedBy, outlineOf, pointsUnder, pointsWithin, type Rectangle } from './screen.ts';

/** One move of a group of points, which ends as one step of the history or as none. */
export interface Gesture {
  /** From where the points stood at its start. */
  show(motion: Motion): void;
  finish(): void;
  abort(): void;
}

/** The tool whose control points are handled. */
interface NetOwner {
  net: ReadonlySignal<Net | undefined>;
  move(group: number[]): Gesture;
  /** A point in the midst of what is shown. */
  centre(): Vec3;
}

/** What is done with a rectangle once it is drawn. `adds` says whether Ctrl was held. */
export type RectangleUse = (
  projection: ViewProjection,
  rectangle: Rectangle,
  adds: boolean,
) => void;

/** Picking the control points of a net, and moving them by the pointer or by typed values. */
export class NetHandles {
  /** Points of the net, in the order they were picked. */
  readonly selected = signal<number[]>([]);
  /** What the next drag draws a rectangle for. */
  readonly rectangleFor = signal<RectangleUse | undefined>(undefined);
  /** 0 to 2 for x to z, or -1 to drag in the screen's plane. */
  readonly dragAxis = signal(-1);
  readonly commands = {
    selectAll: {
      label: 'Select all control points',
      keys: ['Ctrl+A'],
      run: () => {
        const net = this.owner.net.value;
        if (net) this.selected.value = movablePoints(net);
      },
    },
  } satisfies Record<string, Command>;
  private readonly editor: Editor;
  private readonly owner: NetOwner;
  private dragging: Omit<Gesture, 'show'> | undefined;

  constructor(editor: Editor, owner: NetOwner) {
    this.editor = editor;
    this.owner = owner;
  }

  readonly selectWithin: RectangleUse = (projection, rectangle, adds) => {
    const net = this.owner.net.value;
    if (net) this.select(pointsWithin(projection, net, rectangle), adds);
  };

  /** Selects the plane of constant i, j or k through the point that was picked last. */
  selectPlane(axis: number, adds: boolean): void {
    const net = this.owner.net.value;
    const last = this.selected.value.at(-1);
    if (net && last !== undefined) this.select([...planeThrough(net, last, axis), last], adds);
  }

  /** The last of these points counts as picked last. */
  select(points: number[], adds: boolean): void {
    const all = adds ? [...this.selected.value, ...points] : points;
    this.selected.value = [...new Set(all.toReversed())].reverse();
  }

  /** Says whether any point was selected. */
  deselect(): boolean {
    if (this.selected.value.length === 0) return false;
    this.selected.value = [];
    return true;
  }

  /** Moves the selected points, as one step. */
  apply(motion: Motion): void {
    const gesture = this.owner.move(this.selected.value);
    batch(() => {
      gesture.show(motion);
      gesture.finish();
    });
  }

  /** Picks a point, or beside the points lets go of them. Says whether it used the click. */
  click(toggle: boolean): boolean {
    const { stage, cursor } = this.editor;
    const { projection } = stage;
    const net = this.owner.net.value;
    const point =
      projection && net && cursor.position && pointsUnder(projection, net, cursor.position).at(0);
    if (point === undefined) return toggle ? this.selected.value.length > 0 : this.deselect();
    this.selected.value = toggle ? toggled(this.selected.value, point) : [point];
    return true;
  }

  startDrag({ ctrlKey, metaKey }: PointerEvent, from: ClipPoint): Drag | undefined {
    const { projection } = this.editor.stage;
    this.endDrag();
    if (!projection) return undefined;
    const adds = ctrlKey || metaKey;
    const use = this.rectangleFor.value;
    return use
      ? this.dragRectangle(projection, from, (rectangle) => use(projection, rectangle, adds))
      : this.dragPoints(projection, from, adds);
  }

  endDrag(): void {
    const { dragging } = this;
    this.dragging = undefined;
    dragging?.finish();
  }

  /** Gives up a drag or a rectangle. Says whether there was one. */
  abortDrag(): boolean {
    if (!this.dragging && !this.rectangleFor.value) return false;
    this.dragging?.abort();
    this.dragging = this.rectangleFor.value = undefined;
    return true;
  }

  cancel(): boolean {
    return this.abortDrag() || this.deselect();
  }

  private dragPoints(projection: ViewProjection, from: ClipPoint, adds: boolean): Drag | undefined {
    const net = this.owner.net.value;
    const under = net ? pointsUnder(projection, net, from) : [];
    if (!net || under.length === 0) return undefined;
    const selected = this.selected.value;
    const grabbed = under.find((index) => selected.includes(index)) ?? under[0];
    if (!selected.includes(grabbed)) this.select([grabbed], adds);
    const point = pointAt(net.points, grabbed);
    const gesture = (this.dragging = this.owner.move(this.selected.value));
    return (to) => {
      if (this.dragging !== gesture) return;
      gesture.show(shifting(draggedBy(projection, point, [from, to], this.dragAxis.value)));
    };
  }

  private dragRectangle(
    projection: ViewProjection,
    from: ClipPoint,
    use: (rectangle: Rectangle) => void,
  ): Drag {
    const { stage } = this.editor;
    const centre = this.owner.centre();
    const rectangle: Rectangle = [from, from];
    const abort = (): void => stage.show('net-rectangle', undefined);
    const finish = (): void => {
      abort();
      this.rectangleFor.value = undefined;
      use(rectangle);
    };
    const dragging = (this.dragging = { abort, finish });
    return (to) => {
      if (this.dragging !== dragging) return;
      rectangle[1] = to;
      const outline = outlineOf(projection, rectangle, centre);
      const strokes = new Strokes({ onTop: true })
        .polyline(outline, { colour: NET_COLOURS.outline, width: 3.5 })
        .polyline(outline, { colour: NET_COLOURS.selected, width: 1.5 });
      stage.show('net-rectangle', strokes);
    };
  }
}
