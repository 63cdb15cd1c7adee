import { expect, test } from 'vitest';
import { distance } from '../../../src/geometry/vector.ts';
import { describeInBrowser, openInViewer } from '../../support/browser.ts';
import { openText, plate, sheetDeck } from '../../support/sheets.ts';

const deck = sheetDeck([plate(200, 4, 0), plate(60, 6, 4, { thickness: 2 })]);

describeInBrowser('measuring in the viewer', (_, openSmall) => {
  test('gives distances and clearances, and follows a hit', async () => {
    const viewer = await openSmall();
    const { page } = viewer;
    await openInViewer(viewer, { 'plates.k': deck });
    await viewer.press('Z');
    const click = async (x, y, key) => {
      await viewer.pointAt(x, y);
      if (key) await page.keyboard.press(key);
      await page.mouse.down();
      await page.mouse.up();
      await viewer.settle();
    };
    const newest = page.locator('.measurement').first();
    const figures = async () => (await newest.locator('dd').allInnerTexts()).map(parseFloat);

    await page.keyboard.press('m');
    await click(0.5, 0.5);
    await click(0.3, 0.3);
    const ids = (await newest.getAttribute('aria-label')).match(/\d+/g).map(Number);
    const bench = await openText(deck);
    expect((await figures())[0]).toBeCloseTo(distance(...ids.map((id) => bench.position(id))), 3);
    expect((await figures())[0]).toBeCloseTo(Math.hypot(50, 50, 4), 3);

    await viewer.press('Node to face');
    await click(0.51, 0.51);
    await click(0.51, 0.51, 'u');
    expect((await figures()).slice(0, 2)).toEqual([4, 2.5]);

    await viewer.press('Parts');
    await click(0.3, 0.3);
    await click(0.5, 0.5);
    expect(await newest.getAttribute('aria-label')).toBe('1 sheet 1 to 2 sheet 2');
    expect((await figures()).slice(0, 2)).toEqual([4, 2.5]);

    await page.keyboard.press('Escape');
    await page.keyboard.press('3');
    await viewer.atStep(1);
    await page.locator('.view-label', { hasText: '-0.5 mm net' }).first().waitFor();
  });
});
