import { symlinkSync, truncateSync } from 'node:fs';
import { relative } from 'node:path';
import { expect, test } from 'vitest';
import * as library from '../../src/index.ts';
import { folderWith, ONE_FILE, THREE_FILES } from './folders.ts';

const { openDeck, InputError } = library;

test('the package exports five values', () => {
  expect(Object.keys(library).sort()).toEqual([
    'InputError',
    'Workbench',
    'exportSolid',
    'openDeck',
    'reportOf',
    'saveDeck',
    'saveSurface',
  ]);
});

test('a relative name opens with its includes, under absolute paths', async () => {
  const at = folderWith(THREE_FILES);
  const info = (await openDeck(relative('.', at('job/main.k')), { units: 'in' })).info();
  expect(info.files).toEqual(Object.keys(THREE_FILES).map((name) => at(name)));
  expect(info).toMatchObject({ nodes: 75, unit: { name: 'in', source: 'user' } });
});

test('"../" leads from the real folder, as it does for the solver', async () => {
  const at = folderWith({ ...THREE_FILES, 'home/notes': '' });
  symlinkSync(at('job'), at('home/job'));
  expect((await openDeck(at('home/job/main.k'))).info().nodes).toBe(75);
});

test.each([
  ['', /is a folder/],
  ['none.k', /no such file/],
  ['car.k/below.k', /no such file/],
  ['loop.k', /links form a loop/],
  ['huge.k', /4 GiB/],
])('opening "%s" says what is wrong', async (name, message) => {
  const at = folderWith({ ...ONE_FILE, 'huge.k': '' });
  symlinkSync('loop.k', at('loop.k'));
  truncateSync(at('huge.k'), 2 ** 32);
  const error = await openDeck(at(name)).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error).toMatchObject({ file: at(name), message: expect.stringMatching(message) });
});

test('a file that takes many reads arrives whole', async () => {
  const comments = Array.from({ length: 400_001 }, (_, line) => `$ ${line}\n`).join('');
  const text = ONE_FILE['car.k'] + comments;
  const workbench = await openDeck(folderWith({ 'car.k': text })('car.k'));
  expect(Buffer.concat(workbench.save().files[0].chunks).equals(Buffer.from(text))).toBe(true);
});
