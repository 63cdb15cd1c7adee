import { batch, signal, type ReadonlySignal } from '@preact/signals-core';
import type { ContactResult } from '../../../contact/contact-results.ts';
import type { WeldGapInfo } from '../../../contact/weld-gaps.ts';
import { counted } from '../../../feedback/number-text.ts';
import { boxesOverlap } from '../../../geometry/box.ts';
import type { FaultDelta, FaultSummary, ShownFault } from '../../worker/feed/fault-feed.ts';
import { coalesced } from '../coalesced.ts';
import type { Command } from '../commands.ts';
import type { Cursor } from '../cursor.ts';
import type { EditorCore } from '../editor-core.ts';
import type { Locks } from '../locks.ts';
import { FaultCheck } from './check.ts';
import { earlierFaults } from './earlier-faults.ts';
import { faultMarks } from './marks.ts';
import { FaultRepair } from './repair.ts';
import { FaultSettings } from './settings.ts';

/** Lets a new model be drawn before the worker turns to its first check. */
const FIRST_CHECK_MILLISECONDS = 50;
/** Weld gaps take a search of the whole model, so they wait for a pause in the work. */
const IDLE_MILLISECONDS = 700;
/** A search that holds up the worker for longer is repeated only after a repair or a change of settings. */
const SLOW_SEARCH_MILLISECONDS = 100;
const NOT_CHECKED = 'The check was stopped. Press C to run it.';

const isSamePlace = (a: ShownFault, b: ShownFault): boolean =>
  a.contactIndex === b.contactIndex &&
  a.parts.join() === b.parts.join() &&
  boxesOverlap(a.box, b.box);

/** The model's faults: kept up to date, drawn and repaired. */
export class Faults {
  /** While false, nothing is checked until a repair asks for it, and nothing is marked. */
  readonly live = signal(true);
  /** By contact, and the worst first. Absent until the first check is done. */
  readonly list = signal<ShownFault[] | undefined>(undefined);
  /** It comes and goes with the list. */
  readonly summary = signal<FaultSummary | undefined>(undefined);
  /** Of parts whose thickness dwarfs their elements, under the rule. */
  readonly thicknessWarnings = signal<string[]>([]);
  readonly weldGaps = signal<WeldGapInfo[]>([]);
  /** By their place in the deck's list. They are searched along with the weld gaps. */
  readonly ties = signal(new Map<number, ContactResult>());
  /** The model has changed since they were found, and the search waits to be asked for. */
  readonly weldGapsAreStale = signal(false);
  /** The one that the user has chosen. */
  readonly current = signal<ShownFault | undefined>(undefined);
  readonly earlier: ReturnType<typeof earlierFaults>;
  readonly settings: FaultSettings;
  readonly repair: FaultRepair;
  readonly check: FaultCheck;
  readonly commands = {
    check: {
      label: 'Check the model and its weld gaps',
      keys: ['C'],
      run: () => this.checkNow(),
    },
    repair: {
      label: 'Repair the fault under the cursor',
      keys: ['R'],
      run: () => void this.repairAt(false),
    },
    repairOtherSide: {
      label: 'Repair it toward the other side',
      keys: ['Shift+R'],
      run: () => void this.repairAt(true),
    },
  } satisfies Record<string, Command>;
  /** Brings the list up to date. It follows edits and settings by itself. */
  readonly refresh = coalesced(() => this.update());

  private readonly editor: EditorCore;
  private readonly cursor: Cursor;
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** What the worker has told so far. It outlasts `forget`, as the next delta builds on it. */
  private told: { list: ShownFault[]; summary?: FaultSummary } = { list: [] };
  /** The groups that came with the last change. */
  private changed = new Set<ShownFault>();
  /** The next change is followed by a search for weld gaps. */
  private searchIsDue = true;

  constructor(
    editor: EditorCore,
    cursor: Cursor,
    locks: Locks,
    earlierShape: ReadonlySignal<unknown>,
  ) {
    this.editor = editor;
    this.cursor = cursor;
    this.settings = new FaultSettings(editor, locks);
    this.repair = new FaultRepair(editor, this.settings);
    this.check = new FaultCheck(editor);
    this.earlier = earlierFaults(editor, this.settings, earlierShape, this.list);
    const { opened } = editor;
    const { refresh } = this;
    editor.onChange([opened], () => this.settings.beginDeck());
    editor.onChange([opened], () => (this.thicknessWarnings.value = []));
    editor.onChange([opened, this.settings.rule], () => this.reset());
    editor.onChange([this.settings.check, this.repair.busy], () => (this.searchIsDue = true));
    editor.onChange(
      [opened, editor.state, this.settings.check, this.check.stopped, this.live],
      () => {
        clearTimeout(this.timer);
        if (this.list.value) refresh();
        else if (opened.value) this.timer = setTimeout(refresh, FIRST_CHECK_MILLISECONDS);
      },
    );
    editor.watch(() => this.draw(earlierShape.value !== undefined));
    editor.signal.addEventListener('abort', () => clearTimeout(this.timer));
  }

  private async repairAt(otherSide: boolean): Promise<void> {
    const { editor } = this;
    if (this.repair.busy.value) return;
    if (editor.deck.value?.showsSolid)
      return editor.showMessage('A solid is not checked for faults, so there is none to repair.');
    if (this.check.stopped.value) return editor.showMessage(NOT_CHECKED, 'warning');
    const pickRay = this.cursor.pickRay();
    const picked =
      pickRay &&
      (await editor.ask(({ faults }) => faults.pick(pickRay, this.settings.check.value)));
    const at = picked ?? this.current.value?.at;
    if (at) await this.repair.repairAt({ at }, otherSide);
    else if (this.list.value?.length === 0) editor.showMessage('There is no fault to repair.');
    else editor.showMessage('Point at the fault to repair first.', 'warning');
  }

  private reset(): void {
    this.check.stopped.value = false;
    this.forget();
  }

  private forget(): void {
    batch(() => {
      this.list.value = this.summary.value = this.current.value = undefined;
      this.weldGaps.value = [];
      this.ties.value = new Map();
      this.weldGapsAreStale.value = false;
    });
    this.searchIsDue = true;
  }

  private checkNow(): void {
    if (this.check.stopped.value) this.check.stopped.value = false;
    else if (this.list.value) void this.searchWeldGaps().then(() => this.showCounts());
  }

  private async update(): Promise<void> {
    const { editor, settings } = this;
    if (this.check.stopped.value || !this.live.value) return;
    await editor.ask(async (session) => {
      const [options, rule] = [settings.check.value, settings.rule.value];
      if (await this.check.ensure(session, options)) {
        this.noteDelta(await session.faults.delta(options));
        // The faults of one rule must not be listed under the name of another.
        return rule === settings.rule.value ? this.showTold() : undefined;
      }
      this.forget();
      editor.showMessage(NOT_CHECKED);
    });
    if (!this.list.value || editor.signal.aborted) return;
    clearTimeout(this.timer);
    if (this.searchIsDue)
      this.timer = setTimeout(() => void this.searchWeldGaps(), IDLE_MILLISECONDS);
    else this.weldGapsAreStale.value = true;
  }

  private async searchWeldGaps(): Promise<void> {
    clearTimeout(this.timer);
    await this.editor.ask(async ({ faults }) => {
      if (!this.list.value) return;
      const { check, rule } = this.settings;
      const searched = rule.value;
      const { gaps, ties, milliseconds } = await faults.weldGaps(check.value);
      if (searched !== rule.value) return;
      this.ties.value = ties;
      this.searchIsDue = milliseconds < SLOW_SEARCH_MILLISECONDS || this.repair.busy.value;
      this.weldGaps.value = gaps;
      this.weldGapsAreStale.value = false;
    });
  }

  private showCounts(): void {
    const [places, gaps] = [this.list.value?.length ?? 0, this.weldGaps.value.length];
    const rest = this.summary.value?.unchecked.length ? ' Not everything was checked.' : '';
    this.editor.showMessage(
      `Checked: ${counted(places, 'fault')} and ${counted(gaps, 'weld gap')}.${rest}`,
    );
  }

  private noteDelta({ order, added, summary, thicknessWarnings }: FaultDelta): void {
    if (thicknessWarnings) this.thicknessWarnings.value = thicknessWarnings;
    // Most hits change no fault, and then neither the list nor its marks are made again.
    if (!summary) return;
    this.changed = new Set(added);
    const known = new Map([...this.told.list, ...added].map((each) => [each.serial, each]));
    this.told = { list: order.flatMap((serial) => known.get(serial) ?? []), summary };
  }

  private showTold(): void {
    const { list, summary } = this.told;
    const old = new Set(this.current.value && this.list.value);
    const was = this.current.value;
    // A hit replaces the groups that it touches; the group that replaces the current one becomes current.
    const current =
      was && list.includes(was)
        ? was
        : list.find((fault) => was && !old.has(fault) && isSamePlace(fault, was));
    batch(() => {
      this.list.value = list;
      this.summary.value = summary;
      this.current.value = current;
    });
  }

  private draw(isEarlier: boolean): void {
    // Those before and behind a cut would all be drawn onto it. It has marks of its own.
    if (this.editor.display.sectionPlane.value) return this.editor.stage.show('faults', undefined);
    const hidden = this.editor.parts.hiddenIds.value;
    const shows = ({ parts }: { parts: number[] }): boolean => !parts.some((id) => hidden.has(id));
    const faults = isEarlier ? this.earlier.value : this.list.value;
    const marks = faultMarks(
      Array.isArray(faults) ? faults.filter(shows) : [],
      isEarlier ? [] : this.weldGaps.value.filter(shows),
      this.current.value,
      this.changed,
    );
    this.editor.stage.show('faults', marks);
  }
}
