import { expect, test } from 'vitest';
import { describeInBrowser, openInViewer } from '../../support/browser.ts';
import { plate, sheetDeck } from '../../support/sheets.ts';

describeInBrowser('the CAD tool', (open, openSmall) => {
  test('fits a part, exports it, and disables the export after an edit', async () => {
    const viewer = await openSmall();
    const { page } = viewer;
    await openInViewer(viewer, { 'plate.k': sheetDeck([plate(200, 40, (x) => (x * x) / 900)]) });
    await viewer.press('CAD');
    await viewer.press('Fit surface');
    const result = page.getByRole('group', { name: 'Fitted surface' });
    await result.getByText(/^Within 0.1 mm/).waitFor();
    const { name, bytes } = await viewer.download(() => viewer.press('STEP'));
    expect(name).toBe('part-1-surface.step');
    expect(bytes.toString()).toContain('B_SPLINE_SURFACE_WITH_KNOTS');

    await viewer.press('Hammer');
    await viewer.pointAt(0.5, 0.5);
    await page.locator('canvas').press('5');
    await viewer.atStep(1);
    await viewer.press('CAD');
    expect(await result.innerText()).toContain('Out of date');
    expect(await result.getByRole('button', { name: 'STEP' }).isDisabled()).toBe(true);
  });

  test('covers a part with a hole by trimmed faces, and says how near they are', async () => {
    const viewer = await openSmall();
    const bracket = plate(100, 10, (x) => Math.max(x, 0) * 2, {
      omit: (i, j) => i === 2 && j === 4,
    });
    await openInViewer(viewer, { 'bracket.k': sheetDeck([bracket]) });
    for (const name of ['CAD', 'Fit surface']) await viewer.press(name);
    const result = viewer.page.getByRole('group', { name: 'Fitted surface' });
    await result.getByText('Within 0.1 mm: 2 trimmed faces, 100% of the area smooth.').waitFor();
    expect(await result.innerText()).toMatch(/Between faces: .*Edges/s);
    const { bytes } = await viewer.download(() => viewer.press('STEP'));
    expect(bytes.toString().match(/ADVANCED_FACE/g)).toHaveLength(2);
  });

  test('stops a long fit on Esc', async () => {
    const viewer = await open();
    const { page } = viewer;
    for (const name of ['101 B-pillar outer', 'CAD', 'Fit surface']) await viewer.press(name);
    await page.locator('.progress').getByText('Fitting').waitFor();
    await page.keyboard.press('Escape');
    await page.getByRole('button', { name: 'Fit surface' }).waitFor();
    expect(await page.getByRole('group', { name: 'Fitted surface' }).count()).toBe(0);
  });
});
