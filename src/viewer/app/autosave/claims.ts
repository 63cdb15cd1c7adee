// A tab holds a lock on its work, so that other tabs neither offer nor prune it. Where the browser
// has no locks, the revisions in the store still keep two tabs from mixing their steps.
const PREFIX = 'rubberhammer.work.';

export const newName = (): string => crypto.getRandomValues(new Uint32Array(3)).join('-');

/** Holds the work until the result is called, or the tab goes. */
export function claim(id: string): () => void {
  let release = (): void => {};
  const released = new Promise<void>((resolve) => (release = resolve));
  if ('locks' in navigator) navigator.locks.request(PREFIX + id, () => released).catch(() => {});
  return release;
}

export async function unclaimed<T extends { id: string }>(works: T[]): Promise<T[]> {
  if (!('locks' in navigator)) return works;
  const { held = [] } = await navigator.locks.query();
  return works.filter(({ id }) => !held.some(({ name }) => name === PREFIX + id));
}
