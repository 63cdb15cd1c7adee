import { computed, signal } from '@preact/signals-core';
import type { PartInfo } from '../../femesh/deck/deck-info.ts';
import { lightened, partColour } from '../drawing/colours.ts';
import { SEE_THROUGH, type PartLook } from '../drawing/model-drawing.ts';
import type { OpenedDeck } from '../worker/session.ts';

export interface PartState extends PartInfo {
  /** The index that drawing and picking use. */
  index: number;
  colour: string;
  hidden: boolean;
  seeThrough: boolean;
  locked: boolean;
  selected: boolean;
}

export const partLabel = ({ id, name }: PartInfo): string =>
  name ? `${id} ${name}` : `Part ${id}`;

/** The display state, lock and selection of each part. */
export class PartStates {
  /** By index. */
  readonly all = signal<PartState[]>([]);
  readonly selectedIds = computed(() => this.idsOf(({ selected }) => selected));
  readonly lockedIds = computed(() => this.idsOf(({ locked }) => locked));
  readonly hiddenIds = computed(() => new Set(this.idsOf(({ hidden }) => hidden)));
  readonly highlightsSelected = signal(false);
  readonly looks = computed((): PartLook[] =>
    this.all.value.map(({ colour, hidden, seeThrough, selected }) => ({
      colour: selected && this.highlightsSelected.value ? lightened(colour) : colour,
      opacity: hidden ? 0 : seeThrough ? SEE_THROUGH : 1,
    })),
  );
  /** Masks of the opaque parts, and of those seen through. */
  readonly layers = computed(() =>
    [1, SEE_THROUGH].map((wanted) =>
      Uint8Array.from(this.looks.value, ({ opacity }) => +(opacity === wanted)),
    ),
  );
  /** The mask of both. */
  readonly shown = computed(() => Uint8Array.from(this.all.value, ({ hidden }) => +!hidden));

  reset({ info, partIds }: OpenedDeck): void {
    const byId = new Map(info.parts.map((part, rank) => [part.id, { part, rank }]));
    this.all.value = partIds.flatMap((id, index) => {
      const entry = byId.get(id);
      const flags = { hidden: false, seeThrough: false, locked: false, selected: false };
      return entry ? { ...entry.part, index, colour: partColour(entry.rank), ...flags } : [];
    });
  }

  change(how: (part: PartState) => Partial<PartState> | false): void {
    this.all.value = this.all.value.map((part) => ({ ...part, ...how(part) }));
  }

  set(index: number, changes: Partial<PartState>): void {
    this.change((part) => part.index === index && changes);
  }

  /** Selects one part alone or none; with `toggle`, adds it to the selection or takes it out. */
  select(index: number | undefined, toggle = false): void {
    this.change((part) => ({
      selected: toggle ? part.selected !== (part.index === index) : part.index === index,
    }));
  }

  /** Shows only these parts; with none, all. */
  isolate(ids: readonly number[]): void {
    const shown = new Set(ids);
    this.change(({ id }) => ({ hidden: shown.size > 0 && !shown.has(id) }));
  }

  setHidden(ids: readonly number[], hidden: boolean): void {
    const chosen = new Set(ids);
    this.change(({ id }) => chosen.has(id) && { hidden });
  }

  private idsOf(test: (part: PartState) => boolean): number[] {
    return this.all.value.filter(test).map(({ id }) => id);
  }
}
