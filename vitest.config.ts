import { availableParallelism } from 'node:os';
import { configDefaults, defineConfig } from 'vitest/config';
import { constantImports } from './tests/support/runner/constant-imports.ts';
import { filesMockingModules } from './tests/support/runner/module-mocks.ts';
import { SkipSummary } from './tests/support/runner/skip-summary.ts';
import { SlowFirst } from './tests/support/runner/slow-first.ts';

/** These tests run what `npm run build` makes. All others run the source. */
const BUILT = ['tests/{viewer,package}/**/*.test.ts', 'tests/manual.test.ts'];

const ISOLATED = filesMockingModules('tests');

/** Each worker may have a browser of its own, which takes about a gigabyte. */
const MAX_WORKERS = 6;

export default defineConfig({
  plugins: [constantImports()],
  test: {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Vitest's default leaves one core unused, which is half of a small machine.
    maxWorkers: Math.min(availableParallelism(), MAX_WORKERS),
    // A worker keeps its modules, their optimised code and its browser from one file to the next.
    // A test must therefore undo its spies and stubs.
    isolate: false,
    sequence: { sequencer: SlowFirst },
    reporters: ['default', new SkipSummary()],
    tags: [
      {
        name: 'slow',
        description:
          'Takes several seconds, or needs more than the source. `npm run test:engine` leaves it out.',
      },
    ],
    projects: [
      {
        extends: true,
        test: { name: 'built', include: BUILT },
      },
      {
        extends: true,
        test: {
          name: 'engine',
          include: ['tests/**/*.test.ts'],
          exclude: [...configDefaults.exclude, ...BUILT, ...ISOLATED],
        },
      },
      {
        extends: true,
        test: { name: 'isolated', include: ISOLATED, isolate: true },
      },
    ],
  },
});
