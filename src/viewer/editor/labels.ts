import { computed, signal } from '@preact/signals-core';
import type { Vec3 } from '../../geometry/vector.ts';

export interface Label {
  /** In the deck's coordinates, as strokes are. */
  at: Vec3;
  text: string;
  /** For styling: the label's `data-kind`. */
  kind?: string;
}

/** Texts that stand at points of the model. Each owner keeps its own up to date after an edit. */
export class Labels {
  private readonly byOwner = signal<ReadonlyMap<string, Label[]>>(new Map());
  readonly all = computed(() => [...this.byOwner.value.values()].flat());

  /** Shows these labels in place of those that the owner had. */
  set(owner: string, labels: Label[]): void {
    const byOwner = this.byOwner.peek();
    if (labels.length === 0 && !byOwner.get(owner)?.length) return;
    this.byOwner.value = new Map(byOwner).set(owner, labels);
  }

  clear(): void {
    this.byOwner.value = new Map();
  }
}
