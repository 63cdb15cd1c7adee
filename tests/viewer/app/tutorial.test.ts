import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Workbench } from '../../../src/index.ts';
import { describeInBrowser, displacements } from '../../support/browser.ts';

describeInBrowser("the tutorial's steps in the viewer", (open) => {
  test('section, hammer, repair, review and save; then reshape a part, export it and reopen', async () => {
    const viewer = await open();
    const { page } = viewer;
    const faults = page.locator('.fault');
    await expect.poll(() => faults.count(), { timeout: 30_000 }).toBe(4);
    await viewer.visitFault(3);
    await page.keyboard.press('s');
    const depth = page.locator('.view-label', { hasText: '0.748 mm' });
    await depth.waitFor();
    await page.keyboard.press('r');
    await depth.waitFor({ state: 'detached' });
    await page.keyboard.press('s');

    await viewer.leaveReview();
    await viewer.visitFault(1);
    expect(await faults.nth(1).innerText()).toContain('3.61 mm');
    await viewer.pointAt(0.5, 0.5);
    await page.keyboard.press('5');
    await viewer.atStep(2);
    await expect.poll(() => faults.count(), { timeout: 30_000 }).toBe(2);

    await viewer.press('Repair all');
    await expect.poll(() => page.locator('.repair').count(), { timeout: 30_000 }).toBe(3);
    await page.keyboard.press('>');
    await page.locator('.repair.current', { hasText: '201 Sill outer' }).waitFor();
    await viewer.press('Revert');
    await viewer.atStep(4);
    await page.locator('.parts li', { hasText: 'Sill outer' }).hover();
    await viewer.press(/^Lock 201/);
    await viewer.leaveReview();
    await viewer.press('Repair all');
    await viewer.atStep(5);
    await viewer.leaveReview();
    await page.getByText('No faults', { exact: true }).waitFor();
    await page.getByText('Save the deck with Ctrl+S.').waitFor();
    await expect.poll(() => page.locator('.parts li.dim').count()).toBe(0);
    expect(await page.title()).toBe('• b-pillar.k – Rubberhammer');
    const repaired = await viewer.download();
    const bench = await Workbench.open({ 'repaired.k': repaired.bytes }, 'repaired.k');
    expect(bench.check({ contacts: 'all' }).groups).toEqual([]);
    const moves = await displacements(readFileSync('samples/b-pillar.k'), repaired.bytes);
    const movedParts = new Set(moves.map(({ id }) => Math.floor(id / 10_000)));
    expect([movedParts.has(201), movedParts.has(202)]).toEqual([false, true]);

    for (const name of [
      '202 Sill reinforcement',
      'Isolate',
      'Lattice',
      'Selected',
      'Fit lattice',
    ]) {
      await viewer.press(name);
    }
    await viewer.press('Every point');
    await viewer.press('Scale');
    await page.getByLabel('Scale along x').fill('1.1');
    await viewer.press('Apply');
    await viewer.atStep(6);
    await viewer.press('CAD');
    await viewer.press('Fit surface');
    await page.getByText(/^Within 0.1 mm/).waitFor({ timeout: 60_000 });
    expect((await viewer.download(() => viewer.press('STEP'))).bytes.toString()).toMatch(
      /^ISO-10303-21/,
    );

    const { name, bytes } = await viewer.download();
    await viewer.choose([{ name, mimeType: 'text/plain', buffer: bytes }]);
    await viewer.loaded(name);
    expect((await viewer.download()).bytes.equals(bytes)).toBe(true);
  });
});
