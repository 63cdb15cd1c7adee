import { computed, signal } from '@preact/signals-core';
import type { Solid } from '../../../solid/index.ts';

/** A solid is small and never changed in place, so each step holds all of it. */
export interface SolidState {
  /** The step that led here. */
  label: string;
  solid: Solid;
}

export interface SolidWork {
  fileName: string;
  /** The first is the solid as it was opened. */
  states: SolidState[];
  /** The index of the present one. */
  done: number;
  /** The one that is in a file. */
  saved: SolidState | undefined;
}

export function workOn(solid: Solid, fileName: string): SolidWork {
  const opened = { label: 'As opened', solid };
  return { fileName, states: [opened], done: 0, saved: opened };
}

/** The open solid, with its undo history. */
export class SolidHistory {
  readonly work = signal<SolidWork | undefined>(undefined);
  readonly state = computed(() => this.work.value?.states[this.work.value.done]);
  readonly solid = computed(() => this.state.value?.solid);
  readonly unsaved = computed(() => this.state.value !== this.work.value?.saved);

  /** With `extendsLast`, as for a slider, it replaces a last step of the same label. */
  add(state: SolidState, extendsLast = false): void {
    const work = this.work.value;
    if (!work) return;
    const last = work.states[work.done];
    const replaces = extendsLast && last.label === state.label && last !== work.saved;
    const done = replaces ? work.done : work.done + 1;
    this.work.value = { ...work, states: [...work.states.slice(0, done), state], done };
  }

  goTo(done: number): void {
    const work = this.work.value;
    if (work?.states[done]) this.work.value = { ...work, done };
  }

  noteSaved(): void {
    const work = this.work.value;
    if (work) this.work.value = { ...work, saved: this.state.value };
  }
}
