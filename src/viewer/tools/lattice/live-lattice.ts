import { batch, computed, signal } from '@preact/signals-core';
import type { LatticeSpec, LatticeView } from '../../../hammer/operations/lattice/lattice.ts';
import type { Editor } from '../../editor/editor.ts';
import type { Gesture } from '../net/net-handles.ts';
import { moved, type Motion, type Net } from '../net/net.ts';
import { CoarseLattice } from './coarse-lattice.ts';

interface Coarse {
  nested: CoarseLattice;
  points: Float64Array;
}

/** The worker's lattice, and the coarse one that may drive it. Requests run one after another. */
export class LiveLattice {
  readonly view = signal<LatticeView | undefined>(undefined);
  readonly coarse = signal<Coarse | undefined>(undefined);
  /** The points that the user handles. */
  readonly net = computed((): Net | undefined => {
    const coarse = this.coarse.value;
    return coarse ? { ...coarse.nested.rest, points: coarse.points } : this.view.value;
  });
  private readonly editor: Editor;
  private queue = Promise.resolve();
  /** The state of the history that `view` belongs to; absent while no lattice is wanted. */
  private state: number | undefined;

  constructor(editor: Editor) {
    this.editor = editor;
    editor.onChange([editor.state], () => this.enqueue(() => this.followHistory()));
  }

  begin(spec: LatticeSpec): void {
    this.enqueue(async () => {
      const view = await this.editor.ask((session) => session.lattice.begin(spec));
      this.state = view && this.editor.state.value;
      this.take(view, undefined);
    });
  }

  drop(): void {
    this.enqueue(() => {
      this.state = undefined;
      this.take(undefined, undefined);
    });
  }

  /** Puts a coarse lattice of that size around a group of the fine lattice's points. */
  nest(group: number[], size: number): void {
    this.enqueue(() => this.take(this.view.value, nestedAround(this.view.value, group, size)));
  }

  unnest(): void {
    this.enqueue(() => this.take(this.view.value, undefined));
  }

  /** Only the latest motion reaches the worker. */
  move(group: number[]): Gesture {
    const { editor } = this;
    let start: { net: Net | undefined; coarse: Coarse | undefined; state?: number };
    let waiting: Motion | undefined;
    this.enqueue(() => {
      start = { net: this.net.value, coarse: this.coarse.value, state: this.state };
    });
    const send = async (): Promise<void> => {
      const motion = waiting;
      waiting = undefined;
      // An undo in mid-drag takes away the shape that the drag began from.
      if (!motion || !start.net || start.state !== editor.state.value) return;
      const points = moved(start.net.points, group, motion);
      const nested = start.coarse?.nested;
      const target = nested?.drive(points) ?? points;
      const outcome = await editor.edit((session) => session.lattice.drag(target));
      if (outcome) this.take(outcome.lattice, nested && { nested, points });
    };
    const end = async (how: 'release' | 'abort'): Promise<void> => {
      if (!this.view.value || start.state !== editor.state.value) return;
      const outcome = await editor.edit((session) => session.lattice[how]());
      if (!outcome) return how === 'release' ? takeBack() : undefined;
      this.state = editor.state.value;
      this.take(outcome.lattice, how === 'abort' ? start.coarse : this.coarse.value);
    };
    // A rejected step is still on the screen, and the reason for it must stay there.
    const takeBack = async (): Promise<void> => {
      const reason = editor.message.value;
      await end('abort');
      editor.message.value = reason;
    };
    return {
      show: (motion) => {
        if (!waiting) this.enqueue(send);
        waiting = motion;
      },
      finish: () => this.enqueue(() => end('release')),
      abort: () => {
        waiting = undefined;
        this.enqueue(() => end('abort'));
      },
    };
  }

  private async followHistory(): Promise<void> {
    if (this.state === undefined || this.state === this.editor.state.value) return;
    this.state = this.editor.state.value;
    const view = await this.editor.ask((session) => session.lattice.view());
    const nested = this.coarse.value?.nested;
    this.take(view, nested && nestedAround(view, nested.driven, nested.size));
  }

  private take(view: LatticeView | undefined, coarse: Coarse | undefined): void {
    batch(() => {
      this.view.value = view;
      this.coarse.value = coarse;
    });
  }

  private enqueue(work: () => Promise<void> | void): void {
    this.queue = this.queue.then(work).catch(reportError);
  }
}

function nestedAround(
  view: LatticeView | undefined,
  group: number[],
  size: number,
): Coarse | undefined {
  const nested = view && new CoarseLattice(view.points, group, size);
  return nested && { nested, points: nested.rest.points };
}
