import { isEmpty, type Box } from '../../geometry/box.ts';
import {
  along,
  axesAlong,
  cross,
  dot,
  normalize,
  subtract,
  type Vec3,
} from '../../geometry/vector.ts';
import { unitAlong } from './axes.ts';
import type { Command } from './commands.ts';
import type { Editor } from './editor.ts';
import { Orbit, type Pose } from './orbit.ts';

/** Modelling programs put y up; solver decks put z up. */
const Y_UP_FORMATS = ['gltf', 'obj', 'meshes'];
const ANIMATION_MILLISECONDS = 350;

/** The viewer's camera and its standard views. */
export class Views {
  readonly orbit: Orbit;
  readonly commands = {
    fit: { label: 'Fit the view', keys: ['F'], run: () => this.fit() },
    fitSelected: {
      label: 'Fit the view to the selected parts',
      keys: ['Shift+F'],
      run: () => this.flyTo(this.editor.boundsOf(({ selected }) => selected)),
    },
  } satisfies Record<string, Command>;
  private readonly editor: Editor;

  constructor(editor: Editor) {
    this.editor = editor;
    this.orbit = new Orbit(editor);
  }

  /** 1 for y, or 2 for z. A deck under a parent has been stood upright in its scene. */
  get upAxis(): number {
    const { deck, stage } = this.editor;
    if (deck.peek()?.showsSolid) return 2;
    return stage.parent || Y_UP_FORMATS.includes(deck.peek()?.info.format ?? '') ? 1 : 2;
  }

  fit(): void {
    const { stage, display, parts } = this.editor;
    // Nodes that nothing draws, such as the centre of a frame, should not widen the view.
    const onlyFaces = stage.model?.linkCount === 0 || parts.hiddenIds.value.size > 0;
    const visible = onlyFaces && this.editor.boundsOf();
    this.orbit.frame(visible && !isEmpty(visible) ? visible : display.bounds.value);
  }

  lookFrom(direction: Vec3): void {
    this.orbit.lookFrom(direction);
    this.fit();
  }

  /** From the front left, a little above; a flat drawing from straight above. */
  lookFromCorner(): void {
    const { min, max } = this.editor.display.bounds.value;
    this.orbit.worldUp = unitAlong(this.upAxis);
    if (min[2] === max[2]) this.lookFrom([0, 0, 1]);
    else this.lookFrom(this.upAxis === 1 ? [-0.7, 0.45, 1] : [-0.55, -1, 0.36]);
  }

  /** Animates the camera until the box fills the view. Any other camera move ends the animation. */
  flyTo(box: Box, direction?: Vec3): void {
    const { pose } = this.orbit;
    const from = pose.value;
    if (direction) this.orbit.lookFrom(direction);
    this.orbit.frame(box);
    this.flyToPose(pose.value, from);
  }

  flyToPose(to: Pose, from = this.orbit.pose.value): void {
    const { pose } = this.orbit;
    if (matchMedia('(prefers-reduced-motion)').matches) return void (pose.value = to);
    const start = performance.now();
    const animate = (): void => {
      const time = (performance.now() - start) / ANIMATION_MILLISECONDS;
      const here = (pose.value = time < 1 ? between(from, to, time * time * (3 - 2 * time)) : to);
      if (time < 1) requestAnimationFrame(() => pose.value === here && animate());
    };
    animate();
  }
}

function between(from: Pose, to: Pose, weight: number): Pose {
  const mixed = (a: Vec3, b: Vec3): Vec3 => along(a, subtract(b, a), weight);
  // A turn to the far side curves out sideways, or it would pass through the target.
  const sideways = Math.max(-dot(from.back, to.back), 0) * Math.sin(Math.PI * weight);
  const back = normalize(along(mixed(from.back, to.back), cross(from.up, from.back), sideways));
  return {
    target: mixed(from.target, to.target),
    back,
    up: axesAlong(back, mixed(from.up, to.up))[0],
    distance: from.distance + weight * (to.distance - from.distance),
  };
}
