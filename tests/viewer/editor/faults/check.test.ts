import { expect, test } from 'vitest';
import { describeInBrowser, openInViewer } from '../../../support/browser.ts';
import { plate, sheetDeck } from '../../../support/sheets.ts';

/** Makes whatever is timed seem slow, on any machine. */
const FAST_CLOCK = `{
  const now = performance.now.bind(performance);
  let ahead = 0;
  performance.now = () => now() + (ahead += 500);
}`;

const ESCAPE_FIRST_CHECK = `new MutationObserver((_, observer) => {
  if (!document.querySelector('.progress')?.textContent.includes('Checking')) return;
  observer.disconnect();
  const key = { key: 'Escape', code: 'Escape', bubbles: true };
  document.body.dispatchEvent(new KeyboardEvent('keydown', key));
}).observe(document.body, { childList: true, subtree: true, characterData: true })`;

describeInBrowser('the check in the viewer', (open) => {
  test('is cancelled by Esc, lets hits go on, and runs again on C', async () => {
    const viewer = await open();
    const { page } = viewer;
    await page.locator('.counts').waitFor();
    await page.evaluate(FAST_CLOCK);
    await page.evaluate(ESCAPE_FIRST_CHECK);
    const stack = Array.from({ length: 8 }, (_, k) => plate(400, 70, -0.9 * k));
    await openInViewer(viewer, { 'deck.k': sheetDeck(stack) });
    await page.getByText('Not checked.').waitFor();
    await viewer.pointAt(0.5, 0.5);
    await page.keyboard.press('0');
    await viewer.atStep(1);
    expect(await page.locator('.counts').count()).toBe(0);
    await page.keyboard.press('c');
    expect(await page.locator('.counts').innerText()).toMatch(/^[1-9][\d,]* crossings/);
  }, 120_000);

  test('repeats a slow search for weld gaps after a repair or on C, not after a hit', async () => {
    const viewer = await open();
    const { page } = viewer;
    const note = page.getByText('Weld gaps may have changed.');
    await page.locator('.counts').waitFor();
    for (const worker of page.workers()) await worker.evaluate(FAST_CLOCK);
    await page.keyboard.press('c');
    await viewer.pointAt(0.52, 0.66);
    for (const [step, ask] of [
      () => page.keyboard.press('c'),
      () => viewer.press('Repair all').then(() => viewer.leaveReview()),
    ].entries()) {
      await page.keyboard.press('1');
      await viewer.atStep(step + 1);
      await note.waitFor();
      await page.waitForTimeout(1200);
      expect(await note.count()).toBe(1);
      await ask();
      await note.waitFor({ state: 'detached', timeout: 60_000 });
    }
  }, 120_000);
});
