import { computed, signal, type ReadonlySignal } from '@preact/signals';
import type { RepairKey } from '../../../hammer/fixes.ts';
import type { LeftFault } from '../../../hammer/repairs.ts';
import type { Editor } from '../../editor/editor.ts';
import type { ShownFault } from '../../worker/feed/fault-feed.ts';
import type { ListedRepair } from '../../worker/feed/review-feed.ts';

/** A fault that is there now, and that a repair has left. */
export interface LeftLine {
  fault: ShownFault;
  why: LeftFault;
}

export const keyOf = ({ serial, id }: RepairKey): string => `${serial}.${id}`;

/** It takes a larger move than a repair should make. */
export const isClash = ({ why }: LeftLine): boolean => why.code === 'too-deep';

/** What the repairs of the history did, and what they left. It follows the history by itself. */
export class RepairRecord {
  /** The largest move first. */
  readonly repairs = signal<ListedRepair[]>([]);
  /** Clashes of the design first, and then the deepest. */
  readonly left: ReadonlySignal<LeftLine[]>;
  /** How many fixes come from a journal that does not list their repairs. */
  readonly unlisted = signal(0);

  constructor(editor: Editor) {
    const { list, repair } = editor.faults;
    this.left = computed(() =>
      (list.value ?? [])
        .flatMap((fault) => {
          const why = repair.whyLeft(fault);
          return why ? { fault, why } : [];
        })
        .sort((p, q) => +isClash(q) - +isClash(p) || q.fault.depth - p.fault.depth),
    );
    const update: Editor['afterEdit'][number] = async ({ review }) => {
      const told = await review.list();
      if (!told) return;
      this.repairs.value = told.repairs;
      this.unlisted.value = told.unlisted;
      repair.noteLeft(told.left);
    };
    editor.afterEdit.push(update);
    editor.onChange([editor.opened], () => {
      this.repairs.value = [];
      this.unlisted.value = 0;
      // Work that is restored opens with its history.
      if (editor.state.value !== 0) void editor.ask(async (session) => update(session));
    });
  }
}
