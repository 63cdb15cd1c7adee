import { expect, test } from 'vitest';
import { rounded } from '../../../src/feedback/number-text.ts';
import { Workbench } from '../../../src/hammer/workbench.ts';
import { FAULT_COLOURS } from '../../../src/viewer/drawing/colours.ts';
import { describeInBrowser, displacements, openInViewer } from '../../support/browser.ts';
import { commitRepairs, THREE_FAULTS } from '../../support/repairs.ts';
import { openText, plate, sheetDeck } from '../../support/sheets.ts';

const poll = (read) => expect.poll(read, { timeout: 30_000 });
const expectTexts = ({ page }, selector, texts) =>
  poll(() => page.locator(selector).allInnerTexts()).toEqual(texts);
const says = ({ page }, text) => page.getByRole('status').getByText(text).waitFor();
const millimetres = (length) => `${rounded(length, 3)} mm`;
const saved = async (viewer) => (await viewer.download()).bytes;

async function repairAll(viewer, files) {
  await openInViewer(viewer, files);
  await viewer.press('Repair all');
  await viewer.page.locator('.review .moved b').waitFor();
}

/** The middle of the view, clear of the legend and the banner. */
async function picture(viewer) {
  await viewer.page.mouse.move(0, 0);
  await viewer.settleCamera();
  return viewer.page.screenshot({ clip: { x: 400, y: 200, width: 480, height: 380 } });
}

/** How many pixels in the middle of the view have the colour of a penetration's mark. */
const markedPixels = async (viewer) =>
  viewer.page.evaluate(
    async ([encoded, hex]) => {
      const bytes = Uint8Array.from(atob(encoded), (each) => each.charCodeAt(0));
      const image = await createImageBitmap(new Blob([bytes]));
      const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
      context.drawImage(image, 0, 0);
      const { buffer } = context.getImageData(0, 0, image.width, image.height).data;
      const pixels = new DataView(buffer);
      let count = 0;
      for (let at = 0; at < buffer.byteLength; at += 4)
        if (pixels.getUint32(at) >>> 8 === parseInt(hex.slice(1), 16)) count++;
      return count;
    },
    [(await picture(viewer)).toString('base64'), FAULT_COLOURS.penetration],
  );

describeInBrowser('the review of repairs', (_, open) => {
  test('lists what the engine did and left, flips, reverts and redoes, also after a reload', async () => {
    const [viewer, bench] = await Promise.all([open(), openText(THREE_FAULTS)]);
    const { page } = viewer;
    const fixed = await bench.fix();
    const sizes = fixed.repairs.map(({ largestMove }) => largestMove).sort((p, q) => q - p);
    await repairAll(viewer, { 'deck.k': THREE_FAULTS });
    await expectTexts(viewer, '.moved b', [`Moved by up to ${millimetres(fixed.largestMove)}`]);
    await expectTexts(viewer, '.repair .size', sizes.map(millimetres));
    await expectTexts(viewer, '.remaining button', ['1 clash of the design']);
    await expectTexts(viewer, '.clash .reason', [fixed.unresolved[0].reason]);

    await page.keyboard.press('>');
    await expectTexts(viewer, '.legend .ticks > :first-child', [rounded(sizes[0], 3)]);
    // In the parts' colours, only the shape tells the pictures apart.
    await page.getByLabel('What the colours show').selectOption('Colour: Part');
    const repaired = await saved(viewer);
    const after = await picture(viewer);
    await page.keyboard.press('b');
    await expectTexts(viewer, '.shape-banner b', ['Before this repair']);
    const before = await picture(viewer);
    expect(before.equals(after)).toBe(false);
    await viewer.pointAt(0.5, 0.5);
    await page.keyboard.press('3');
    await says(viewer, 'Nothing was edited');
    expect((await saved(viewer)).equals(repaired)).toBe(true);
    await page.keyboard.press('b');
    await expectTexts(viewer, '.shape-banner b', ['After this repair']);
    expect((await picture(viewer)).equals(after)).toBe(true);

    // Each Esc ends one thing: the measuring, and then the card.
    for (const key of ['m', 'g']) await page.keyboard.press(key);
    await page.locator('canvas').press('Escape');
    await page.getByRole('button', { name: 'Hammer', pressed: true }).waitFor();
    const card = await page.getByRole('search').boundingBox();
    expect(card.y + card.height).toBeLessThan(
      (await page.locator('.shape-banner').boundingBox()).y,
    );
    await page.keyboard.press('Escape');
    await page.getByRole('search').waitFor({ state: 'detached' });
    await expectTexts(viewer, '.shape-banner b', ['After this repair']);

    await page.keyboard.press('b');
    await viewer.press('Other side');
    await viewer.atStep(2);
    await expectTexts(viewer, '.repair.current .kind', ['Redone']);
    const flipped = await openText(await saved(viewer));
    expect(flipped.position(200012)[2]).toBeLessThan(0);
    expect(flipped.check().groups.map(({ parts }) => parts)).toEqual([[1, 4]]);

    await page.locator('.repair.current .entry').press('ArrowDown');
    const otherSide = page.getByRole('button', { name: 'Other side', disabled: true });
    expect(await otherSide.getAttribute('title')).toMatch(
      /did not cross, so there is no other side/,
    );
    await page.keyboard.press('Delete');
    await viewer.atStep(3);
    await expectTexts(viewer, '.remaining button', ['1 clash of the design', '1 open fault']);
    const moves = await displacements(THREE_FAULTS, await saved(viewer));
    expect(moves.filter(({ id }) => id >= 300000)).toEqual([]);

    await viewer.page.locator('.repair.reverted .entry').press('ArrowUp');
    await viewer.press('Other part');
    await viewer.atStep(4);
    await page.keyboard.press('Control+z');
    await viewer.atStep(3);
    await page.keyboard.press('Control+z');
    await viewer.atStep(2);
    await poll(() => storedSteps(page)).toEqual([2]);
    page.once('dialog', (dialog) => dialog.accept());
    await page.reload();
    await viewer.press('Bring it back');
    await viewer.atStep(2);
    await viewer.press(/^Review/);
    await expectTexts(viewer, '.review .kind', ['Redone', 'Repaired', 'Clash of the design']);
    for (const step of [3, 4]) {
      await viewer.press('Revert this repair');
      await viewer.atStep(step);
    }
    expect((await saved(viewer)).toString()).toBe(THREE_FAULTS);
  });

  test('marks the faults that an earlier shape has, and only those', async () => {
    const viewer = await open();
    const { page } = viewer;
    const patch = (z) => ({ cells: [2, 2], at: (u, v) => [40 * u - 20, 40 * v - 20, z] });
    await repairAll(viewer, { 'close.k': sheetDeck([plate(100, 10, 0), patch(0.7)]) });
    await page.getByLabel('What the colours show').selectOption('Colour: Part');
    expect(await markedPixels(viewer)).toBe(0);
    await page.keyboard.press('b');
    await poll(() => markedPixels(viewer)).toBeGreaterThan(20);
    await page.keyboard.press('b');
    await poll(() => markedPixels(viewer)).toBe(0);

    await page.keyboard.press('Control+z');
    await viewer.atStep(0);
    await openInViewer(viewer, { 'clear.k': sheetDeck([plate(100, 10, 0), patch(1.5)]) });
    await viewer.pointAt(0.5, 0.5);
    await page.keyboard.press('1');
    await poll(() => markedPixels(viewer)).toBeGreaterThan(0);
    await page.keyboard.press('b');
    await expectTexts(viewer, '.shape-banner b', ['As opened']);
    await poll(() => markedPixels(viewer)).toBe(0);
  });

  test('sums the movement by part and file, and names the files before a save', async () => {
    const [floor, patch] = sheetDeck([plate(200, 10, 0), plate(40, 2, 0.7)]).split(
      /(?=\*PART\nsheet 2)/,
    );
    const files = {
      'main.k': '*KEYWORD\n*INCLUDE\nfloor.k\n*INCLUDE\npatch.k\n*END\n',
      'floor.k': floor,
      'patch.k': patch,
    };
    const [viewer, bench] = await Promise.all([open(), Workbench.open(files, 'main.k')]);
    const { parts } = await bench.fix();
    parts.sort((p, q) => q.movedNodes - p.movedNodes || p.id - q.id);
    await repairAll(viewer, files);
    await expectTexts(viewer, '.remaining', ['No fault is left.']);
    await viewer.press('Parts');
    const sums = parts.map(({ totalMove }) => `sum ${millimetres(totalMove)}`);
    await poll(async () => (await viewer.page.getByText(/^sum /).allInnerTexts()).sort()).toEqual(
      sums.toSorted(),
    );
    await viewer.press('Files');
    const names = parts.map(({ id }) => ['floor.k', 'patch.k'][id - 1]);
    await expectTexts(viewer, '.sums .kind', names);
    await viewer.press('unsaved');
    await expectTexts(viewer, 'dialog .lines p', [
      'Since the deck was opened, nodes have moved in 2 of its 3 files:',
      ...parts.map(
        ({ movedNodes, largestMove }, k) =>
          `${names[k]}: ${movedNodes} nodes, by up to ${millimetres(largestMove)}`,
      ),
    ]);
    const save = viewer.page.getByRole('dialog').getByRole('button', { name: 'Save' });
    expect((await viewer.download(() => save.click())).name).toBe('main-hammered.zip');
  });

  test('holds 20,000 repairs with few in the page, and says what goes with a revert', async () => {
    const deck = sheetDeck([plate(1500, 150, 0)]);
    const [viewer, bench] = await Promise.all([open(), openText(deck)]);
    const { page } = viewer;
    const lifts = Array.from({ length: 19_999 }, (_, k) => [[100000 + k], 1 + k / 1e4]);
    commitRepairs(bench, [...lifts, [[119998], 0.5]]);
    await openInViewer(viewer, { 'deck.k': deck });
    const buffer = Buffer.from(await bench.journal());
    await viewer.choose([{ name: 'work.json', mimeType: 'application/json', buffer }]);
    await expectTexts(viewer, '.tabs .count', ['20,000']);
    await page.keyboard.press('<');
    await expectTexts(viewer, '.repair.current .size', ['0.5 mm']);
    expect(await page.locator('.repair').count()).toBeLessThan(100);
    await page.keyboard.press('>');
    await expectTexts(viewer, '.actions .warning', ['1 later repair goes with it.']);
    await page.keyboard.press('Backspace');
    await says(viewer, 'Reverted the repair, and with it 1 later repair that relied on it.');
    await expectTexts(viewer, '.tabs .count', ['19,998']);
  });
});

/** How many steps are in effect in each autosave. */
const storedSteps = (page) =>
  page.evaluate(async () => {
    const answer = (request) =>
      new Promise((done) => (request.onsuccess = () => done(request.result)));
    const database = await answer(indexedDB.open('rubberhammer'));
    const all = await answer(database.transaction('headers').objectStore('headers').getAll());
    database.close();
    return all.map(({ done }) => done);
  });
