import { reversed, type Change } from '../edit/change.ts';
import type { Operation } from './operations/operation.ts';
import type { LeftFault, Repair } from './repairs.ts';

export interface Step {
  operation: Operation;
  change: Change;
  /** Of a fix, unless it comes from a journal that does not list them. */
  repairs?: Repair[];
  /** Of a repair that is redone: the first part of the step, from which `repairs` go on. */
  reverted?: Change;
  /** Of a fix: what it left, and why. */
  unresolved?: LeftFault[];
  /** Counts up from 1, and is never used again. */
  serial: number;
}

/** The steps taken, and those undone but not yet replaced. It has no limit but memory. */
export class History {
  readonly steps: Step[] = [];
  /** How many of the steps are in effect. */
  done = 0;

  private recorded = 0;

  /** The last step in effect. */
  get present(): Step | undefined {
    return this.done > 0 ? this.steps[this.done - 1] : undefined;
  }

  record(step: Omit<Step, 'serial'>): void {
    this.append([step]);
    this.done++;
  }

  /** Puts steps that are not yet in effect in the place of the undone ones. */
  append(steps: readonly Omit<Step, 'serial'>[]): void {
    if (steps.length > 0) this.steps.length = this.done;
    for (const step of steps) this.steps.push({ ...step, serial: ++this.recorded });
  }

  /** Moves to the state after `done` steps, and gives the changes that lead there. */
  goTo(done: number): Change[] {
    const target = Math.max(0, Math.min(done, this.steps.length));
    const between = this.steps.slice(Math.min(target, this.done), Math.max(target, this.done));
    const changes = between.map(({ change }) => change);
    const backward = target < this.done;
    this.done = target;
    return backward ? changes.reverse().map(reversed) : changes;
  }
}
