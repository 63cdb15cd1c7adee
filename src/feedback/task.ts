/** Told the name of a long task, and the fraction of it that is done, from 0 to 1. */
export type Progress = (task: string, share: number) => void;

/** How long work is watched and stopped. */
export interface TaskOptions {
  onProgress?: Progress;
  /** Stops the work. The call then rejects with the signal's reason, and nothing has changed. */
  signal?: AbortSignal;
}

/** Long work, which yields now and then the fraction of it that is done. */
export type Task<T> = Generator<number, T>;

/** Short enough that progress and Esc feel immediate, and long enough to cost nothing. */
const YIELD_MILLISECONDS = 50;

/** Runs a task to its end, with nobody watching. */
export function finish<T>(task: Task<T>): T {
  let step = task.next();
  while (!step.done) step = task.next();
  return step.value;
}

/** Runs a task, pausing often enough for messages and signals to arrive. */
export async function runTask<T>(
  name: string,
  task: Task<T>,
  { onProgress, signal }: TaskOptions,
): Promise<T> {
  signal?.throwIfAborted();
  for (let lastYield = -Infinity; ;) {
    const step = task.next();
    if (step.done) return step.value;
    if (performance.now() - lastYield > YIELD_MILLISECONDS) {
      onProgress?.(name, step.value);
      await new Promise((resume) => setTimeout(resume));
      lastYield = performance.now();
    }
    // Thrown inside the task, so that its own clean-up runs.
    if (signal?.aborted) task.throw(signal.reason);
  }
}

/** Runs a task inside a longer one, whose progress it reports. */
export function* partOfTask<T>(task: Task<T>, progress: (fraction: number) => number): Task<T> {
  try {
    for (;;) {
      const step = task.next();
      if (step.done) return step.value;
      yield progress(step.value);
    }
  } finally {
    // If it was stopped, this lets it clean up.
    task.return(undefined as T);
  }
}
