import { batch, signal } from '@preact/signals';
import { counted } from '../../feedback/number-text.ts';
import { boxAround, centreOf, diagonalOf, expanded, type Box } from '../../geometry/box.ts';
import type { Vec3 } from '../../geometry/vector.ts';
import { OVERLAY_COLOURS } from '../drawing/colours.ts';
import { Strokes } from '../drawing/strokes.ts';
import { coalesced } from '../editor/coalesced.ts';
import type { Command } from '../editor/commands.ts';
import type { Editor } from '../editor/editor.ts';
import type { Views } from '../editor/views.ts';
import { MAX_PLACES, type Found, type Place } from '../worker/finding/places.ts';
import type { SectionNavigator } from './section-navigator.ts';

const MARGIN_IN_ELEMENTS = 5;
/** A line of sight starts this many elements out, so that it misses the sheet that it starts on. */
const START_IN_ELEMENTS = 0.01;

/** Goes to the nodes, elements and parts that a text names, and labels them. */
export class GoTo {
  /** Counts the requests for the field, each of which gives it the focus; 0 while it is closed. */
  readonly requests = signal(0);
  readonly found = signal<Found | undefined>(undefined);
  readonly labelled = signal<Place[]>([]);
  readonly commands = {
    goTo: {
      label: 'Go to a node, an element or a part by its id',
      keys: ['G'],
      run: () => void (this.editor.deck.value && this.requests.value++),
    },
  } satisfies Record<string, Command>;
  private readonly editor: Editor;
  private readonly views: Views;
  private readonly section: SectionNavigator;
  /** The indices of the parts that the last visit made see-through, as they stood before it. */
  private covering = new Set<number>();

  constructor(editor: Editor, views: Views, section: SectionNavigator) {
    this.editor = editor;
    this.views = views;
    this.section = section;
    editor.onChange([editor.opened], () => {
      this.covering.clear();
      this.labelled.value = [];
      this.close();
    });
    editor.cancellers.push(() => {
      const wasOpen = this.requests.value > 0;
      this.close();
      return wasOpen;
    });
    editor.onChange(
      [this.labelled, editor.state, editor.parts.hiddenIds],
      coalesced(() => this.draw()),
    );
  }

  close(): void {
    this.requests.value = 0;
    this.found.value = undefined;
  }

  /** An id that may mean several things leads to the first; the others are offered. */
  async search(text: string): Promise<void> {
    const found = await this.editor.ask(({ find }) => find.places(text));
    this.found.value = found;
    if (found?.places.length) await this.visit(found.places.map(([first]) => first));
  }

  async visit(places: Place[]): Promise<void> {
    const { editor, views } = this;
    const titles = new Set(places.map(({ title }) => title));
    const partIds = new Set(places.flatMap((place) => place.partIds));
    batch(() => {
      this.uncover();
      editor.parts.change(({ id }) => partIds.has(id) && { hidden: false });
      const others = this.labelled.value.filter(({ title }) => !titles.has(title));
      this.labelled.value = [...others, ...places].slice(-MAX_PLACES);
    });
    // What the pointer rested on is about to leave the view.
    editor.cursor.moveTo(undefined);
    editor.cursor.unmark();
    if (this.section.plane) {
      if (places.length === 1 && !places[0].isPart) return this.cutThrough(places[0]);
      // It would cut away some of what was asked for, and dim the rest.
      this.section.close();
    }
    const size = editor.deck.value?.elementSize ?? 0;
    const view = await editor.ask(async ({ find, faults }) => {
      const points = await find.points(places.map(({ nodes }) => nodes));
      const middles = points.map((each) => centreOf(boxAround(each)));
      const [opaque] = editor.parts.layers.value;
      const { back } = views.orbit.pose.value;
      const direction = await faults.bestViewDirection(
        Float64Array.from(middles.flat()),
        opaque,
        back,
      );
      const near = START_IN_ELEMENTS * size;
      const rays = middles.map((origin) => ({ origin, direction, near, far: Infinity }));
      return { middles, direction, covering: await find.partsMet(rays, opaque) };
    });
    if (!view) return;
    this.seeThrough(view.covering, partIds);
    views.flyTo(this.frameOf(places, view.middles), view.direction);
  }

  clearLabels(): void {
    this.uncover();
    this.labelled.value = [];
  }

  private async cutThrough({ nodes }: Place): Promise<void> {
    const points = await this.editor.ask(({ find }) => find.points([nodes]));
    if (points) await this.section.cutAt(centreOf(boxAround(points[0])), { onFault: false });
  }

  private frameOf(places: Place[], middles: Vec3[]): Box {
    const { deck, display } = this.editor;
    const corners = places.flatMap(({ box }) => [...box.min, ...box.max]);
    // A model without faces has no element size.
    const size = deck.value?.elementSize || diagonalOf(display.bounds.value) / 100;
    return expanded(boxAround([...corners, ...middles.flat()]), MARGIN_IN_ELEMENTS * size);
  }

  private seeThrough(indices: number[], exceptIds: Set<number>): void {
    const { editor } = this;
    const { parts } = editor;
    const covering = parts.all.value.filter(
      ({ id, index }) => indices.includes(index) && !exceptIds.has(id),
    );
    for (const { index } of covering) this.covering.add(index);
    if (covering.length === 0) return;
    parts.change(({ index }) => this.covering.has(index) && { seeThrough: true });
    const count = counted(covering.length, 'part in front is', 'parts in front are');
    editor.showMessage(`${count} see-through until you clear the labels.`);
  }

  private uncover(): void {
    if (this.covering.size === 0) return;
    this.editor.parts.change(({ index }) => this.covering.has(index) && { seeThrough: false });
    this.editor.message.value = undefined;
    this.covering.clear();
  }

  private async draw(): Promise<void> {
    const { editor } = this;
    const hidden = editor.parts.hiddenIds.value;
    const places = this.labelled.value.filter(
      ({ partIds }) => partIds.length === 0 || partIds.some((id) => !hidden.has(id)),
    );
    const lists = [places.flatMap(({ edges }) => edges), ...places.map(({ nodes }) => nodes)];
    const answer = places.length > 0 && (await editor.ask(({ find }) => find.points(lists)));
    const [edges = [], ...corners] = answer || [];
    const labels = corners.map((points, k) => ({
      at: centreOf(boxAround(points)),
      text: places[k].title,
      kind: 'id',
    }));
    const dots = labels.flatMap(({ at }) => at);
    const { rim, plain, active } = OVERLAY_COLOURS;
    const strokes = new Strokes({ onTop: true })
      .lines(edges, { colour: rim, width: 5 })
      .lines(edges, { colour: plain, width: 2.5 })
      .dots(dots, { colour: rim, width: 11 })
      .dots(dots, { colour: active, width: 7 });
    editor.stage.show('go-to', strokes);
    editor.labels.set('go-to', labels);
  }
}
