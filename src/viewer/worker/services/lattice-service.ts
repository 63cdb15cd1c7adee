import { LatticeDrag } from '../../../dmffd/lattice-drag.ts';
import { ChangeBuilder, gather, type Change } from '../../../edit/change.ts';
import { InputError } from '../../../feedback/input-error.ts';
import {
  FOLD_WARNING,
  Lattice,
  type LatticeSpec,
  type LatticeView,
} from '../../../hammer/operations/lattice/lattice.ts';
import type { Outcome } from '../workspace.ts';
import { defineService, Service } from './service.ts';

type LatticeOutcome = Outcome & { lattice: LatticeView };

interface Fitting {
  lattice: Lattice;
  /** The control points' moves in each state of the history that this lattice knows, by serial. */
  states: Map<number, Float64Array>;
  drag?: { serial: number; steps: LatticeDrag; moves: Float64Array; shown?: Change };
}

/** Relative rounding error of a control point's displacement after it is added to a coordinate. */
const ROUNDING = 1e-13;

/** One lattice at a time. A drag moves the mesh live, and reaches the history only when released. */
export class LatticeService extends Service {
  private fitting: Fitting | undefined;

  /** Embeds the mesh as it stands. */
  begin(spec: LatticeSpec): LatticeView {
    this.dropDrag();
    const lattice = new Lattice(this.workspace.bench.mesh, spec);
    const moves = new Float64Array(lattice.rest.points.length);
    this.fitting = { lattice, states: new Map([[this.serial, moves]]) };
    return lattice.viewAfter(moves);
  }

  drag(points: Float64Array): LatticeOutcome {
    const { refusal } = this.workspace.bench;
    if (refusal) throw new InputError(refusal);
    const { fitting, settled } = this.require();
    const { lattice } = fitting;
    if (points.length !== settled.length || !points.every(Number.isFinite)) {
      throw new InputError('Each control point needs three finite coordinates.');
    }
    const standing = lattice.pointsAfter(settled);
    const moves = lattice.allowed(settled.map((move, at) => move + (points[at] - standing[at])));
    if (fitting.drag?.serial !== this.serial) this.dropDrag();
    const drag = (fitting.drag ??= { serial: this.serial, steps: this.startDrag(lattice), moves });
    const carried = drag.steps.step(moves.map((move, at) => move - settled[at]));
    // The nodes of a later step include those of every earlier one.
    this.show(carried);
    drag.shown = carried;
    drag.moves = moves;
    return this.outcomeWith(lattice.viewAfter(moves));
  }

  /** Makes what was dragged one step. If a guard rejects it, the drag is dropped. */
  release(): LatticeOutcome {
    const { fitting, settled } = this.require();
    const { lattice, drag, states } = fitting;
    const moves = drag?.serial === this.serial ? drag.moves : settled;
    this.dropDrag();
    const change = lattice.capture.changeBy(moves.map((move, at) => move - settled[at]));
    const result = this.workspace.bench.commit(lattice.operation(settled, moves), change);
    states.set(this.serial, moves);
    const view = lattice.viewAfter(moves);
    if (view.folds) result.warnings.unshift(FOLD_WARNING);
    return this.outcomeWith(view, result);
  }

  abort(): LatticeOutcome {
    this.dropDrag();
    const { fitting, settled } = this.require();
    return this.outcomeWith(fitting.lattice.viewAfter(settled));
  }

  /** It follows undo and redo. There is none once another edit has made the lattice stale. */
  view(): LatticeView | undefined {
    const { fitting, settled } = this;
    if (!fitting || !settled) return undefined;
    const { lattice, drag } = fitting;
    return lattice.viewAfter(drag?.serial === this.serial ? drag.moves : settled);
  }

  /** Adds to the outcome itself: a copy would lose its list of buffers to hand over. */
  private outcomeWith(lattice: LatticeView, result?: Outcome['result']): LatticeOutcome {
    return Object.assign(this.workspace.outcome(), { result, lattice });
  }

  private get serial(): number {
    return this.workspace.bench.history.present?.serial ?? 0;
  }

  private get settled(): Float64Array | undefined {
    return this.fitting?.states.get(this.serial);
  }

  private require(): { fitting: Fitting; settled: Float64Array } {
    const { fitting, settled } = this;
    if (fitting && settled) return { fitting, settled };
    this.dropDrag();
    throw new InputError('The mesh has changed since the lattice was fitted. Fit it again.');
  }

  private startDrag({ capture: { embedded, nodes }, rest }: Lattice): LatticeDrag {
    const start = gather(this.workspace.bench.mesh.model.positions, nodes);
    const size = rest.points.reduce((max, value) => Math.max(max, Math.abs(value)), 0);
    return new LatticeDrag(embedded, nodes, start, ROUNDING * size);
  }

  /** Puts the dragged nodes back, but for those that an undo has placed meanwhile. */
  private dropDrag(): void {
    const { fitting } = this;
    if (!fitting) return;
    const shown = fitting.drag?.shown;
    fitting.drag = undefined;
    if (!shown) return;
    const { positions } = this.workspace.bench.mesh.model;
    const { nodes, before, after } = shown;
    const back = new ChangeBuilder(positions);
    for (let k = 0; k < nodes.length; k++) {
      let dragged = true;
      for (let c = 0; c < 3; c++) dragged &&= positions[3 * nodes[k] + c] === after[3 * k + c];
      if (dragged) back.moveTo(nodes[k], before[3 * k], before[3 * k + 1], before[3 * k + 2]);
    }
    this.show(back.finish());
  }

  private show({ nodes, after }: Change): void {
    const { bench, feed } = this.workspace;
    feed.note({ nodes, before: gather(bench.mesh.model.positions, nodes), after });
    bench.catchUp();
    bench.mesh.move(nodes, after);
  }
}

declare module './service.ts' {
  interface Services {
    lattice: LatticeService;
  }
}

export default defineService('lattice', LatticeService);
