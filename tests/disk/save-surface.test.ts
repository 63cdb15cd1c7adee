import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openDeck, saveSurface } from '../../src/index.ts';
import { BRACKET, objOf } from '../surface/shapes.ts';
import { folderWith } from './folders.ts';

async function bracket() {
  const at = folderWith({ 'bracket.obj': objOf(BRACKET) });
  return { at, workbench: await openDeck(at('bracket.obj'), { units: 'mm' }) };
}

test('saves the faces, and gives their summary', async () => {
  const { at, workbench } = await bracket();
  const result = await saveSurface(workbench, at('a.step'));
  expect(result).toMatchObject({
    surfaces: 2,
    withinTolerance: true,
    saved: at('a.step'),
    notes: [],
  });
  expect(readFileSync(result.saved, 'latin1').match(/OPEN_SHELL/g)).toHaveLength(1);
});

test.each([
  ['a.sat', {}, /extension/],
  ['bracket.obj', {}, /bracket\.obj/],
  ['a.step', { tolerance: -1 }, /"tolerance"/],
  ['a.step', { cap: 'yes' }, /"cap"/],
  ['a.k', { elementSize: 0 }, /"elementSize"/],
  ['a.step', { tolerence: 1 }, /"tolerence" is not known/],
])('refuses %s with %o', async (name, options, message) => {
  const { at, workbench } = await bracket();
  await expect(saveSurface(workbench, at(name), options)).rejects.toThrow(message);
});

test('writes nothing once it is stopped', async () => {
  const { at, workbench } = await bracket();
  const stop = new AbortController();
  const task = { signal: stop.signal, onProgress: () => stop.abort(new Error('stopped')) };
  await expect(saveSurface(workbench, at('a.step'), {}, task)).rejects.toThrow('stopped');
  expect(existsSync(at('a.step'))).toBe(false);
});

test(
  "the sample's inner pillar, with its holes, is a few smooth faces",
  { timeout: 120_000, tags: ['slow'] },
  async () => {
    const workbench = await openDeck(join(import.meta.dirname, '../../samples/b-pillar.k'));
    const result = await saveSurface(workbench, folderWith({})('inner.step'), { part: 103 });
    expect(result).toMatchObject({ method: 'faces', smoothShare: 1, withinTolerance: true });
    expect(result.surfaces).toBeLessThan(8);
  },
);
