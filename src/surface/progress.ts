import type { Task } from '../feedback/task.ts';

/** Runs work as a task that stands at this fraction, so that it can be stopped where it pauses. */
export function* atProgress<T>(work: Generator<unknown, T>, fraction: number): Task<T> {
  for (let step = work.next(); ; step = work.next()) {
    if (step.done) return step.value;
    yield fraction;
  }
}

/** Runs a task as the stretch between two fractions of a longer one. */
export function* asStage<T>(task: Task<T>, from: number, to: number): Task<T> {
  let reached = 0;
  for (let step = task.next(); ; step = task.next()) {
    if (step.done) return step.value;
    reached = Math.max(reached, step.value);
    yield from + (to - from) * reached;
  }
}
