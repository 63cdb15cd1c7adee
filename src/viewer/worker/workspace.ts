import { transfer } from 'comlink';
import type { FaultIndex } from '../../contact/fault-index.ts';
import { gather, type Change } from '../../edit/change.ts';
import { IndexSet } from '../../geometry/index-set.ts';
import { describeOperation } from '../../hammer/operations/operation.ts';
import type { EditResult, Workbench } from '../../hammer/workbench.ts';
import { DrawingFeed, type DrawingUpdate } from './feed/drawing-feed.ts';
import type { SceneModel } from './host/scene-model.ts';
import { FootprintTracer } from './picking/footprint.ts';

/** What an edit, undo or redo did. */
export interface Outcome {
  drawing: DrawingUpdate;
  /** A step's serial number is never used again, so it identifies a state. */
  history: { steps: { label: string; serial: number }[]; done: number };
  result?: EditResult;
}

export type Edited<Result extends EditResult = EditResult> = Outcome & { result: Result };

/** An open deck in the worker, as the session and its services share it. */
export class Workspace {
  readonly bench: Workbench;
  readonly feed: DrawingFeed;
  readonly tracer: FootprintTracer;
  /** Set where the deck is a host's meshes. */
  readonly scene: SceneModel | undefined;
  /** The nodes that have moved since the plugin last asked. */
  readonly moved: IndexSet;
  /** What is drawn on top of the mesh without having been made; see `drawTrial`. */
  trial: Change | undefined;
  private readonly watchers: IndexSet[] = [];

  constructor(bench: Workbench, scene?: SceneModel) {
    this.bench = bench;
    this.scene = scene;
    this.feed = new DrawingFeed(bench.deck, bench.mesh);
    this.tracer = new FootprintTracer(bench.mesh);
    this.moved = this.watchNodes();
    bench.onChange = (change) => {
      this.feed.note(change);
      const { nodes } = change;
      for (const watcher of this.watchers)
        for (let k = 0; k < nodes.length; k++) watcher.add(nodes[k]);
    };
  }

  /** A set that from now on gathers the nodes that move. */
  watchNodes(): IndexSet {
    const nodes = new IndexSet(this.bench.mesh.nodeCount);
    this.watchers.push(nodes);
    return nodes;
  }

  /** Reads the mesh in the shape that is drawn. The faults stay those of its true shape. */
  asDrawn<T>(read: () => T): T {
    return this.trial ? this.asIf(this.trial, read) : read();
  }

  /** Reads the mesh as a change would leave it. */
  asIf<T>({ nodes, after }: Change, read: () => T): T {
    const { mesh } = this.bench;
    const standing = gather(mesh.model.positions, nodes);
    mesh.move(nodes, after);
    try {
      return read();
    } finally {
      mesh.move(nodes, standing);
    }
  }

  /** The faults that a change would leave, given those of the mesh, which stay as they are. */
  faultsAsIf(change: Change, present: FaultIndex): FaultIndex {
    const standing = gather(this.bench.mesh.model.positions, change.nodes);
    return this.asIf(change, () => {
      const faults = present.copy();
      faults.update(change.nodes, standing);
      return faults;
    });
  }

  edited<Result extends EditResult>(result: Result): Edited<Result> {
    return Object.assign(this.outcome(), { result });
  }

  /** All that the main thread must learn of the changes since the last call. */
  outcome(): Outcome {
    const { history, deck } = this.bench;
    const drawing = this.feed.update();
    const steps = history.steps.map(({ operation, serial }) => ({
      label: describeOperation(operation, deck),
      serial,
    }));
    return transfer({ drawing, history: { steps, done: history.done } }, buffersOf(drawing));
  }
}

/** The memory of a record's typed arrays, to hand over without a copy. */
export const buffersOf = (record: object): ArrayBuffer[] =>
  Object.values(record).flatMap((value) =>
    ArrayBuffer.isView(value) ? [value.buffer as ArrayBuffer] : [],
  );
