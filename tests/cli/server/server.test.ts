import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { run } from '../../../src/cli/run.ts';
import { openDeck } from '../../../src/index.ts';
import { contentsOf, folderWith, ONE_FILE, THREE_FILES } from '../../disk/folders.ts';
import { capture, rubberhammer } from '../capture.ts';
import { TRIANGLE_GLTF } from '../triangle.ts';

vi.mock('../../../src/cli/installation.ts', async (original) => ({
  ...(await original()),
  APP_FOLDER: 'tests/cli/server/fixtures/app',
}));

const BINARY = { 'content-type': 'application/octet-stream' };
const TAG = '<meta name="rubberhammer-deck" content="api/deck">';

/** Starts `view` until the test ends. Requests go out as written, with no tidying of paths. */
async function view(...argv) {
  const stop = new AbortController();
  let running;
  const { url, output } = await new Promise((resolve) => {
    const { streams } = capture((text) => resolve(JSON.parse(text)));
    running = run(['view', ...argv, '--no-open', '--json'], streams, stop.signal);
  });
  onTestFinished(async () => {
    stop.abort();
    expect(await running).toBe(0);
  });
  const { hostname, port, pathname } = new URL(url);
  const ask = async (route, { body, ...options } = {}) => {
    const sent = request({ hostname, port, path: pathname + route, ...options }).end(body);
    const [response] = await once(sent, 'response');
    const text = Buffer.concat(await response.toArray()).toString();
    const json = response.headers['content-type']?.includes('json') ? JSON.parse(text) : undefined;
    return { status: response.statusCode, headers: response.headers, text, json };
  };
  const save = (numbers, query = '') => {
    const body = Buffer.from(Float64Array.from(numbers).buffer);
    return ask(`api/save${query}`, { method: 'POST', headers: BINARY, body });
  };
  return { url, output, port, pathname, ask, save };
}

describe('serving', () => {
  test('the app, with a tag that names the deck, and the deck', async () => {
    const at = folderWith(THREE_FILES);
    const { url, output, ask } = await view(at('job/main.k'), '--units', 'm');
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[0-9a-f]{48}\/$/);
    expect(output).toBe(at('job/main-hammered/'));
    expect(await ask('')).toMatchObject({
      text: expect.stringContaining(`<head>${TAG}`),
      headers: {
        'cross-origin-opener-policy': 'same-origin',
        'cross-origin-embedder-policy': 'require-corp',
        'referrer-policy': 'no-referrer',
        'x-content-type-options': 'nosniff',
        'content-security-policy': expect.stringContaining("default-src 'self'"),
      },
    });
    expect((await ask('assets/app.js')).headers['content-type']).toMatch(/^text\/javascript/);
    const files = Object.keys(THREE_FILES).map((name) => at(name));
    expect((await ask('api/deck')).json).toEqual({ files, output, units: 'm' });
    writeFileSync(at('mesh/inner.k'), 'edited');
    expect((await ask('api/file/1')).text).toBe(THREE_FILES['mesh/inner.k']);
  });

  test('the app alone', async () => {
    const { output, ask } = await view();
    expect(output).toBeNull();
    expect((await ask('')).text).toMatch(/<head>\s+<title>/);
    expect((await ask('api/deck')).status).toBe(404);
  });

  test('a format that is saved as a download, with no output', async () => {
    const at = folderWith({ 'a.gltf': TRIANGLE_GLTF });
    expect((await view(at('a.gltf'))).output).toBeNull();
    const { stderr } = await rubberhammer('view', at('a.gltf'), '--no-open', '-o', at('b.obj'));
    expect(stderr).toMatch(/^error: .*as a download/);
  });

  test('no other file, and no other origin', async () => {
    const { ask, port, pathname } = await view(folderWith(ONE_FILE)('car.k'));
    const status = async (...given) => (await ask(...given)).status;
    for (const route of [
      'api/file/1',
      'api/file/-1',
      '../../server.test.ts',
      '..%2f..%2fserver.test.ts',
    ]) {
      expect(await status(route)).toBe(404);
    }
    for (const path of ['/', '/api/deck', `/${'0'.repeat(48)}/api/deck`]) {
      expect(await status('', { path })).toBe(403);
    }
    for (const headers of [
      { host: `other.test:${port}` },
      { origin: 'http://other.test' },
      { origin: 'null' },
    ]) {
      expect(await status('api/deck', { headers })).toBe(403);
    }
    expect(await status('api/deck', { headers: { origin: `http://127.0.0.1:${port}` } })).toBe(200);
    expect(await status('', { path: pathname.slice(0, -1) })).toBe(308);
    expect(await status('%zz')).toBe(400);
    expect(await status('api/save')).toBe(405);
  });

  test('does not start on a bad deck, output or port', async () => {
    const at = folderWith(ONE_FILE);
    const { port } = await view();
    for (const [argv, message] of [
      [[at('none.k')], /no such file/],
      [[at('car.k'), '-o', at()], /This is an input/],
      [['-o', at('out.k')], /need a deck/],
      [['--port', port], /is in use/],
    ]) {
      const expected = { status: 2, stdout: '', stderr: expect.stringMatching(message) };
      expect(await rubberhammer('view', '--no-open', ...argv)).toEqual(expected);
    }
  });
});

describe('saving', () => {
  test('takes an unused name and keeps to it, each time from the opened deck', async () => {
    const at = folderWith(ONE_FILE);
    const { output, save } = await view(at('car.k'));
    expect(output).toBe(at('car-hammered.k'));
    writeFileSync(output, 'taken meanwhile');
    const saved = at('car-hammered-2.k');
    expect((await save([12, 0, 0, -2.5])).json).toEqual({ saved, notes: [] });
    expect((await openDeck(saved)).position(113)).toEqual([0, 0, -2.5]);
    await save([]);
    expect(contentsOf(at())).toEqual({
      ...ONE_FILE,
      'car-hammered.k': 'taken meanwhile',
      'car-hammered-2.k': ONE_FILE['car.k'],
    });
  });

  test('simultaneous saves run one after another', async () => {
    const at = folderWith(THREE_FILES);
    const { save } = await view(at('job/main.k'));
    const replies = await Promise.all([1, 2, 3].map((z) => save([0, 0, 0, z])));
    const saved = at('job/main-hammered/job/main.k');
    expect(replies.map(({ json }) => json)).toEqual(Array(3).fill({ saved, notes: [] }));
  });

  test('asks before it replaces what changed on disk', async () => {
    const at = folderWith(ONE_FILE);
    const { save } = await view(at('car.k'), '--in-place');
    writeFileSync(at('car.k'), 'edited');
    const error = expect.stringMatching(/changed on disk/);
    expect(await save([12, 0, 0, 1])).toMatchObject({ status: 409, json: { error } });
    expect(contentsOf(at())).toEqual({ 'car.k': 'edited' });
    expect((await save([12, 0, 0, 1], '?overwrite')).status).toBe(200);
    expect((await openDeck(at('car.k'))).position(113)).toEqual([0, 0, 1]);
  });

  test('keeps the journal of the last save, and takes only a save that goes on from it', async () => {
    const at = folderWith(ONE_FILE);
    const { ask, save } = await view(at('car.k'), '-o', at('out.k'));
    const body = Buffer.concat([
      Buffer.from(Float64Array.of(12, 0, 0, 1).buffer),
      Buffer.from('{}'),
    ]);
    const first = await ask('api/save?after=&journal=2', { method: 'POST', headers: BINARY, body });
    const { id } = first.json;
    expect(await ask('api/journal')).toMatchObject({
      text: '{}',
      headers: { 'rubberhammer-save': id },
    });

    expect((await save([12, 0, 0, 2], '?after=')).status).toBe(409);
    expect((await openDeck(at('out.k'))).position(113)).toEqual([0, 0, 1]);
    const both = await Promise.all([2, 3].map((z) => save([12, 0, 0, z], `?after=${id}`)));
    expect(both.map(({ status }) => status).sort()).toEqual([200, 409]);
    for (const length of ['-1', 'x', '33', '1e12'])
      expect((await save([12, 0, 0, 1], `?journal=${length}`)).status).toBe(400);
  });

  test.each([
    [[0, 0, 0]],
    [[50, 0, 0, 0]],
    [[-1, 0, 0, 0]],
    [[0.5, 0, 0, 0]],
    [[0, NaN, 0, 0]],
    [[0, 0, 0, 1e300]],
    [Array(4 * 51).fill(0)],
  ])('refuses bad moves (%#)', async (numbers) => {
    const at = folderWith(ONE_FILE);
    const { save } = await view(at('car.k'), '-o', at('out.k'));
    expect(await save(numbers)).toMatchObject({ status: 400, json: { error: expect.any(String) } });
    expect(contentsOf(at())).toEqual(ONE_FILE);
  });
});
