import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { describeInBrowser, openInViewer } from '../../support/browser.ts';
import { includeDeck } from '../../support/include-deck.ts';
import { plate, sheetDeck } from '../../support/sheets.ts';

const poll = (read) => expect.poll(read, { timeout: 30_000 });
const shownParts = ({ page }) =>
  poll(() => page.locator('.parts li:not(.dim) .id').allInnerTexts());
const status = ({ page }, text) => page.getByRole('status').getByText(text).waitFor();

async function dragBox(viewer, key, from, to) {
  await viewer.pointAt(...from);
  if (key) await viewer.page.keyboard.press(key);
  await viewer.page.mouse.down();
  await viewer.pointAt(...to);
  await viewer.page.mouse.up();
}

/** The share of a PNG's pixels that are light, within a rectangle. */
const lightShare = ({ page }, png, { x, y, width, height }) =>
  page.evaluate(
    async ([bytes, ...rectangle]) => {
      const image = await createImageBitmap(new Blob([Uint8Array.from(bytes)]));
      const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
      context.drawImage(image, 0, 0);
      const { data } = context.getImageData(...rectangle);
      return data.filter((green, at) => at % 4 === 1 && green > 150).length / (data.length / 4);
    },
    [[...png], x, y, width, height],
  );

describeInBrowser('the daily tools', (_, openSmall) => {
  async function openDeck(files = includeDeck()) {
    const viewer = await openSmall();
    await viewer.page.emulateMedia({ reducedMotion: 'reduce' });
    await openInViewer(viewer, files);
    await viewer.page.locator('.counts').waitFor();
    return viewer;
  }

  test('going to an id shows its part and a label, which follows the view and an edit', async () => {
    const viewer = await openDeck();
    const { page } = viewer;
    await viewer.press('Hide dummy.k');
    await page.keyboard.press('g');
    await page.keyboard.type('WARNING 343: NODE ID= 300004, node 9\n');
    const label = page.locator('.view-label');
    await label.getByText('Node 300004').waitFor();
    await page.getByText('The deck has no node 9.').waitFor();
    await shownParts(viewer).toEqual(['2', '3', '1']);
    await viewer.settleCamera();
    // The digits of an id stay in its field, though the pointer has come to the model.
    await viewer.pointAt(0.5, 0.5);
    await page.locator('.probe').getByText('node 300004').waitFor();
    await page.keyboard.type('300004\n');
    await page.getByRole('button', { name: 'Shell 300004' }).waitFor();
    expect(await page.locator('.history li').count()).toBe(1);
    await page.keyboard.press('Escape');
    await viewer.settleCamera();

    const view = await page.locator('canvas').boundingBox();
    const rise = async () => view.y + view.height / 2 - (await label.boundingBox()).y;
    const before = await rise();
    expect(before).toBeGreaterThan(0);
    expect(before).toBeLessThan(40);
    await viewer.pointAt(0.501, 0.5);
    await page.keyboard.press('Shift+0');
    await poll(rise).toBeGreaterThan(before + 10);
    const pulled = await rise();
    await page.mouse.down({ button: 'right' });
    await viewer.pointAt(0.501, 0.3);
    await page.mouse.up({ button: 'right' });
    await poll(rise).toBeGreaterThan(pulled + 100);

    await page.getByLabel('What the colours show').selectOption({ label: 'Colour: Warpage' });
    await page.locator('.legend').waitFor();
    const picture = await viewer.download(() => viewer.press('Save the view as a picture'));
    expect(picture.name).toBe('sled-view.png');
    const lightIn = async (locator) => {
      const box = await locator.boundingBox();
      return lightShare(viewer, picture.bytes, { ...box, x: box.x - view.x, y: box.y - view.y });
    };
    // The label is dark with light letters, and the upper part of the scale is light.
    expect(await lightIn(label)).toSatisfy((share) => share > 0.03 && share < 0.3);
    expect(await lightIn(page.locator('.legend .bar'))).toBeCloseTo(0.47, 1);
    await viewer.press('Clear labels');
    await label.waitFor({ state: 'detached' });
  });

  test('the tree works by keyboard, and a locked file keeps its includes still too', async () => {
    const files = includeDeck();
    const viewer = await openDeck(files);
    const { page } = viewer;
    const type = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await page.getByLabel('Search the parts').focus();
    await type('Tab', 'ArrowDown', 'ArrowLeft', 'ArrowDown', 'Tab', 'Enter', 'Tab', 'Enter');
    await shownParts(viewer).toEqual(['4', '3']);
    await page.getByRole('button', { name: '4 sheet 4 is locked with foot.k' }).waitFor();
    expect(await page.getByLabel('Lock sled.k').getAttribute('aria-pressed')).toBe('mixed');
    await type('ArrowDown', 'ArrowRight', 'Enter');
    await viewer.press('Neighbours');
    await status(viewer, 'Part 4 has 1 neighbour.');
    await shownParts(viewer).toEqual(['4', '1']);

    await viewer.press('Repair all');
    await viewer.leaveReview();
    await page.getByText('No faults', { exact: true }).waitFor();
    const saved = unzipSync((await viewer.download()).bytes);
    const changed = Object.keys(files).filter((name) => strFromU8(saved[name]) !== files[name]);
    expect(changed).toEqual(['sled.k', 'seat.k']);
  });

  test('the list, the next fault and the CSV file follow the filter and the order', async () => {
    const viewer = await openDeck();
    const { page } = viewer;
    const depths = (of = '.fault') => poll(() => page.locator(`${of} .size`).allInnerTexts());
    await depths().toEqual(['0.1 mm', '0.5 mm', '0.3 mm']);
    await page.getByText('Filter and sort').click();
    await page.getByLabel('The order of the faults').selectOption('Deepest first');
    await depths().toEqual(['0.5 mm', '0.3 mm', '0.1 mm']);
    await page.getByLabel('faults of one contact').selectOption('Contact 7: Seat');
    await depths().toEqual(['0.1 mm']);
    await viewer.press('Clear the filter');
    await page.getByLabel('at least this deep').fill('0.3');
    await page.keyboard.press('Enter');
    for (const depth of ['0.5 mm', '0.3 mm', '0.5 mm']) {
      await viewer.press('Next fault');
      await depths('.fault.current').toEqual([depth]);
    }
    await page.getByLabel('faults of one part').selectOption('4 sheet 4');
    const { name, bytes } = await viewer.download(() => viewer.press('CSV'));
    await status(viewer, 'It holds 1 of 3 places: part 4, at least 0.3 mm deep.');
    expect(name).toBe('sled-faults-filtered.csv');
    const rows = bytes.toString().trim().split('\r\n').slice(1);
    expect(rows.length).toBeGreaterThanOrEqual(9);
    expect(rows.filter((row) => !row.includes('sheet 4'))).toEqual([]);

    // To show one more part does not make the others of a visit the user's own to keep hidden.
    await viewer.visitFault(0);
    await shownParts(viewer).toEqual(['4', '1']);
    await page.keyboard.press('g');
    await page.keyboard.type('part 3\n');
    await shownParts(viewer).toEqual(['4', '3', '1']);
    await openInViewer(viewer, includeDeck());
    await shownParts(viewer).toEqual(['2', '4', '3', '1']);
  });

  test('a box hides parts or locks the nodes of shown ones, and is taken back', async () => {
    const viewer = await openDeck();
    const { page } = viewer;
    await viewer.press('Z');
    await dragBox(viewer, 'h', [0.45, 0.45], [0.55, 0.55]);
    await shownParts(viewer).toEqual(['2', '4']);
    await dragBox(viewer, 'Shift+L', [0.5, 0.1], [0.95, 0.7]);
    await page.getByText('Locked nodes (9)').waitFor();
    await viewer.press('Take back');
    await page.getByText('Locked nodes', { exact: true }).waitFor();
    await viewer.press('Take back');
    await shownParts(viewer).toEqual(['2', '4', '3', '1']);

    await viewer.press('Hide parts by a box');
    await viewer.press('Keep only');
    await page.getByLabel('Wholly inside').check();
    await dragBox(viewer, undefined, [0.05, 0.6], [0.6, 0.4]);
    await shownParts(viewer).toEqual(['2', '3']);
    await page.keyboard.press('h');
    await page.keyboard.press('Escape');
    await page.getByText('Hid 2 parts.').waitFor();
  });

  test('a unit in doubt and a thickness out of all proportion are shown beside the unit', async () => {
    const sheets = [plate(100, 10, 0, { thickness: 50 }), plate(100, 10, 300)];
    const deck = sheetDeck(sheets).replaceAll(/\*MAT_ELASTIC\n.*\n/g, '');
    const viewer = await openDeck({ 'thick.k': deck });
    await viewer.press('Check the unit');
    const dialog = viewer.page.getByRole('dialog');
    expect(await dialog.innerText()).toMatch(/is a guess.*top bar.*thickness of part 1/s);
    await viewer.press(/^It is /);
    await viewer.page.getByText('Unit (your choice)').waitFor();
    await viewer.press('Check the thickness');
    expect(await dialog.innerText()).toContain('5 times the size of its elements');
  });
});
