import { batch, computed, signal } from '@preact/signals';
import { counted, whole } from '../../feedback/number-text.ts';
import type { Editor } from '../editor/editor.ts';
import type { ShownFault } from '../worker/feed/fault-feed.ts';
import { passes, type FaultFilter } from '../worker/feed/fault-filter.ts';

const byDepth = (a: ShownFault, b: ShownFault): number => b.depth - a.depth;

/** The sort is stable, so `contact` keeps the order of the check. */
const ORDERS = {
  contact: () => 0,
  depth: byDepth,
  part: (a, b) => a.parts[0] - b.parts[0] || a.parts[1] - b.parts[1] || byDepth(a, b),
} satisfies Record<string, typeof byDepth>;

/** Which faults the list shows, and in which order. The check and "Repair all" take in every one. */
export class FaultListing {
  readonly contactIndex = signal<number | undefined>(undefined);
  readonly partId = signal<number | undefined>(undefined);
  /** In millimetres; NaN for any depth. */
  readonly minDepth = signal(NaN);
  readonly order = signal<keyof typeof ORDERS>('contact');
  /** Absent while nothing narrows the list. */
  readonly filter = computed((): FaultFilter | undefined => {
    const filter = {
      contactIndex: this.contactIndex.value,
      partId: this.partId.value,
      minDepth: this.minDepth.value / this.editor.millimetres.value || undefined,
    };
    return Object.values(filter).some((value) => value !== undefined) ? filter : undefined;
  });
  readonly faults = computed(() => {
    const filter = this.filter.value ?? {};
    const all = this.editor.faults.list.value ?? [];
    return all.filter((fault) => passes(filter, fault)).sort(ORDERS[this.order.value]);
  });
  readonly weldGaps = computed(() => {
    const filter = this.filter.value ?? {};
    const all = this.editor.faults.weldGaps.value;
    return all.filter(({ parts, gap }) => passes(filter, { parts, depth: gap }));
  });
  /** Such as "3 of 42 places". */
  readonly countText = computed(() => {
    const all = counted(this.editor.faults.list.value?.length ?? 0, 'place');
    return this.filter.value ? `${whole(this.faults.value.length)} of ${all}` : all;
  });
  private readonly editor: Editor;

  constructor(editor: Editor) {
    this.editor = editor;
    editor.onChange([editor.opened], () => this.clear());
    editor.onChange([editor.faults.settings.rule], () => (this.contactIndex.value = undefined));
  }

  clear(): void {
    batch(() => {
      this.contactIndex.value = this.partId.value = undefined;
      this.minDepth.value = NaN;
    });
  }

  /** The filter in words. */
  describe(): string {
    const { contactIndex, partId, minDepth } = this.filter.value ?? {};
    const contact = this.editor.deck.value?.info.contacts[contactIndex ?? -1];
    const terms = [
      contact && `contact ${contact.id}`,
      partId !== undefined && `part ${partId}`,
      minDepth && `at least ${this.editor.lengthText(minDepth)} deep`,
    ];
    return terms.filter(Boolean).join(', ');
  }
}
