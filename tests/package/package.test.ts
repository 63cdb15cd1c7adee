import {
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { solidText } from '../../src/solid/index.ts';
import { block, measure, solidOf, trianglesOfStl } from '../solid/shapes.ts';
import { describeWithPages, displacements, openInViewer, serve } from '../support/browser.ts';
import {
  canInstall,
  projectAt,
  repositoryAt,
  shell,
  startServing,
} from '../support/installation.ts';
import { describeNeeding } from '../support/prerequisites.ts';

const INSTALL_MILLISECONDS = 900_000;
const sample = readFileSync('samples/b-pillar.k');
const { devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const hostPackages = ['@babylonjs/core', 'babylonjs', 'vite', 'typescript'].map(
  (name) => `'${name}@${devDependencies[name]}'`,
);

const LIBRARY_USE = `import * as library from 'rubberhammer';
const workbench = await library.openDeck('b-pillar.k');
const { crossings }: library.CheckResult = workbench.check();
// @ts-expect-error An amount is a number.
export const wrong = () => workbench.hit({ node: 1, amount: '2' });
console.log(JSON.stringify([Object.keys(library), crossings]));`;

const TRIANGLE = JSON.stringify({
  asset: { version: '2.0' },
  nodes: [{ mesh: 0 }],
  meshes: [{ primitives: [{ attributes: { POSITION: 0 } }] }],
  accessors: [{ bufferView: 0, componentType: 5126, count: 3, type: 'VEC3' }],
  bufferViews: [{ buffer: 0, byteLength: 36 }],
  buffers: [{ byteLength: 36, uri: 'triangle.bin' }],
});

const OVERLAPPING = solidText(solidOf(block([0, 0, 0], [2, 2, 2]), block([1, 1, 1], [3, 3, 3])));

describeNeeding(canInstall(), 'git, bash and access to an npm registry', 'the package', () => {
  let scratch, packed;
  const at = (...steps) => join(scratch, ...steps);
  beforeAll(async () => {
    scratch = mkdtempSync(join(tmpdir(), 'rubberhammer-package-'));
    await repositoryAt(at('repository'));
    await projectAt(at('git'), [`git+file://${at('repository')}`]);
    // That installation built from a clean checkout. Packing can reuse the build of `npm test`.
    symlinkSync(resolve('node_modules'), at('repository/node_modules'));
    cpSync('dist', at('repository/dist'), { recursive: true });
    const listing = await shell('npm pack --json --foreground-scripts=false', at('repository'));
    [packed] = JSON.parse(listing.slice(listing.indexOf('[')));
    await projectAt(at('pack'), [at('repository', packed.filename), ...hostPackages]);
  }, INSTALL_MILLISECONDS);
  afterAll(() => rmSync(scratch, { recursive: true, force: true }));

  test('holds the build, the manual and the licence, and no test or large file', () => {
    const paths = packed.files.map(({ path }) => path);
    expect(paths.filter((path) => !/^(dist|docs)\//.test(path)).sort()).toEqual([
      'LICENSE',
      'README.md',
      'package.json',
    ]);
    expect(paths.filter((path) => /\.test\.|\/(tests|fixtures)\/|\.map$/.test(path))).toEqual([]);
    expect(packed.files.filter(({ size }) => size > 1.5e6)).toEqual([]);
    expect(paths.filter((path) => path.endsWith('.wasm'))).toHaveLength(1);
    expect(packed.size).toBeLessThan(3e6);
  });

  test('types the library and the plugin', async () => {
    cpSync('examples/vite/main.ts', at('pack/example.ts'));
    writeFileSync(at('pack/library.ts'), LIBRARY_USE);
    const tsc = 'npx tsc --noEmit --strict --target es2022';
    // Our own declarations are checked too, but not those of Babylon.js.
    await shell(`${tsc} --module nodenext library.ts`, at('pack'));
    await shell(`${tsc} --module preserve --skipLibCheck example.ts`, at('pack'));
  });

  describe.each(['pack', 'git'])('installed from %s', (from) => {
    const rubberhammer = async (words) =>
      JSON.parse(await shell(`npx --no rubberhammer ${words} --json`, at(from)));

    test('hits, repairs and reads glTF on the command line', async () => {
      await rubberhammer('hit b-pillar.k --node 1011000 --amount -2 -o hit.k');
      const moves = await displacements(sample, readFileSync(at(from, 'hit.k')));
      expect(Math.hypot(...moves.find(({ id }) => id === 1011000).by)).toBeCloseTo(2, 5);
      await rubberhammer('fix b-pillar.k -o fixed.k');
      expect(await rubberhammer('check fixed.k')).toMatchObject({ crossings: 0, penetrations: 0 });

      writeFileSync(at(from, 'triangle.gltf'), TRIANGLE);
      writeFileSync(at(from, 'triangle.bin'), Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0));
      expect(await rubberhammer('info triangle.gltf')).toMatchObject({ nodes: 3, shells: 1 });
    });

    test('pins on the command line, and reports from the library', async () => {
      writeFileSync(at(from, 'targets.csv'), 'Node;dx;dy;dz\r\n1011000;0;1,5;0\r\n');
      await rubberhammer('pin b-pillar.k --targets targets.csv -o pinned.k');
      const moves = await displacements(sample, readFileSync(at(from, 'pinned.k')));
      expect(moves.find(({ id }) => id === 1011000).by[1]).toBeCloseTo(1.5, 5);
      const use = `import { openDeck, reportOf } from 'rubberhammer';
        console.log(reportOf(await openDeck('b-pillar.k'), { contacts: 'all' }));`;
      writeFileSync(at(from, 'report.js'), use);
      await rubberhammer('pin b-pillar.k --move 1011000:0,1.5,0 -o moved.k');
      expect(readFileSync(at(from, 'moved.k'))).toEqual(readFileSync(at(from, 'pinned.k')));
      expect(await shell('node report.js', at(from))).toMatch(/^<!doctype html>[^]*B-pillar outer/);
    });

    test('writes the same surface from the library and from the command line', async () => {
      const use = `import { openDeck, saveSurface } from 'rubberhammer';
        const deck = await openDeck('b-pillar.k');
        console.log(JSON.stringify(await saveSurface(deck, 'called.step', { part: 301 })));`;
      writeFileSync(at(from, 'surface.js'), use);
      const called = JSON.parse(await shell('node surface.js', at(from)));
      expect(called).toMatchObject({ surfaces: 1, smoothShare: 1, withinTolerance: true });
      await rubberhammer('surface b-pillar.k --part 301 -o typed.step');
      const dataOf = (name) => readFileSync(at(from, name), 'utf8').split('\nDATA;')[1];
      expect(dataOf('called.step')).toContain('B_SPLINE_SURFACE_WITH_KNOTS');
      expect(dataOf('typed.step')).toBe(dataOf('called.step'));
    });

    test('imports as a library, with just these exports', async () => {
      writeFileSync(at(from, 'use.js'), LIBRARY_USE.replace(': library.CheckResult', ''));
      expect(JSON.parse(await shell('node use.js', at(from)))).toEqual([
        [
          'InputError',
          'Workbench',
          'exportSolid',
          'openDeck',
          'reportOf',
          'saveDeck',
          'saveSurface',
        ],
        87,
      ]);
    });

    test('unites solids in the library, without Manifold as a dependency', async () => {
      writeFileSync(at(from, 'two.json'), OVERLAPPING);
      const use = `import { exportSolid } from 'rubberhammer';
        console.log(JSON.stringify(await exportSolid('two.json', 'two.stl')));`;
      writeFileSync(at(from, 'unite.js'), use);
      expect(JSON.parse(await shell('node unite.js', at(from))).overlaps).toEqual([['A', 'B']]);
      const surface = measure(trianglesOfStl(readFileSync(at(from, 'two.stl'))));
      expect(surface).toEqual({ badEdges: 0, pieces: 1, volume: expect.closeTo(15, 4) });
      expect(existsSync(at(from, 'node_modules/manifold-3d'))).toBe(false);
    });

    describeWithPages('in a browser', (visit) => {
      test('views a deck, saves a hit on disk, and unites solids', async () => {
        const args = ['view', 'b-pillar.k', '--no-open', '--port', '0', '-o', 'viewed.k'];
        const server = await startServing('node_modules/.bin/rubberhammer', args, at(from));
        try {
          const viewer = await visit(server.address);
          await viewer.loaded('b-pillar.k');
          await viewer.pointAt(0.52, 0.66);
          await viewer.page.keyboard.press('2');
          await viewer.atStep(1);
          await viewer.press('Save');
          await viewer.page.getByRole('status').getByText('Saved').waitFor();
          expect(await displacements(sample, readFileSync(at(from, 'viewed.k')))).not.toEqual([]);
          // WebAssembly must pass the server's content security policy.
          await openInViewer(viewer, { 'two.json': OVERLAPPING });
          await viewer.page.getByText('Shown as a union').waitFor();
        } finally {
          await server.stop();
        }
      });
    });
  });

  describeWithPages('its examples', (visit) => {
    async function hammerDeckAt(address) {
      const viewer = await visit(address);
      const { page } = viewer;
      await page.waitForFunction(`document.querySelector('input').onchange`, null, {
        timeout: 90_000,
      });
      await page.getByLabel('Deck').setInputFiles('samples/b-pillar.k');
      await page.getByText('Point at the deck').waitFor();
      await viewer.pointAt(0.5, 0.6);
      await page.keyboard.press('4');
      await page.getByText(/^Moved \d+ nodes/).waitFor();
      await page.screenshot({ path: 'test-output/example-vite.png' });
      const moves = await displacements(
        sample,
        (await viewer.download(() => viewer.press('Save'))).bytes,
      );
      expect(Math.max(...moves.map(({ by }) => Math.hypot(...by)))).toBeCloseTo(3.8, 0);
      expect(page.workers()).toHaveLength(1);
    }

    test("the module runs from a host's Vite build, with one Babylon.js", async () => {
      cpSync('examples/vite', at('pack/site'), { recursive: true });
      await shell('npx vite build site --base ./', at('pack'));
      expect(existsSync(at('pack/node_modules/rubberhammer/node_modules/@babylonjs/core'))).toBe(
        false,
      );
      // Each copy of Babylon.js holds its start-up message once.
      const assets = readdirSync(at('pack/site/dist/assets'));
      const code = assets.map((name) => readFileSync(at('pack/site/dist/assets', name), 'utf8'));
      expect(code.join().match(/Babylon\.js v\$\{/g)).toHaveLength(1);
      const server = await serve(at('pack/site/dist'));
      await hammerDeckAt(server.address).finally(server.close);
    });

    test("the module runs from a host's Vite development server", async () => {
      cpSync('examples/vite', at('pack/live'), { recursive: true });
      const server = await startServing(
        'node_modules/.bin/vite',
        ['live', '--host', '127.0.0.1'],
        at('pack'),
      );
      await hammerDeckAt(server.address).finally(server.stop);
    });

    test('the script runs on a plain page', async () => {
      cpSync('examples/script', at('pack'), { recursive: true });
      const server = await serve(at('pack'));
      try {
        const viewer = await visit(server.address);
        await expect
          .poll(
            async () => {
              await viewer.pointAt(0.5, 0.5);
              await viewer.page.keyboard.press('9');
              return viewer.page.locator('output').innerText();
            },
            { timeout: 60_000, interval: 1000 },
          )
          .toMatch(/^\d+ points of ball moved$/);
        await viewer.settle();
        await viewer.page.screenshot({ path: 'test-output/example-script.png' });
      } finally {
        await server.close();
      }
    });
  });
});
