import { batch, computed, signal, type ReadonlySignal } from '@preact/signals-core';
import { Profile } from '../../dmffd/profile.ts';
import { InputError } from '../../feedback/input-error.ts';
import { NO_PART } from '../../femesh/model.ts';
import { diagonalOf } from '../../geometry/box.ts';
import { scale, type Vec3 } from '../../geometry/vector.ts';
import { DEFAULT_RADIUS_IN_ELEMENTS } from '../../hammer/operations/hit/hit-defaults.ts';
import type { HitPreview } from '../drawing/hit-preview.ts';
import { roundedUp } from '../drawing/round-numbers.ts';
import type { ClipPoint } from '../drawing/view-projection.ts';
import { unitAlong } from '../editor/axes.ts';
import type { Command } from '../editor/commands.ts';
import type { Call } from '../editor/connection.ts';
import type { Editor } from '../editor/editor.ts';
import type { Tool } from '../editor/tool.ts';
import type { HitSettings } from '../worker/picking/hit-settings.ts';
import type { Probe } from '../worker/picking/probe.ts';
import type { Preview } from '../worker/session.ts';
import type { Edited } from '../worker/workspace.ts';
import { DirectionPicker, type DirectionMode } from './direction-picker.ts';
import {
  arrowStrokes,
  coveredFootprintStrokes,
  cutFootprintStrokes,
  footprintStrokes,
} from './hammer-marks.ts';

/** The radii along u, v and w, as multiples of the radius. */
export const PRESETS = {
  dent: [1, 1, 1],
  ridge: [Infinity, 1, 1],
  bend: [Infinity, 1, Infinity],
  reversible: [1, 1, Infinity],
} satisfies Record<string, Vec3>;

export type Preset = keyof typeof PRESETS;

/** The radii in each decade that `[` and `]` step through. */
const RADIUS_STEPS = [1, 1.25, 1.6, 2, 2.5, 3.2, 4, 5, 6.3, 8];
const radiusAtStep = (step: number): number =>
  Number((RADIUS_STEPS[((step % 10) + 10) % 10] * 10 ** Math.floor(step / 10)).toPrecision(3));
const stepOfRadius = (radius: number): number => Math.round(10 * Math.log10(radius));

const ARROW_PIXELS = 64;
const STEPS_IN_RADIUS = 100;

/** What the cursor would hit. Parts are given by their index. */
interface Target {
  position: ClipPoint;
  part: number;
  /** All the parts under the cursor. */
  layers: number[];
}

/** The rubber hammer. Its lengths are in millimetres, whatever the deck's unit. */
export class HammerTool implements Tool {
  readonly step = signal(1);
  /** Plain digits pull, and with Shift they push. */
  readonly pulls = signal(false);
  readonly radius = signal(80);
  readonly shape = signal<Vec3>(PRESETS.dent);
  /** The global axis that u follows, or -1 to let the hit choose. */
  readonly axis = signal(-1);
  readonly degree = signal(3);
  readonly knotCentred = signal(false);
  readonly scope = signal<'hit' | 'selected' | 'all'>('hit');
  /** Draws the model as the next hit would leave it, if that is as large as the last. */
  readonly previews = signal(false);
  /** Absent unless the pointer is on the model. */
  readonly target = signal<Target | undefined>(undefined);
  readonly direction: DirectionPicker;
  readonly hitSettings: ReadonlySignal<HitSettings>;
  readonly commands: Record<string, Command>;
  private readonly editor: Editor;
  private readonly lastSteps = signal(1);

  constructor(editor: Editor) {
    this.editor = editor;
    this.direction = new DirectionPicker(editor);
    this.hitSettings = computed(() => this.currentSettings());
    this.commands = this.makeCommands();
    editor.onChange([editor.deck], () => this.fitToDeck());
    const previewed = computed(() => this.previews.value && this.amountOf(this.lastSteps.value));
    editor.onChange([previewed, this.hitSettings, this.pulls], () => editor.cursor.refresh());
    editor.onChange([editor.tool], () => void this.hover(undefined));
  }

  /** Hits the point under the cursor by that many steps; negative ones go the other way. */
  async hit(steps: number): Promise<void> {
    await this.editor.edit(this.hitCall(steps));
    this.lastSteps.value = steps;
  }

  /** The worker call that makes such a hit, aimed as the cursor stands now. */
  hitCall(steps: number): Call<Edited> {
    const { cursor, locks } = this.editor;
    const [pickRay, hitSettings, amount] = [
      cursor.hold(),
      this.hitSettings.value,
      this.amountOf(steps),
    ];
    return async (session) => {
      if (!pickRay) throw new InputError('Point at the model, or click the spot to hit.');
      if (hitSettings.parts?.length === 0) throw new InputError('Select the parts to move first.');
      const edited = await session.hit(
        cursor.withShownParts(pickRay),
        { ...hitSettings, lock: locks.options.peek().lock },
        amount,
      );
      if (edited.part !== NO_PART) pickRay.spot.part = edited.part;
      return edited;
    };
  }

  /** A step that suits the radius, for models whose scale makes 1 mm meaningless. */
  defaultStep(): number {
    return roundedUp(this.radius.peek() / STEPS_IN_RADIUS);
  }

  async hover(probe: Probe | undefined): Promise<void> {
    const { editor } = this;
    const pickRay = editor.cursor.pickRay();
    const answer =
      probe &&
      (await editor.ask((session) =>
        Promise.all([
          session.preview(probe, this.hitSettings.value, editor.parts.layers.value),
          pickRay && session.partsAlong(pickRay),
        ]),
      ));
    const [preview, layers] = (editor.tool.peek() === this && answer) || [];
    const { position } = editor.cursor;
    this.target.value = probe && position && layers && { position, part: probe.part, layers };
    const { stage } = editor;
    const size = probe && ARROW_PIXELS * (stage.projection?.pixelSizeAt(probe.point) ?? 0);
    const plane = editor.display.sectionPlane.peek();
    const footprint = preview?.footprint;
    stage.show('footprint', footprint && !plane ? footprintStrokes(footprint) : undefined);
    stage.show(
      'covered-footprint',
      footprint &&
        (plane ? cutFootprintStrokes(footprint, plane) : coveredFootprintStrokes(footprint)),
    );
    stage.show(
      'arrow',
      size && preview
        ? arrowStrokes(probe, scale(preview.direction, this.pulls.value ? -1 : 1), size)
        : undefined,
    );
    stage.setPreview(preview && this.previews.value ? this.nextHit(preview) : undefined);
  }

  click(probe: Probe | undefined): boolean {
    return this.direction.offer(probe);
  }

  cancel(): boolean {
    return this.direction.cancel();
  }

  private amountOf(steps: number): number {
    return ((this.pulls.value ? -steps : steps) * this.step.value) / this.editor.millimetres.value;
  }

  private nextHit({ footprint: { volume, box, partRoles } }: Preview): HitPreview {
    const profile = Profile.of(this.degree.value, this.knotCentred.value);
    const amount = this.amountOf(this.lastSteps.value);
    return { hit: { ...volume, profile, amount }, box, partRoles };
  }

  private currentSettings(): HitSettings {
    const { editor, direction } = this;
    const axis = this.axis.value;
    const scopes = {
      hit: undefined,
      selected: editor.parts.selectedIds.value,
      all: 'all',
    } as const;
    return {
      ...editor.locks.options.value,
      parts: scopes[this.scope.value],
      radius: scale(this.shape.value, this.radius.value / editor.millimetres.value),
      direction: direction.vector.value,
      inSurface: direction.mode.value === 'surface',
      axis: axis < 0 ? undefined : unitAlong(axis),
      degree: this.degree.value,
      knotCentred: this.knotCentred.value,
    };
  }

  private fitToDeck(): void {
    const { deck, millimetres } = this.editor;
    if (!deck.value) return;
    const { elementSize, info } = deck.value;
    const whole = diagonalOf(info.bounds) / 4;
    const radius = Math.min(DEFAULT_RADIUS_IN_ELEMENTS * elementSize || whole, whole) || 1;
    batch(() => {
      this.radius.value = radiusAtStep(stepOfRadius(radius * millimetres.value));
      void this.direction.choose('normal', false);
    });
  }

  private makeCommands(): Record<string, Command> {
    const resize = (by: number) => () => {
      this.radius.value = radiusAtStep(
        Math.max(-40, Math.min(stepOfRadius(this.radius.value) + by, 70)),
      );
    };
    const point = (mode: DirectionMode) => () => void this.direction.choose(mode, true);
    const hitCommands = Array.from({ length: 10 }, (_, index) => index + 1).flatMap((steps) =>
      [1, -1].map((sign): [string, Command] => [
        `hit${sign * steps}`,
        {
          label: `${sign > 0 ? 'Push' : 'Pull'} by ${steps}`,
          keys: [`${sign > 0 ? '' : 'Shift+'}${steps % 10}`],
          run: () => void this.hit(sign * steps),
        },
      ]),
    );
    return {
      ...Object.fromEntries(hitCommands),
      swap: {
        label: 'Swap push and pull',
        keys: ['X'],
        run: () => (this.pulls.value = !this.pulls.value),
      },
      nextLayer: {
        label: 'Next layer under the cursor',
        keys: ['U'],
        run: () => void this.editor.cursor.stepLayer(1),
      },
      previousLayer: {
        label: 'Previous layer under the cursor',
        keys: ['Shift+U'],
        run: () => void this.editor.cursor.stepLayer(-1),
      },
      preview: {
        label: 'Preview the next hit, as large as the last',
        keys: ['V'],
        run: () => (this.previews.value = !this.previews.value),
      },
      smaller: { label: 'Smaller radius', keys: ['['], run: resize(-1) },
      larger: { label: 'Larger radius', keys: [']'], run: resize(1) },
      normal: { label: 'Direction: the local normal', keys: ['N'], run: point('normal') },
      picked: { label: 'Direction: a normal picked elsewhere', keys: ['D'], run: point('picked') },
      surface: {
        label: 'Direction: the present one, laid into the surface',
        keys: ['P'],
        run: point('surface'),
      },
      points: { label: 'Direction: from one point to another', keys: ['T'], run: point('points') },
    };
  }
}
