import { ruleOf, type CheckOptions } from '../contact/check-options.ts';
import { FaultIndex } from '../contact/fault-index.ts';
import { searchFaults } from '../contact/parallel/fault-search.ts';
import type { Change } from '../edit/change.ts';
import { InputError } from '../feedback/input-error.ts';
import { runTask, type Task, type TaskOptions } from '../feedback/task.ts';
import type { IndexedDeck } from '../femesh/indexed-deck.ts';

/** Moves a deck's nodes and keeps its faults true. One long task at a time may use it. */
export class LiveMesh {
  private readonly source: IndexedDeck;
  private faults: FaultIndex | undefined;
  /** In effect, but `faults` has yet to follow it. */
  private postponed: Change | undefined;
  private postponesCheck = false;
  private busy = false;

  constructor(source: IndexedDeck) {
    this.source = source;
  }

  /** The faults under these options, which from now on follow every move. */
  faultsUnder(options: CheckOptions): FaultIndex {
    this.throwIfBusy();
    this.catchUp();
    const rule = ruleOf(this.source, options);
    if (!this.faults?.hasSettings(rule)) this.faults = new FaultIndex(this.source.mesh, rule);
    return this.faults;
  }

  /** As `faultsUnder`, but a whole new check reports progress and can be stopped. */
  async prepareFaults(options: CheckOptions, task: TaskOptions): Promise<FaultIndex> {
    this.throwIfBusy();
    this.catchUp();
    const rule = ruleOf(this.source, options);
    if (this.faults?.hasSettings(rule)) return this.faults;
    const search = searchFaults(this.source.mesh, rule);
    return (this.faults = await this.runExclusive('Checking', search, task));
  }

  move(change: Change): void {
    this.catchUp();
    this.source.mesh.move(change.nodes, change.after);
    if (change.nodes.length > 0) this.postponed = change;
    if (!this.postponesCheck) this.catchUp();
  }

  /** The faults follow this edit only when next asked for, so that it can be drawn first. */
  postponingCheck<T>(edit: () => T): T {
    this.postponesCheck = true;
    try {
      return edit();
    } finally {
      this.postponesCheck = false;
    }
  }

  /** Runs a postponed check. Call it before moving nodes other than through this class. */
  catchUp(): void {
    const { postponed } = this;
    this.postponed = undefined;
    if (postponed) this.faults?.update(postponed.nodes, postponed.before);
  }

  /** A task tries things on the mesh itself, so nothing else may use the mesh meanwhile. */
  async runExclusive<T>(name: string, task: Task<T>, options: TaskOptions): Promise<T> {
    this.throwIfBusy();
    this.catchUp();
    this.busy = true;
    try {
      return await runTask(name, task, options);
    } finally {
      this.busy = false;
    }
  }

  throwIfBusy(): void {
    if (this.busy)
      throw new InputError(
        'A check, repair or replay is under way. Wait for it, or stop it first.',
      );
  }
}
