import { batch, computed, signal, type ReadonlySignal } from '@preact/signals';
import type { PartMovement } from '../../../hammer/movement.ts';
import type { RedoWay } from '../../../hammer/redo-repair.ts';
import type { Strokes } from '../../drawing/strokes.ts';
import { coalesced } from '../../editor/coalesced.ts';
import type { Command } from '../../editor/commands.ts';
import type { Editor } from '../../editor/editor.ts';
import type { DeckMovement, ListedRepair, RepairDetails } from '../../worker/feed/review-feed.ts';
import type { FaultNavigator } from '../fault-navigator.ts';
import { BeforeAfter } from './before-after.ts';
import { watchMovement } from './movement-watch.ts';
import { peakMark } from './peak-mark.ts';
import { keyOf, RepairRecord, type LeftLine } from './repair-record.ts';
import { redoRepair, revertRepair } from './repair-actions.ts';

/** Goes through what the repairs did and left, and takes one back or makes it anew. */
export class Review {
  /** Its tab is in front of the faults'. */
  readonly isOpen = signal(false);
  readonly page = signal<'repairs' | 'parts' | 'files'>('repairs');
  readonly record: RepairRecord;
  readonly before: BeforeAfter;
  readonly movement: ReadonlySignal<DeckMovement | undefined>;
  readonly chosen = computed(() => {
    const key = this.chosenKey.value;
    return key ? this.record.repairs.value.find((repair) => keyOf(repair) === key) : undefined;
  });
  /** Of the chosen repair, once the worker has told them. */
  readonly details = signal<RepairDetails | undefined>(undefined);
  /** The chosen repair is known to have parted sheets that did not cross. */
  readonly hasOneSide = signal(false);
  /** The line of the page of parts that the user has gone to. */
  readonly part = signal<PartMovement | undefined>(undefined);
  /** Counts the flights to a repair or a part, each of which asks for its colours. */
  readonly visits = signal(0);
  readonly commands = {
    next: { label: 'Next line of the review', keys: ['>'], run: () => this.step(1) },
    previous: { label: 'Previous line of the review', keys: ['<'], run: () => this.step(-1) },
    flip: { label: 'Flip between before and after', keys: ['B'], run: () => this.flip() },
    revert: {
      label: 'Revert the chosen repair',
      keys: ['Delete', 'Backspace'],
      run: () => void (this.chosen.value && this.revert(this.chosen.value)),
    },
  } satisfies Record<string, Command>;

  private readonly editor: Editor;
  private readonly navigator: FaultNavigator;
  private readonly chosenKey = signal<string | undefined>(undefined);
  private readonly inspect = coalesced(() => this.fetchDetails());
  /** The camera goes to the chosen repair once its details are known. */
  private wantsFlight = false;

  constructor(editor: Editor, navigator: FaultNavigator) {
    this.editor = editor;
    this.navigator = navigator;
    this.before = new BeforeAfter(editor);
    this.record = new RepairRecord(editor);
    const { repairs, left } = this.record;
    const { current, repair } = editor.faults;
    this.movement = watchMovement(editor, this.isOpen, repairs);
    editor.onChange([editor.opened], () => (this.isOpen.value = false));
    editor.onChange([this.isOpen], () => this.isOpen.value || this.choose(undefined));
    editor.onChange([this.page], () => this.choose(undefined));
    editor.onChange([this.chosenKey], () => (this.details.value = undefined));
    editor.onChange([this.chosen, editor.state], this.inspect);
    // Not on each hit, nor on each new list: it takes a check.
    const standing = computed(() => !this.chosen.value?.reverted && this.chosenKey.value);
    const classify = coalesced(() => this.fetchSides());
    editor.onChange([standing, editor.faults.settings.check], () => {
      this.hasOneSide.value = false;
      classify();
    });
    editor.onChange([repair.finished], () => this.openAfterRepair());
    editor.onChange([repairs], () => {
      if (repairs.value.length === 0) this.isOpen.value = false;
    });
    editor.onChange([navigator.visits], () => {
      this.choose(undefined);
      if (!left.value.some(({ fault }) => fault === current.value)) this.isOpen.value = false;
    });
    editor.cancellers.push(() => this.leave());
    editor.watch(() => editor.stage.show('review', this.marks()));
    editor.watch(() => {
      const chosen = this.chosen.value;
      editor.reviewedPlace.value = chosen && { at: chosen.at, largestMove: chosen.largestMove };
    });
  }

  open(page: Review['page']['value']): void {
    batch(() => {
      this.isOpen.value = true;
      this.page.value = page;
    });
  }

  visit(line: ListedRepair | LeftLine): void {
    this.open('repairs');
    this.editor.message.value = undefined;
    if ('fault' in line) return this.navigator.visit(line.fault);
    this.choose(line);
    this.wantsFlight = true;
    this.inspect();
  }

  visitPart(part: PartMovement): void {
    this.part.value = part;
    this.visits.value++;
    this.navigator.visitPart(part.id);
  }

  async revert(repair: ListedRepair): Promise<void> {
    await revertRepair(this.editor, this.before, repair);
  }

  async redo(repair: ListedRepair, way: RedoWay): Promise<void> {
    const isRedone = await redoRepair(this.editor, this.before, repair, way);
    if (!isRedone || !this.isOpen.value) return;
    this.choose(this.firstOfLastStep());
    this.visits.value++;
  }

  private choose(repair: ListedRepair | undefined): void {
    this.before.show(undefined);
    this.part.value = undefined;
    this.wantsFlight = false;
    if (repair) this.editor.faults.current.value = undefined;
    this.chosenKey.value = repair && keyOf(repair);
  }

  /** While a repair runs, Esc is for stopping it. */
  private leave(): boolean {
    const isAway = this.chosen.value ?? this.part.value ?? this.before.shown.value;
    if (!this.editor.faults.repair.busy.value) this.choose(undefined);
    return isAway !== undefined;
  }

  private flip(): void {
    const { editor, before } = this;
    const chosen = this.chosen.value;
    editor.message.value = undefined;
    if (chosen && !chosen.reverted) before.flip(chosen);
    else if (editor.state.value !== 0) before.flip('opened');
    else editor.showMessage('Nothing has moved yet, so there is no earlier shape.');
  }

  private step(by: 1 | -1): void {
    const [repairs, left] = [this.record.repairs.value, this.record.left.value];
    const lines = [...repairs, ...left];
    if (lines.length === 0) return this.editor.showMessage('There is no repair to review.');
    const current = this.editor.faults.current.value;
    const rank = lines.findIndex((line) =>
      'fault' in line ? this.isOpen.value && line.fault === current : line === this.chosen.value,
    );
    this.visit(lines[(Math.max(rank, by < 0 ? 0 : -1) + by + lines.length) % lines.length]);
  }

  /** The camera stays, so that the user sees the repair happen. */
  private openAfterRepair(): void {
    const finished = this.editor.faults.repair.finished.value;
    if (!finished) return;
    const { isSingle, hasMoved } = finished;
    // The reason for one fault that is left shows where the user is looking already.
    if (isSingle && !hasMoved) return;
    this.open('repairs');
    this.choose(isSingle ? this.firstOfLastStep() : undefined);
  }

  private marks(): Strokes | undefined {
    const [chosen, details] = [this.chosen.value, this.details.value];
    if (!chosen || !details) return undefined;
    return peakMark(details.peak, chosen.reverted || this.before.shown.value !== undefined);
  }

  private firstOfLastStep(): ListedRepair | undefined {
    const state = this.editor.state.value;
    return this.record.repairs.value.find(({ serial, id }) => serial === state && id === 1);
  }

  private async fetchSides(): Promise<void> {
    if (!this.chosen.value) return;
    await this.editor.ask(async (session) => {
      const check = await this.editor.section.checked(session);
      const chosen = this.chosen.value;
      if (!check || !chosen) return;
      const hasOneSide = await session.review.wasPenetration(chosen, check);
      if (keyOf(chosen) === this.chosenKey.value) this.hasOneSide.value = hasOneSide;
    });
  }

  private async fetchDetails(): Promise<void> {
    if (!this.chosen.value) return;
    await this.editor.ask(async ({ review }) => {
      const chosen = this.chosen.value;
      const details = chosen && (await review.details(chosen));
      if (!details || chosen !== this.chosen.value) return;
      this.details.value = details;
      if (!this.wantsFlight) return;
      this.wantsFlight = false;
      this.visits.value++;
      this.navigator.visitRepair(chosen.parts, details.points);
    });
  }
}
