import { signal } from '@preact/signals-core';
import type { FaultInfo } from '../../../contact/check-result.ts';
import type { WeldGapInfo } from '../../../contact/weld-gaps.ts';
import type { Progress } from '../../../feedback/task.ts';
import type { LeftFault } from '../../../hammer/repairs.ts';
import type { FixResult } from '../../../hammer/workbench.ts';
import type { FixOptions } from '../../../repair/fix-options.ts';
import type { RemoteSession } from '../../worker/session.ts';
import type { Edited } from '../../worker/workspace.ts';
import type { Call } from '../connection.ts';
import type { EditorCore, Message } from '../editor-core.ts';
import { repairSummary } from './repair-summary.ts';
import type { FaultSettings } from './settings.ts';

/** A group that has not changed has the same key. */
const keyOf = ({ contact, parts, at }: Pick<FaultInfo, 'contact' | 'parts' | 'at'>): string =>
  [contact, ...parts, ...at].join();

/** Runs repairs, one at a time, and keeps the reasons for what they left. */
export class FaultRepair {
  readonly busy = signal(false);
  /** Set anew each time that a repair of faults has run to its end. */
  readonly finished = signal<{ isSingle: boolean; hasMoved: boolean } | undefined>(undefined);
  private readonly left = signal(new Map<string, LeftFault>());
  private readonly editor: EditorCore;
  private readonly settings: FaultSettings;

  constructor(editor: EditorCore, settings: FaultSettings) {
    this.editor = editor;
    this.settings = settings;
    editor.onChange([editor.opened], () => (this.left.value = new Map()));
  }

  whyLeft(fault: FaultInfo): LeftFault | undefined {
    return this.left.value.get(keyOf(fault));
  }

  reasonFor(fault: FaultInfo): string | undefined {
    return this.whyLeft(fault)?.reason;
  }

  noteLeft(faults: readonly LeftFault[]): void {
    const added = faults.map((fault) => [keyOf(fault), fault] as const);
    this.left.value = new Map([...this.left.peek(), ...added]);
  }

  repairAll(): Promise<void> {
    return this.run({});
  }

  repairAt({ at }: Pick<FaultInfo, 'at'>, otherSide = false): Promise<void> {
    return this.run({ at, flip: otherSide !== this.settings.flip.value });
  }

  closeGap({ at }: WeldGapInfo): Promise<void> {
    return this.run({ at, closeGaps: true });
  }

  /** Runs a fix that Esc ends through `stopWork`. Gives nothing if it failed or was stopped. */
  async runJob<Result extends FixResult>(
    stopWork: Call<void>,
    work: (session: RemoteSession, report: Progress) => Promise<Edited<Result>>,
    summaryOf: (result: Result) => Message,
  ): Promise<Result | undefined> {
    const { editor } = this;
    if (this.busy.value) return undefined;
    this.busy.value = true;
    const job = { stopped: false };
    const outcome = await editor.edit((session) => {
      const stop = (): Promise<void> => {
        job.stopped = true;
        return stopWork(session);
      };
      return editor.jobs.run({ task: 'Repairing', stop }, (report) => work(session, report));
    });
    this.busy.value = false;
    if (!outcome) {
      if (job.stopped) editor.showMessage('The repair was stopped. Nothing has changed.');
      return undefined;
    }
    const { result } = outcome;
    const { text, tone } = summaryOf(result);
    if (job.stopped && result.movedNodes > 0)
      editor.showMessage(`The repair had already finished; Undo takes it back. ${text}`, 'warning');
    else editor.showMessage(text, tone);
    this.noteLeft(result.unresolved);
    return result;
  }

  private async run(options: FixOptions): Promise<void> {
    const { editor } = this;
    if (this.busy.value) return;
    const all = { ...this.settings.fix.value, ...options };
    if (all.giveWay?.length === 0)
      return editor.showMessage('Select the parts that should give way first.', 'warning');
    const result = await this.runJob(
      ({ faults }) => faults.stop(),
      ({ faults }, report) => faults.fix(all, report),
      (done) => repairSummary(done, editor.lengthText(done.largestMove)),
    );
    if (result && !options.closeGaps)
      this.finished.value = { isSingle: !!options.at, hasMoved: result.movedNodes > 0 };
  }
}
