import { batch, computed, signal, type ReadonlySignal } from '@preact/signals';
import type { WeldGapInfo } from '../../contact/weld-gaps.ts';
import { boxAround, expanded } from '../../geometry/box.ts';
import type { Command } from '../editor/commands.ts';
import type { Editor } from '../editor/editor.ts';
import type { Views } from '../editor/views.ts';
import type { ShownFault } from '../worker/feed/fault-feed.ts';
import type { SectionNavigator } from './section-navigator.ts';

const MARGIN_IN_ELEMENTS = 4;

/** Goes from fault to fault, and shows each with its own parts alone, from where it can be seen. */
export class FaultNavigator {
  /** The ids of the parts that were hidden before a visit isolated others. */
  readonly hiddenBefore = signal<Set<number> | undefined>(undefined);
  /** Counts the visits to faults. */
  readonly visits = signal(0);
  /** Without those that only a visit has hidden, unless the user has gone on to hide others. */
  readonly hiddenByUser = computed(() => {
    const hidden = this.editor.parts.hiddenIds.value;
    const [before, byVisit] = [this.hiddenBefore.value, this.hiddenByVisit.value];
    if (!before || [...hidden].some((id) => !byVisit.has(id))) return hidden;
    // One that the user has shown since stays shown.
    return new Set([...before].filter((id) => hidden.has(id) || !byVisit.has(id)));
  });
  readonly commands = {
    next: { label: 'Next fault', keys: ['.'], run: () => this.step(1) },
    previous: { label: 'Previous fault', keys: [','], run: () => this.step(-1) },
  } satisfies Record<string, Command>;
  private readonly editor: Editor;
  private readonly views: Views;
  private readonly section: SectionNavigator;
  /** The faults in the order in which they are listed. */
  private readonly listed: ReadonlySignal<ShownFault[]>;
  private readonly hiddenByVisit = signal(new Set<number>());
  /** Where in the list the current fault is, or was before it went. */
  private rank = 0;

  constructor(
    editor: Editor,
    views: Views,
    listed: ReadonlySignal<ShownFault[]>,
    section: SectionNavigator,
  ) {
    this.section = section;
    // A joint is more than the two parts of its fault.
    section.onOpen = () => this.restore();
    this.editor = editor;
    this.views = views;
    this.listed = listed;
    const { current } = editor.faults;
    editor.onChange([editor.opened], () => {
      this.rank = 0;
      this.hiddenBefore.value = undefined;
    });
    editor.onChange([listed, current], () => {
      const rank = current.value ? listed.value.indexOf(current.value) : -1;
      if (rank >= 0) this.rank = rank;
    });
    editor.onChange([editor.parts.hiddenIds], () => {
      if (editor.parts.hiddenIds.value.size === 0) this.hiddenBefore.value = undefined;
    });
  }

  visit(fault: ShownFault): void {
    this.editor.faults.current.value = fault;
    this.visits.value++;
    if (this.section.plane) return void this.section.cutAt(fault.at);
    void this.show(fault.parts, fault.lines.length > 0 ? fault.lines : fault.spots);
  }

  visitGap({ at, parts }: WeldGapInfo): void {
    this.editor.faults.current.value = undefined;
    if (this.section.plane) return void this.section.cutAt(at, { onFault: false });
    void this.show(parts, Float64Array.from(at));
  }

  /** Of the repair that is chosen in the review. */
  visitRepair(partIds: number[], points: Float64Array): void {
    if (this.section.plane) void this.section.cutAtRepair();
    else void this.show(partIds, points);
  }

  visitPart(id: number): void {
    if (this.section.plane) this.section.close();
    this.isolate([id]);
    this.views.flyTo(this.editor.boundsOf());
  }

  /** Shows the parts that were shown before the first visit. */
  restore(): void {
    const hidden = this.hiddenBefore.value;
    if (hidden) this.editor.parts.change(({ id }) => ({ hidden: hidden.has(id) }));
    this.hiddenBefore.value = undefined;
  }

  /** The fault that was visited is then gone, so the whole model comes back into view. */
  async repairAll(): Promise<void> {
    const { editor, views } = this;
    const before = editor.state.value;
    await editor.faults.repair.repairAll();
    if (editor.state.value === before || !this.hiddenBefore.value) return;
    this.restore();
    views.fit();
  }

  private isolate(partIds: number[]): void {
    const { parts } = this.editor;
    batch(() => {
      this.hiddenBefore.value ??= parts.hiddenIds.value;
      parts.isolate(partIds);
      this.hiddenByVisit.value = parts.hiddenIds.value;
    });
  }

  /** Shows those parts alone, and flies to where the points can be seen. */
  private async show(partIds: number[], points: Float64Array): Promise<void> {
    const { editor, views } = this;
    const { parts, deck, cursor } = editor;
    this.isolate(partIds.filter((id) => deck.value?.partIds.includes(id)));
    cursor.unmark();
    const [opaque] = parts.layers.value;
    const from = await editor.ask(({ faults }) =>
      faults.bestViewDirection(points, opaque, views.orbit.pose.value.back),
    );
    views.flyTo(
      expanded(boxAround(points), MARGIN_IN_ELEMENTS * (deck.value?.elementSize ?? 0)),
      from,
    );
  }

  private step(by: 1 | -1): void {
    const [list, current] = [this.listed.value, this.editor.faults.current.value];
    if (list.length === 0) return;
    // A filter that leaves out the current fault starts anew.
    if (current && !list.includes(current)) return this.visit(list[by > 0 ? 0 : list.length - 1]);
    // If the current fault is gone, the next one already has its rank.
    const rank = Math.min(this.rank, list.length) + (current || by < 0 ? by : 0);
    this.visit(list[(rank + list.length) % list.length]);
  }
}
