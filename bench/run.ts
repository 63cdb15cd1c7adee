// npm run bench [-- name … --option=value …]. Every ratio compares two times from this one run.
import { cpus, totalmem } from 'node:os';

const BENCHMARKS: Record<string, () => Promise<{ run(): Promise<void> }>> = {
  body: () => import('./body.ts'),
  hit: () => import('./hit.ts'),
  repair: () => import('./repair.ts'),
  lattice: () => import('./lattice.ts'),
  surface: () => import('./surface.ts'),
  'surface-parts': () => import('./surface-parts.ts'),
  read: () => import('./read.ts'),
  contacts: () => import('./contacts.ts'),
  mistakes: () => import('./mistakes.ts'),
  peers: () => import('./peers.ts'),
  scale: () => import('./scale.ts'),
  threads: () => import('./threads.ts'),
  viewer: () => import('./viewer.ts'),
  'viewer-repair': () => import('./viewer-repair.ts'),
};

const names = process.argv.slice(2).filter((argument) => !argument.startsWith('--'));
const unknown = names.find((name) => !(name in BENCHMARKS));
if (unknown)
  throw new Error(`No benchmark "${unknown}". There are: ${Object.keys(BENCHMARKS).join(', ')}.`);

const memory = Math.round(totalmem() / 2 ** 30);
console.log(`${cpus().length} × ${cpus()[0].model}, ${memory} GiB, Node ${process.version}`);
for (const name of names.length > 0 ? names : Object.keys(BENCHMARKS)) {
  console.log(`\n${name}`);
  await (await BENCHMARKS[name]()).run();
}
