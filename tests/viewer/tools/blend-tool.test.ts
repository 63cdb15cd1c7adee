import { expect, test } from 'vitest';
import { describeInBrowser, displacements, openInViewer } from '../../support/browser.ts';
import { readFiles } from '../../support/decks.ts';
import { plate, sheetDeck } from '../../support/sheets.ts';

async function pictureOf(viewer) {
  await viewer.settle();
  return (await viewer.page.locator('canvas').screenshot()).toString('base64');
}

describeInBrowser('blends and solids in the viewer', (open, openSmall) => {
  test('shows a blend without making it, and then applies it as one step', async () => {
    const [flat, raised] = [0, 40].map((z) => sheetDeck([plate(200, 10, z)]));
    const viewer = await openSmall();
    const { page } = viewer;
    await openInViewer(viewer, { 'flat.k': flat });
    await viewer.press('Blend');
    await viewer.press('Second deck');
    const chooser = page.waitForEvent('filechooser');
    await viewer.press('Choose…');
    const buffer = Buffer.from(raised);
    await (await chooser).setFiles({ name: 'raised.k', mimeType: 'text/plain', buffer });
    const before = await pictureOf(viewer);
    await viewer.press('Play');
    await expect.poll(() => page.getByLabel('Blend in percent').inputValue()).not.toBe('0');
    await page.getByLabel('Way to the other shape').fill('0.25');
    await expect.poll(async () => (await pictureOf(viewer)) === before).toBe(false);
    expect((await viewer.download()).bytes.toString()).toBe(flat);

    await viewer.press('Apply');
    await viewer.atStep(1);
    const moves = await displacements(flat, (await viewer.download()).bytes);
    expect(moves.map(({ by }) => by)).toEqual(Array(121).fill([0, 0, 10]));

    // The flip to the shape as opened and the blend take turns.
    const slider = page.getByLabel('Way to the other shape');
    await slider.fill('0.5');
    const blended = await pictureOf(viewer);
    await page.keyboard.press('b');
    await page.getByText('Editing is off').waitFor();
    const opened = await pictureOf(viewer);
    await slider.fill('1');
    expect((await pictureOf(viewer)) === opened).toBe(true);
    await slider.fill('0.5');
    await page.keyboard.press('b');
    await expect.poll(async () => (await pictureOf(viewer)) === blended).toBe(true);
  });

  test('grades a cube within its faces, and blends it toward the spool', async () => {
    const viewer = await open();
    const { page } = viewer;
    const meshed = async () => {
      await viewer.press('Mesh…');
      const { bytes } = await viewer.download(() => viewer.press('LS-DYNA'));
      const { model } = await readFiles({ 'deck.k': bytes });
      expect(model.solids.count).toBe(512);
      return [...model.positions];
    };
    const range = (values) => [Math.min(...values), Math.max(...values)].map((x) => x.toFixed(6));
    await viewer.press('Solid');
    await page.getByLabel('Solid: sample').selectOption('cube');
    await viewer.loaded('cube');
    await viewer.press('Interior and mesh');
    const even = await meshed();
    await page.getByLabel('Density along u').fill('0.9');
    const graded = await meshed();
    expect(graded).not.toEqual(even);
    expect(range(graded)).toEqual(range(even));

    await page.getByLabel('Toward: sample').selectOption('spool');
    await page.getByLabel('Way to the other shape').fill('1');
    expect(await meshed()).not.toEqual(graded);
    const { bytes } = await viewer.download(() => viewer.press('JSON'));
    expect(JSON.parse(bytes.toString()).bodies).toHaveLength(1);
  });
});
