import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith } from '../../../disk/folders.ts';
import { chooseRule, describeInBrowser, openInViewer } from '../../../support/browser.ts';
import { includeDeck } from '../../../support/include-deck.ts';

const status = ({ page }, text) => page.getByRole('status').getByText(text).waitFor();

async function reload(viewer) {
  viewer.page.once('dialog', (dialog) => dialog.accept());
  await viewer.page.reload();
  await viewer.loaded();
  viewer.page.removeAllListeners('dialog');
}

async function expectSetup(viewer) {
  const { page } = viewer;
  await status(
    viewer,
    '1 locked file, 1 locked part, 1 locked set, 1 locked node, 1 ignored pair, 1 hidden part',
  );
  await page.locator('.counts').waitFor();
  const pressed = page.locator('.parts .quiet[aria-pressed=true]:enabled');
  expect(await pressed.evaluateAll((all) => all.map(({ ariaLabel }) => ariaLabel))).toEqual([
    'Hide seat.k',
    'Hide 2 sheet 2',
    'Lock foot.k',
    'Lock 3 sheet 3',
  ]);
  expect(await page.getByLabel('What is checked').inputValue()).toBe('Contact 8: Dummy');
}

describeInBrowser("a deck's locks, ignored pairs, hidden parts and rule", (open, openSmall) => {
  test('come back under `view`: with no step, with unsaved work, and after a save', async () => {
    const at = folderWith(includeDeck());
    const flags = ['view', at('sled.k'), '--no-open', '--json', '--port', '0', '--in-place'];
    const server = spawn(process.execPath, ['dist/lib/cli/bin.js', ...flags]);
    onTestFinished(() => server.kill());
    const viewer = await open(JSON.parse((await once(server.stdout, 'data'))[0]).url);
    const { page } = viewer;
    await viewer.pointAt(0.5, 0.62);
    await page.keyboard.press('l');
    await page.getByText('Locked nodes (1)').click();
    await page.getByLabel('Lock or unlock a node set').selectOption({ index: 1 });
    await page.getByRole('button', { name: '3 sheet 3', exact: true }).hover();
    for (const name of ['Lock 3 sheet 3', 'Lock foot.k', 'Hide seat.k']) await viewer.press(name);
    await chooseRule(viewer, 'Contact 8: Dummy');
    // The parts that this hides are hidden only for a look.
    await viewer.visitFault(0);
    await viewer.press('Ignore pair');
    await reload(viewer);
    await expectSetup(viewer);

    await viewer.press('Repair all');
    await viewer.atStep(1);
    await viewer.settle();
    await reload(viewer);
    await viewer.press('Bring it back');
    await status(viewer, 'Your work is back');
    await expectSetup(viewer);
    await page.keyboard.press('Control+s');
    await status(viewer, 'Saved');
    await reload(viewer);
    await viewer.atStep(1);
    await expectSetup(viewer);
    expect(readFileSync(at('foot.k'), 'utf8')).toBe(includeDeck()['foot.k']);
  });

  test('of version 1 come back with the deck and its saved copy, and with no other', async () => {
    const stored = JSON.parse(readFileSync('tests/viewer/app/autosave/fixtures/setup-1.json'));
    const viewer = await openSmall();
    const store = (records) =>
      viewer.page.evaluate((all) => {
        for (const [key, record] of all) localStorage.setItem(key, JSON.stringify(record));
      }, Object.entries(records));
    await store(stored);
    const { 'sled.k': main, ...includes } = includeDeck();
    const openAs = (name) => openInViewer(viewer, { [name]: main, ...includes });
    const pressed = () => viewer.page.locator('.parts [aria-pressed=true]').count();
    await openAs('sled.k');
    await expectSetup(viewer);
    await openAs('other.k');
    expect(await pressed()).toBe(0);
    await openAs('sled-hammered.k');
    await expectSetup(viewer);

    const [[key, record]] = Object.entries(stored);
    await store({ [key]: { ...record, setup: { ...record.setup, lockedParts: 'all' } } });
    await openAs('sled.k');
    expect(await pressed()).toBe(0);
  });

  test('that cannot be stored are said so, and last as long as the page', async () => {
    const viewer = await openSmall();
    await viewer.page.evaluate(() => {
      Storage.prototype.setItem = () => {
        throw new DOMException('Full.', 'QuotaExceededError');
      };
    });
    await openInViewer(viewer, includeDeck());
    await viewer.press('Lock foot.k');
    await status(viewer, 'will not come back after a reload');
    await openInViewer(viewer, includeDeck());
    await status(viewer, 'As you left this deck: 1 locked file.');
  });
});
