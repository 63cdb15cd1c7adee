import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { expect, onTestFinished, test } from 'vitest';
import { describeInBrowser, displacements, openInViewer } from '../../support/browser.ts';
import { plate, sheetDeck } from '../../support/sheets.ts';

const mesh = sheetDeck([plate(200, 20, 0, { name: '<img src=x onerror=alert(1)>' })]);
const main = '*KEYWORD\n*INCLUDE\nmesh/plate.k\n*END\n';

function folderWithDeck() {
  const folder = mkdtempSync(join(tmpdir(), 'rubberhammer-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, 'job/mesh'), { recursive: true });
  writeFileSync(join(folder, 'job/main.k'), main);
  writeFileSync(join(folder, 'job/mesh/plate.k'), mesh);
  return folder;
}

async function hit(viewer) {
  await viewer.pointAt(0.5, 0.5);
  await viewer.page.keyboard.press('2');
  await viewer.atStep(1);
}

describeInBrowser('files in the viewer', (open, openSmall) => {
  test('a dropped zip opens at its main file and saves as a zip; names stay text', async () => {
    const viewer = await openSmall();
    const zip = zipSync({ 'job/mesh/plate.k': strToU8(mesh), 'job/main.k': strToU8(main) });
    const dataTransfer = await viewer.page.evaluateHandle(
      (bytes) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([Uint8Array.from(bytes)], 'job.zip'));
        return transfer;
      },
      [...zip],
    );
    await viewer.page.dispatchEvent('canvas', 'drop', { dataTransfer });
    await viewer.loaded('main.k');
    const parts = viewer.page.getByRole('region', { name: 'Parts' }).getByRole('listitem');
    expect(await parts.last().innerText()).toContain('<img src=x');
    await hit(viewer);
    const saved = unzipSync((await viewer.download()).bytes);
    expect(Buffer.from(saved['main.k']).toString()).toBe(main);
    expect((await displacements(mesh, saved['mesh/plate.k'])).length).toBeGreaterThan(50);
  });

  test('a folder opens with its includes', async () => {
    const viewer = await openSmall();
    const chooser = viewer.page.waitForEvent('filechooser');
    await viewer.press('More');
    await viewer.press('Open a folder…');
    await (await chooser).setFiles(join(folderWithDeck(), 'job'));
    await viewer.loaded('main.k');
    expect(await viewer.page.locator('.deck-name').innerText()).toContain('400 shells');
  });

  test('a broken deck names its line, and unsaved work stays open', async () => {
    const viewer = await open();
    await hit(viewer);
    await viewer.choose([
      {
        name: 'bad.k',
        mimeType: 'text/plain',
        buffer: Buffer.from('*KEYWORD\n*NODE\n1,0,oops,0\n'),
      },
    ]);
    await viewer.press('Discard the edits');
    await viewer.page
      .getByRole('dialog')
      .getByText(/bad\.k:3: .*oops/)
      .waitFor();
    await viewer.press('OK');
    expect((await viewer.download()).name).toBe('b-pillar-hammered.k');
  });

  test('a locked include file does not move, until it is unlocked', async () => {
    const viewer = await openSmall();
    await openInViewer(viewer, { 'main.k': main.replace('mesh/', ''), 'plate.k': mesh });
    await viewer.press('Lock plate.k');
    await viewer.pointAt(0.5, 0.5);
    await viewer.page.keyboard.press('2');
    await viewer.page.getByText(/Nothing moved/).waitFor();
    await viewer.page.getByRole('button', { name: 'Lock plate.k', pressed: true }).waitFor();
    await viewer.press('Lock plate.k');
    await hit(viewer);
  });

  test('a missing include is a warning that the user sees', async () => {
    const viewer = await openSmall();
    await openInViewer(viewer, { 'a.k': mesh.replace('*END', '*INCLUDE\ngone.k') });
    await viewer.press('1 warning');
    expect(await viewer.page.getByRole('dialog').innerText()).toContain('gone.k');
  });

  test('closing the page warns of unsaved work', async () => {
    const viewer = await open();
    await hit(viewer);
    const asked = viewer.page.waitForEvent('dialog');
    await viewer.page.close({ runBeforeUnload: true });
    expect((await asked).type()).toBe('beforeunload');
    await (await asked).dismiss();
    // Chromium can crash if the page's context is closed before the page has resumed.
    await viewer.settle();
    await viewer.page.keyboard.press('1');
    await viewer.atStep(2);
  });

  test('`view` follows includes on disk and saves there', async () => {
    const folder = folderWithDeck();
    const flags = [
      'view',
      join(folder, 'job/main.k'),
      '--no-open',
      '--json',
      '-o',
      join(folder, 'out/'),
    ];
    const server = spawn(process.execPath, ['dist/lib/cli/bin.js', ...flags]);
    onTestFinished(() => server.kill());
    const viewer = await open(JSON.parse((await once(server.stdout, 'data'))[0]).url);
    await hit(viewer);
    await viewer.page.keyboard.press('Control+s');
    await viewer.page.getByRole('status').getByText('Saved').waitFor();
    const moves = await displacements(mesh, readFileSync(join(folder, 'out/mesh/plate.k')));
    expect(Math.min(...moves.map(({ by }) => by[2]))).toBeCloseTo(-2, 2);
    expect(readFileSync(join(folder, 'job/mesh/plate.k'), 'utf8')).toBe(mesh);
  });
});
