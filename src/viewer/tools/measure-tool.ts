import { signal } from '@preact/signals-core';
import { NO_PART } from '../../femesh/model.ts';
import { add, scale, type Vec3 } from '../../geometry/vector.ts';
import { OVERLAY_COLOURS } from '../drawing/colours.ts';
import { Strokes } from '../drawing/strokes.ts';
import { coalesced } from '../editor/coalesced.ts';
import type { Command } from '../editor/commands.ts';
import type { Editor } from '../editor/editor.ts';
import { partLabel } from '../editor/part-states.ts';
import type { Tool } from '../editor/tool.ts';
import type { Probe } from '../worker/picking/probe.ts';
import type { Measured, Reading } from '../worker/services/measure-service.ts';

type Kind = Measured['kind'];

/** One end of a measurement. */
interface End {
  /** As `Measured` takes it. */
  key: number;
  name: string;
  at: Vec3;
}

export interface Measurement extends Measured {
  title: string;
}

const { rim, active } = OVERLAY_COLOURS;

/** Distances and clearances. They stay in the view, and follow every edit. */
export class MeasureTool implements Tool {
  readonly kind = signal<Kind>('nodes');
  /** The end that waits for its second. */
  readonly first = signal<End | undefined>(undefined);
  /** The newest first. */
  readonly measurements = signal<Measurement[]>([]);
  readonly readings = signal(new Map<Measurement, Reading | undefined>());
  readonly commands = {
    layer: {
      label: 'Measure to the next layer under the cursor',
      keys: ['U'],
      run: () => void this.editor.cursor.stepLayer(1),
    },
  } satisfies Record<string, Command>;
  private readonly editor: Editor;

  constructor(editor: Editor) {
    this.editor = editor;
    editor.onChange([editor.opened], () => (this.measurements.value = []));
    editor.onChange([editor.opened, editor.tool, this.kind], () => {
      this.first.value = undefined;
      this.draw(undefined);
    });
    editor.onChange(
      [this.measurements, editor.state, editor.earlierShape],
      coalesced(() => this.read()),
    );
    editor.watch(() => this.drawReadings());
  }

  hover(probe: Probe | undefined): Promise<void> {
    this.draw(probe && this.endAt(probe));
    return Promise.resolve();
  }

  click(probe: Probe | undefined): boolean {
    const [first, end] = [this.first.peek(), probe && this.endAt(probe)];
    if (!end) return true;
    if (!first) this.first.value = end;
    else if (first.name === end.name) this.editor.showMessage('Click another one.', 'warning');
    else this.add(this.kind.peek(), first, end);
    this.draw(undefined);
    return true;
  }

  /** Between the two selected parts. */
  measureSelected(): void {
    const ends = this.editor.parts.all.peek().filter(({ selected }) => selected);
    const [a, b] = ends.map((part) => ({ key: part.index, name: partLabel(part) }));
    if (ends.length === 2) this.add('parts', a, b);
  }

  /** To a micrometre: the three digits of other lengths are too few across a car. */
  millimetresText(length: number): string {
    return String(Number((length * this.editor.millimetres.value).toFixed(3)));
  }

  remove(measurement: Measurement): void {
    this.measurements.value = this.measurements.value.filter((each) => each !== measurement);
  }

  cancel(): boolean {
    if (this.first.peek()) this.first.value = undefined;
    else this.editor.toggleTool(this);
    this.draw(undefined);
    return true;
  }

  private add(kind: Kind, ...[a, b]: Omit<End, 'at'>[]): void {
    const measurement: Measurement = {
      kind,
      between: [a.key, b.key],
      title: `${a.name} to ${b.name}`,
    };
    this.measurements.value = [measurement, ...this.measurements.value];
    this.first.value = this.editor.message.value = undefined;
  }

  private endAt({ part, face, point, nodeId, nodePoint, elementId }: Probe): End | undefined {
    const kind = this.kind.peek();
    if (kind === 'parts') {
      const name = part === NO_PART ? undefined : partLabel(this.editor.parts.all.peek()[part]);
      return name === undefined ? undefined : { key: part, name, at: point };
    }
    if (kind === 'nodes' || !this.first.peek())
      return { key: nodeId, name: `node ${nodeId}`, at: nodePoint };
    return face === undefined ? undefined : { key: face, name: `element ${elementId}`, at: point };
  }

  private async read(): Promise<void> {
    const list = this.measurements.peek();
    const readings =
      list.length > 0
        ? await this.editor.ask(({ measure }) =>
            measure.read(list, !!this.editor.earlierShape.peek()),
          )
        : [];
    this.readings.value = new Map(list.map((each, k) => [each, readings?.[k]]));
  }

  /** The end that has been picked, and the one that a click would pick. */
  private draw(hovered: End | undefined): void {
    const ends = [this.first.peek(), hovered].flatMap((end) => end ?? []);
    const points = ends.flatMap(({ at }) => at);
    const strokes = new Strokes({ onTop: true });
    strokes.dots(points, { colour: rim, width: 11 }).dots(points, { colour: active, width: 7 });
    this.editor.stage.show('measure-ends', strokes);
    this.editor.labels.set(
      'measure-ends',
      ends.map(({ at, name }) => ({ at, text: name })),
    );
  }

  private drawReadings(): void {
    const { editor } = this;
    const readings = [...this.readings.value.values()].flatMap((reading) => reading ?? []);
    const points = readings.flatMap(({ ends }) => ends.flat());
    const strokes = new Strokes({ onTop: true });
    strokes.lines(points, { colour: rim, width: 4 }).dots(points, { colour: rim, width: 9 });
    strokes.lines(points, { colour: active, width: 2 }).dots(points, { colour: active, width: 6 });
    editor.stage.show('measures', strokes);
    const textOf = ({ distance, net, meeting }: Reading): string =>
      meeting ??
      (net === undefined
        ? `${this.millimetresText(distance)} mm`
        : `${this.millimetresText(net)} mm net`);
    editor.labels.set(
      'measures',
      readings.map((reading) => ({ at: scale(add(...reading.ends), 0.5), text: textOf(reading) })),
    );
  }
}
