import { Camera } from '@babylonjs/core/Cameras/camera.js';
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { signal } from '@preact/signals-core';
import { applyAffine, rotation } from '../../geometry/affine.ts';
import {
  boxAround,
  centreOf,
  cornersOf,
  diagonalOf,
  isEmpty,
  type Box,
} from '../../geometry/box.ts';
import {
  add,
  along,
  cross,
  dot,
  length,
  normalize,
  scale,
  subtract,
  type Vec3,
} from '../../geometry/vector.ts';
import type { ClipPoint } from '../drawing/view-projection.ts';
import type { Editor } from './editor.ts';
import type { CameraControl } from './pointer.ts';
import type { Drag } from './tool.ts';

/** Where the camera stands, in the scene's coordinates. */
export interface Pose {
  target: Vec3;
  /** From the target toward the eye. */
  back: Vec3;
  up: Vec3;
  distance: number;
}

/** The tangent of half the vertical field of view. */
const TAN_HALF_FOV = 0.25;
const DEGREES_PER_PIXEL = 0.35;

/** A camera that turns about, and zooms at, the point under the cursor. It takes deck points. */
export class Orbit extends Camera implements CameraControl {
  readonly pose = signal<Pose>({ target: [0, 0, 0], back: [0, -1, 0], up: [0, 0, 1], distance: 1 });
  readonly orthographic = signal(false);
  /** The direction that stays upright as the view turns. */
  worldUp: Vec3 = [0, 0, 1];
  private readonly editor: Editor;

  constructor(editor: Editor) {
    super('rubberhammer', Vector3.Zero(), editor.stage.scene);
    this.editor = editor;
    editor.onChange([this.pose, this.orthographic], () => editor.stage.redraw());
  }

  override getViewMatrix(): Matrix {
    // Babylon's constructor asks before our fields exist.
    if (!this.editor) return Matrix.Identity();
    const { target, back, up, distance } = this.pose.peek();
    const [eye, at, top] = [along(target, back, distance), target, up].map((point) =>
      Vector3.FromArray(point),
    );
    // The materials of a host's meshes read it.
    this.globalPosition.copyFrom(this.position.copyFrom(eye));
    return this.handedness > 0 ? Matrix.LookAtRH(eye, at, top) : Matrix.LookAtLH(eye, at, top);
  }

  override getProjectionMatrix(): Matrix {
    if (!this.editor) return Matrix.Identity();
    const { target, back, distance } = this.pose.peek();
    const bounds = this.bounds;
    const reach = 2 * diagonalOf(bounds) || distance;
    const depth = distance + (isEmpty(bounds) ? 0 : dot(subtract(target, centreOf(bounds)), back));
    const { aspect, handedness } = this;
    if (this.orthographic.peek()) {
      const [x, y] = [TAN_HALF_FOV * distance * aspect, TAN_HALF_FOV * distance];
      const limits = [-x, x, -y, y, depth - reach, depth + reach] as const;
      return handedness > 0
        ? Matrix.OrthoOffCenterRH(...limits)
        : Matrix.OrthoOffCenterLH(...limits);
    }
    const near = Math.max(depth - reach, distance / 50);
    const far = Math.max(depth + reach, 2 * distance);
    const frustum = [2 * Math.atan(TAN_HALF_FOV), aspect, near, far] as const;
    return handedness > 0
      ? Matrix.PerspectiveFovRH(...frustum)
      : Matrix.PerspectiveFovLH(...frustum);
  }

  /** Looks from a direction, upright. */
  lookFrom(direction: Vec3): void {
    const back = normalize(direction);
    const level = cross(this.worldUp, back);
    const right = length(level) > 1e-6 ? normalize(level) : ([1, 0, 0] satisfies Vec3);
    this.pose.value = { ...this.pose.value, back, up: cross(back, right) };
  }

  /** Fills the view with a box. */
  frame(inDeck: Box): void {
    if (isEmpty(inDeck)) return;
    const box = this.inScene(inDeck);
    const { back, up } = this.pose.value;
    const target = centreOf(box);
    const right = cross(up, back);
    const distances = cornersOf(box).map((corner) => {
      const offset = subtract(corner, target);
      const aside = Math.max(Math.abs(dot(offset, up)), Math.abs(dot(offset, right)) / this.aspect);
      return (1.12 * aside) / TAN_HALF_FOV + (this.orthographic.value ? 0 : dot(offset, back));
    });
    this.pose.value = { target, back, up, distance: Math.max(...distances) || 1 };
  }

  /** From how far a length around the target fills the view's height. */
  distanceFor(reach: number): number {
    return reach / TAN_HALF_FOV;
  }

  /** How far around the target the view reaches from that distance, to its corners. */
  reachAt(distance: number): number {
    return TAN_HALF_FOV * distance * Math.hypot(1, this.aspect);
  }

  startDrag({ button, shiftKey }: PointerEvent, at: Vec3 | undefined): Drag {
    const pivot = this.pivotAt(at);
    return (to, from) => {
      const move: ClipPoint = [to[0] - from[0], to[1] - from[1]];
      if (button === 0 && !shiftKey) this.turn(move, pivot);
      else this.pan(move, pivot);
    };
  }

  zoom({ deltaY, deltaMode, ctrlKey }: WheelEvent, [x, y]: ClipPoint, at: Vec3 | undefined): void {
    const { target, back, up, distance } = this.pose.value;
    const pixels = deltaMode === 0 ? deltaY : 30 * deltaY;
    // A trackpad's pinch arrives as small wheel steps with Ctrl set.
    const rate = ctrlKey && Math.abs(pixels) < 40 ? 0.01 : 0.0015;
    const size = diagonalOf(this.bounds) || 1;
    const wanted = distance * Math.exp(rate * Math.max(-300, Math.min(pixels, 300)));
    const factor = Math.max(1e-5 * size, Math.min(wanted, 100 * size)) / distance;
    // The fixed point lies under the cursor, as deep as the surface there.
    const depth = this.depthOf(this.pivotAt(at));
    const centre = along(target, back, distance - depth);
    const fixed = add(centre, this.across([x, y], depth));
    const eye = along(fixed, subtract(along(centre, back, depth), fixed), factor);
    this.pose.value = {
      target: along(eye, back, -depth * factor),
      back,
      up,
      distance: depth * factor,
    };
  }

  /** 1 in a right-handed scene, and -1 in a left-handed one. */
  private get handedness(): number {
    return this.getScene().useRightHandedSystem ? 1 : -1;
  }

  private get bounds(): Box {
    return this.inScene(this.editor.display.bounds.peek());
  }

  private inScene(box: Box): Box {
    if (isEmpty(box)) return box;
    return boxAround(cornersOf(box).flatMap((corner) => this.editor.stage.inScene(corner)));
  }

  private pivotAt(at: Vec3 | undefined): Vec3 {
    return at ? this.editor.stage.inScene(at) : this.pose.value.target;
  }

  private get aspect(): number {
    const engine = this.getEngine();
    return engine.getRenderWidth(true) / engine.getRenderHeight(true);
  }

  /** The distance from the eye at which things look as large as at this point. */
  private depthOf(point: Vec3): number {
    const { target, back, distance } = this.pose.value;
    if (this.orthographic.value) return distance;
    return Math.max(distance + dot(subtract(target, point), back), distance / 100);
  }

  /** A step across the view in clip space, as a step in the model at that depth. */
  private across([x, y]: ClipPoint, depth: number): Vec3 {
    const { back, up } = this.pose.value;
    return scale(
      add(scale(cross(up, back), this.handedness * x * this.aspect), scale(up, y)),
      TAN_HALF_FOV * depth,
    );
  }

  private pan(move: ClipPoint, held: Vec3): void {
    const pose = this.pose.value;
    this.pose.value = {
      ...pose,
      target: subtract(pose.target, this.across(move, this.depthOf(held))),
    };
  }

  private turn([x, y]: ClipPoint, pivot: Vec3): void {
    let { target, back, up } = this.pose.value;
    const engine = this.getEngine();
    const degrees =
      (DEGREES_PER_PIXEL * engine.getRenderHeight(true) * engine.getHardwareScalingLevel()) / 2;
    const upright = dot(up, this.worldUp) < -1e-6 ? -1 : 1;
    const turns: [Vec3, number][] = [
      [cross(up, back), y * degrees],
      [this.worldUp, -this.handedness * upright * x * this.aspect * degrees],
    ];
    for (const [axis, angle] of turns) {
      target = applyAffine(rotation(axis, angle, pivot), target);
      [back, up] = [back, up].map((each) => normalize(applyAffine(rotation(axis, angle), each)));
    }
    this.pose.value = { ...this.pose.value, target, back, up };
  }
}
