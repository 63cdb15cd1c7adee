import { readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';

const MODULE_MOCK = /\bvi\.(mock|doMock|resetModules)\(/;

/**
 * The test files under `folder` that mock a module. They cannot share a worker: modules loaded
 * before them miss the mock, and those that they load keep it for every later file.
 */
export const filesMockingModules = (folder) =>
  readdirSync(folder, { recursive: true })
    .map((name) => join(folder, name))
    .filter((path) => path.endsWith('.test.ts') && MODULE_MOCK.test(readFileSync(path, 'utf8')))
    .map((path) => path.replaceAll(sep, '/'));
