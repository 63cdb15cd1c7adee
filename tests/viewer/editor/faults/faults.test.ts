import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Workbench } from '../../../../src/hammer/workbench.ts';
import { chooseRule, describeInBrowser } from '../../../support/browser.ts';

const sample = readFileSync('samples/b-pillar.k');
const benchOf = (bytes) => Workbench.open({ 'deck.k': bytes }, 'deck.k');
const opened = (await benchOf(sample)).check();
const TIMEOUT = { timeout: 30_000 };

const rowsOf = ({ page }) => page.locator('.faults .fault');
const expectRows = (viewer, count) =>
  expect.poll(() => rowsOf(viewer).count(), TIMEOUT).toBe(count);

/** Flies to the worst fault of all parts, and points at it. */
async function pointAtWorst(viewer) {
  await chooseRule(viewer, 'All parts');
  await expectRows(viewer, opened.groups.length);
  await viewer.page.keyboard.press('.');
  await viewer.settleCamera();
  await viewer.pointAt(0.5, 0.5);
}

describeInBrowser('faults in the viewer', (open) => {
  test('one key repairs a perforation, the button all others, and both are undone', async () => {
    const viewer = await open();
    const { page } = viewer;
    await pointAtWorst(viewer);
    await page.keyboard.press('r');
    await viewer.atStep(1);
    await viewer.leaveReview();
    await expectRows(viewer, opened.groups.length - 1);
    expect(await page.getByRole('status').innerText()).toMatch(/^Repaired \d+ crossings.* Left: /);
    const once = (await benchOf((await viewer.download()).bytes)).check();
    expect(once.crossings).toBe(opened.crossings - opened.groups[0].crossings);

    await viewer.press('Repair all');
    await viewer.atStep(2);
    await viewer.leaveReview();
    await page.getByText('No faults', { exact: true }).waitFor();
    expect((await benchOf((await viewer.download()).bytes)).check().groups).toEqual([]);
    const report = await viewer.download(() => viewer.press('Report'));
    expect(report.name).toBe('b-pillar-report.html');
    expect(report.bytes.toString()).toContain('B-pillar outer');

    await page.keyboard.press('Control+z');
    await expectRows(viewer, opened.groups.length - 1);
    await page.keyboard.press('Control+z');
    await expectRows(viewer, opened.groups.length);
    expect((await viewer.download()).bytes.equals(sample)).toBe(true);
  }, 120_000);

  test('the list follows a hit, isolates and restores parts, and ignores a pair', async () => {
    const viewer = await open();
    const { page } = viewer;
    await pointAtWorst(viewer);
    const shownParts = page.locator('.parts li:not(.dim)');
    expect(await shownParts.count()).toBe(2);
    await page.keyboard.press('2');
    await viewer.atStep(1);
    const hit = (await benchOf((await viewer.download()).bytes)).check();
    expect(hit.crossings).not.toBe(opened.crossings);
    await page
      .locator('.counts')
      .getByText(`${hit.crossings} crossings`, { exact: true })
      .waitFor();

    await page.keyboard.press('Control+z');
    await viewer.press('Restore');
    expect(await page.locator('.parts li.dim').count()).toBe(0);
    await page
      .locator('.counts')
      .getByText(`${opened.crossings} crossings`, { exact: true })
      .waitFor();
    await rowsOf(viewer).first().locator('.entry').click();
    await viewer.press('Ignore pair');
    const others = opened.groups.filter(
      ({ parts }) => parts.join() !== opened.groups[0].parts.join(),
    );
    await expectRows(viewer, others.length);
  }, 120_000);
});
