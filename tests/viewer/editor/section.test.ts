import { expect, test } from 'vitest';
import { describeInBrowser, displacements, openInViewer } from '../../support/browser.ts';
import { openText, plate, sheetDeck } from '../../support/sheets.ts';

// The sheets are 1 and 2 mm thick, and 1.2 mm apart: they overlap by 0.3 mm.
const deck = sheetDeck([plate(200, 20, 0), plate(60, 6, 1.2, { thickness: 2 })]);
const [BLUE, TAN, RED] = ['143,180,217', '217,179,140', '245,34,45'];

/** How many pixels of each colour there are down one column of the view. */
async function column({ page }, colours, at = 0.4) {
  await page.mouse.move(0, 0);
  await page.evaluate('untilIdle({ frames: true })');
  const { x, y, width, height } = await page.locator('canvas').boundingBox();
  const shot = await page.screenshot({ clip: { x: x + at * width, y, width: 1, height } });
  const pixels = await page.evaluate(
    async (bytes) => {
      const image = await createImageBitmap(new Blob([Uint8Array.from(bytes)]));
      const context = new OffscreenCanvas(1, image.height).getContext('2d');
      context.drawImage(image, 0, 0);
      return Array.from({ length: image.height }, (_, row) =>
        context.getImageData(0, row, 1, 1).data.slice(0, 3).join(),
      );
    },
    [...shot],
  );
  return colours.map((colour) => pixels.filter((pixel) => pixel === colour).length);
}

const labels = ({ page }) => page.locator('.view-label').allInnerTexts();

async function openCut(openSmall) {
  const viewer = await openSmall();
  await openInViewer(viewer, { 'plates.k': deck });
  await viewer.visitFault(0);
  await viewer.page.keyboard.press('s');
  await expect.poll(() => labels(viewer), { timeout: 20_000 }).toEqual(['0.3 mm']);
  await viewer.settleCamera();
  return viewer;
}

/** Turns the plane square to X, puts it at x = 0, and looks at the middle of the sheets. */
async function openMiddleCut(openSmall, text = deck) {
  const viewer = await openSmall();
  await openInViewer(viewer, { 'plates.k': text });
  await viewer.page.locator('.counts').waitFor();
  await viewer.page.mouse.move(0, 0);
  await viewer.page.keyboard.press('s');
  await viewer.page.getByRole('group', { name: 'Section', exact: true }).waitFor();
  await viewer.press('Square');
  await viewer.settleCamera();
  return viewer;
}

describeInBrowser('the section', (_, openSmall) => {
  test('marks a fault with the depth of the check, and follows its repair, the flip and the undo', async () => {
    const viewer = await openCut(openSmall);
    expect((await openText(deck)).check().groups[0].depth).toBeCloseTo(0.3, 9);
    await viewer.page.keyboard.press('r');
    await viewer.atStep(1);
    await expect.poll(() => labels(viewer)).toEqual([]);
    for (const shown of [['0.3 mm'], []]) {
      await viewer.page.keyboard.press('b');
      await expect.poll(() => labels(viewer)).toEqual(shown);
    }
    await viewer.page.keyboard.press('Control+z');
    await expect.poll(() => labels(viewer)).toEqual(['0.3 mm']);
    await viewer.page.keyboard.press('s');
    await expect.poll(() => labels(viewer)).toEqual([]);
  });

  test('starts in the parts that are shown, goes to a node, and closes for a part', async () => {
    const viewer = await openSmall();
    const { page } = viewer;
    const far = { cells: [2, 2], at: (u, v) => [900 + 40 * u, 900 + 40 * v, 50] };
    await openInViewer(viewer, { 'apart.k': sheetDeck([plate(200, 4, 0), far]) });
    await viewer.press('Hide 2 sheet 2');
    await viewer.press('Section');
    const position = page.getByLabel('Y of the plane');
    expect(await position.inputValue()).toBe('0');

    await page.keyboard.press('g');
    await page.keyboard.type('node 200004\n');
    await viewer.settleCamera();
    const bar = page.getByRole('group', { name: 'Section', exact: true });
    await bar.getByRole('button', { name: 'Y', exact: true }).click();
    expect(await position.inputValue()).toBe('920');
    await page.keyboard.press('g');
    await page.keyboard.type('part 1\n');
    await bar.waitFor({ state: 'detached' });
  });

  test('reaches to the edge of the view after zooming far out', async () => {
    const viewer = await openMiddleCut(
      openSmall,
      sheetDeck([plate(1500, 150, 0, { thickness: 2 })]),
    );
    await viewer.pointAt(0.5, 0.5);
    for (let turn = 0; turn < 7; turn++) await viewer.page.mouse.wheel(0, 300);
    expect((await column(viewer, [BLUE], 0.03))[0]).toBeGreaterThan(0);
  });

  test('draws the bands to scale, and the hammer moves the one under the cursor', async () => {
    const viewer = await openMiddleCut(openSmall);
    const { page } = viewer;
    const [blue, tan, red] = await column(viewer, [BLUE, TAN, RED]);
    const pixelsEachMillimetre = (blue + tan + red) / 2.7;
    expect(pixelsEachMillimetre).toBeGreaterThan(15);
    for (const [pixels, millimetres] of [
      [blue, 0.7],
      [tan, 1.7],
      [red, 0.3],
    ])
      expect(Math.abs(pixels - millimetres * pixelsEachMillimetre)).toBeLessThan(1.5);

    await viewer.pointAt(0.5, 0.47);
    await page.locator('.target-label', { hasText: 'sheet 2' }).waitFor();
    await page.keyboard.press('Shift+Digit1');
    await viewer.atStep(1);
    expect(await column(viewer, [RED])).toEqual([0]);
    const moves = await displacements(deck, (await viewer.download()).bytes);
    expect(moves.every(({ id, by }) => id >= 200000 && by[2] > 0)).toBe(true);
    expect(Math.max(...moves.map(({ by }) => by[2]))).toBeCloseTo(1, 1);
  });

  test('is set by an axis or three nodes, and is stepped and dragged', async () => {
    const viewer = await openMiddleCut(openSmall);
    const { page } = viewer;
    const bar = page.getByRole('group', { name: 'Section', exact: true });
    await bar.getByRole('button', { name: 'X', exact: true }).click();
    const position = page.getByLabel('X of the plane');
    await position.fill('28');
    await position.press('Tab');
    await viewer.settleCamera();
    expect(await column(viewer, [RED])).not.toEqual([0]);
    await page.keyboard.press('PageUp');
    await page.keyboard.press('PageDown');
    await page.keyboard.press('PageDown');
    await expect.poll(async () => Math.abs((await position.inputValue()) - 28)).toBe(5);
    await position.fill('35');
    await position.press('Tab');
    expect(await column(viewer, [TAN, RED])).toEqual([0, 0]);

    await page.getByRole('button', { name: /^Drag to move the section/ }).hover();
    await page.mouse.down();
    await viewer.pointAt(0.5, 0.4);
    await page.mouse.up();
    expect(Math.abs((await position.inputValue()) - 35)).toBeGreaterThan(1);

    await viewer.press('3 points');
    await viewer.settleCamera();
    for (const [x, y] of [
      [0.3, 0.5],
      [0.7, 0.5],
      [0.5, 0.6],
    ]) {
      await viewer.pointAt(x, y);
      await page.mouse.down();
      await page.mouse.up();
      await viewer.settle();
    }
    await bar.getByRole('button', { name: '3 points', pressed: true }).waitFor();
  });
});
