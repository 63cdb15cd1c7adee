import { computed, signal } from '@preact/signals-core';
import type { Vec3 } from '../../geometry/vector.ts';
import type { PartFitOptions } from '../../surface/fit-part.ts';
import type { SurfaceSummary } from '../../surface/summary.ts';
import { COLOUR_MAP, OVERLAY_COLOURS } from '../drawing/colours.ts';
import { roundedUp } from '../drawing/round-numbers.ts';
import { Strokes } from '../drawing/strokes.ts';
import { coalesced } from '../editor/coalesced.ts';
import type { Command } from '../editor/commands.ts';
import type { Editor } from '../editor/editor.ts';
import type { PartState } from '../editor/part-states.ts';
import type { Tool } from '../editor/tool.ts';
import type { SurfaceSketch } from '../worker/feed/surface-sketch.ts';
import type { Download } from '../worker/files/download.ts';
import type { Placement } from '../worker/services/surface-service.ts';

interface Fit {
  summary: SurfaceSummary;
  sketch: SurfaceSketch;
  part: number | undefined;
  /** What it was made from. */
  stamp: string;
}

const PENS = {
  planes: { colour: OVERLAY_COLOURS.held, width: 1.5 },
  contours: { colour: OVERLAY_COLOURS.active, width: 1.5 },
  net: { colour: '#f08fd0', width: 1 },
  isoLines: { colour: OVERLAY_COLOURS.plain, width: 1 },
};
/** The edges of faces must stand out from the lines on them. */
const EDGE_WIDTH = 3;
const STALE_OPACITY = 0.3;

/** Fits a surface to the selected part. Its lengths are in millimetres; NaN means automatic. */
export class SurfaceTool implements Tool {
  readonly axis = signal<Vec3 | undefined>(undefined);
  readonly from = signal(NaN);
  readonly to = signal(NaN);
  readonly sections = signal(NaN);
  readonly controlPoints = signal(NaN);
  readonly degree = signal(3);
  readonly tolerance = signal(0.1);
  readonly cap = signal(false);
  readonly elementSize = signal(5);
  readonly shows = {
    contours: signal(true),
    net: signal(false),
    isoLines: signal(true),
    distances: signal(true),
  };
  readonly placement = signal<Placement | undefined>(undefined);
  readonly fit = signal<Fit | undefined>(undefined);
  readonly fitting = signal(false);

  /** The one that is selected, or the deck's only one. */
  readonly part = computed((): PartState | undefined => {
    const all = this.editor.parts.all.value;
    const candidates = all.length === 1 ? all : all.filter(({ selected }) => selected);
    return candidates.length === 1 ? candidates[0] : undefined;
  });
  /** A scan has no parts to choose from. */
  readonly hasShape = computed(
    () => !!this.editor.deck.value && (!!this.part.value || !this.editor.parts.all.value.length),
  );
  /** The mesh or the settings have changed since the fit. */
  readonly stale = computed(() => !!this.fit.value && this.fit.value.stamp !== this.stamp.value);
  /** The distance, in millimetres, at the top of the colour scale. */
  readonly scaleTop = computed(() => {
    const { tolerance = 1, largestDistance = 0 } = this.fit.value?.summary ?? {};
    return roundedUp(Math.max(tolerance, largestDistance) * this.editor.millimetres.value);
  });
  readonly commands = {
    fit: { label: 'Fit a surface to the part', keys: ['Enter'], run: () => void this.runFit() },
  } satisfies Record<string, Command>;

  private readonly editor: Editor;
  private readonly partId = computed(() => this.part.value?.id);
  private readonly stamp = computed(() => {
    const { partId, axis, from, to, sections, controlPoints, degree, tolerance, editor } = this;
    const settings = [partId, axis, from, to, sections, controlPoints, degree, tolerance];
    return JSON.stringify([editor.state, editor.millimetres, ...settings].map((s) => s.value));
  });

  constructor(editor: Editor) {
    this.editor = editor;
    editor.onChange([editor.opened], () => (this.fit.value = undefined));
    editor.onChange([editor.opened, this.partId, this.axis], () => {
      this.from.value = this.to.value = NaN;
      this.placement.value = undefined;
    });
    editor.onChange(
      [editor.tool, editor.deck, this.stamp],
      coalesced(() => this.place()),
    );
    editor.watch(() => editor.stage.show('surface', this.strokes()));
  }

  /** The fit as a file with that extension. */
  async write(extension: string): Promise<Download | undefined> {
    const { editor } = this;
    const fit = this.fit.value;
    if (!fit) return undefined;
    const name = `${fit.part === undefined ? '' : `part-${fit.part}-`}surface.${extension}`;
    const cap = this.cap.value && fit.summary.closed;
    const size = this.inDeckUnit(this.elementSize.value);
    return editor.ask((session) => session.surface.write(name, cap, size));
  }

  private inDeckUnit(millimetres: number): number | undefined {
    return Number.isNaN(millimetres) ? undefined : millimetres / this.editor.millimetres.value;
  }

  private options(): PartFitOptions {
    const whole = this.placement.value?.range;
    const [from, to] = [this.from, this.to].map((end) => this.inDeckUnit(end.value));
    const isLimited = whole && (from !== undefined || to !== undefined);
    return {
      part: this.partId.value,
      axis: this.axis.value,
      range: isLimited ? [from ?? whole[0], to ?? whole[1]] : undefined,
      sections: this.sections.value || undefined,
      controlPoints: this.controlPoints.value || undefined,
      degree: this.degree.value,
      tolerance: this.inDeckUnit(this.tolerance.value),
    };
  }

  private async place(): Promise<void> {
    const { editor } = this;
    if (editor.tool.value !== this || !this.hasShape.value) return;
    const [stamp, options] = [this.stamp.value, this.options()];
    const placement = await editor.ask((session) => session.surface.place(options));
    if (placement && stamp === this.stamp.value) this.placement.value = placement;
  }

  private async runFit(): Promise<void> {
    const { editor } = this;
    if (this.fitting.value) return;
    if (!this.hasShape.value) return editor.showMessage('Click the part to fit first.', 'warning');
    const [stamp, part, options] = [this.stamp.value, this.partId.value, this.options()];
    const opened = editor.opened.value;
    editor.message.value = undefined;
    this.fitting.value = true;
    const result = await editor.ask(({ surface }) =>
      editor.jobs.run({ task: 'Fitting', stop: () => surface.stop() }, (report) =>
        surface.fit(options, report),
      ),
    );
    this.fitting.value = false;
    if (result && editor.opened.value === opened) this.fit.value = { ...result, part, stamp };
  }

  private strokes(): Strokes | undefined {
    if (this.editor.tool.value !== this) return undefined;
    const strokes = new Strokes();
    const [fit, placement, stale] = [this.fit.value, this.placement.value, this.stale.value];
    if (placement && (!fit || stale)) strokes.lines(placement.frames, PENS.planes);
    if (!fit) return strokes;
    const opacity = stale ? STALE_OPACITY : 1;
    for (const layer of ['isoLines', 'contours', 'net'] as const) {
      const isEdge = layer === 'contours' && fit.summary.method === 'faces';
      const pen = { ...PENS[layer], opacity, ...(isEdge && { width: EDGE_WIDTH }) };
      if (this.shows[layer].value) strokes.lines(fit.sketch[layer], pen);
    }
    if (stale || !this.shows.distances.value) return strokes;
    const { points, distances } = fit.sketch;
    const bandsPerUnit = (COLOUR_MAP.length * this.editor.millimetres.value) / this.scaleTop.value;
    distances.forEach((distance, k) => {
      const band = Math.min(Math.floor(distance * bandsPerUnit), COLOUR_MAP.length - 1);
      strokes.dots(points.subarray(3 * k, 3 * k + 3), { colour: COLOUR_MAP[band], width: 6 });
    });
    return strokes;
  }
}
