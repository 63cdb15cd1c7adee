// Makes the manual's pictures from the built viewer, by the tutorial's steps: npm run pictures.
import { preview } from 'vite';
import type { Browser } from 'playwright-core';
import { launchBrowser } from './browser.ts';
import { ViewerPage } from './viewer-page.ts';

const CLOSE_UP = { x: 402, y: 280, width: 520, height: 190 };
const imageAt = (name: string): string => `docs/images/${name}.png`;

/** Pictures side by side, each with its caption. */
async function compose(
  browser: Browser,
  name: string,
  shots: Record<string, Buffer>,
): Promise<void> {
  const page = await browser.newPage();
  const figures = Object.entries(shots).map(
    ([caption, shot]) => `<figure style="position: relative; margin: 0">
      <img style="display: block" src="data:image/png;base64,${shot.toString('base64')}">
      <figcaption style="position: absolute; top: 10px; left: 10px; padding: 5px 10px;
        border-radius: 5px; background: #1c2026; color: #dde2e9">${caption}</figcaption></figure>`,
  );
  await page.setContent(
    `<main style="display: inline-flex; gap: 6px; font: 15px system-ui, 'Liberation Sans'">${figures.join('')}</main>`,
  );
  await page.locator('main').screenshot({ path: imageAt(name) });
}

const server = await preview({ logLevel: 'silent', preview: { port: 0, host: '127.0.0.1' } });
const browser = await launchBrowser();
try {
  const viewer = await ViewerPage.open(browser, server.resolvedUrls?.local[0] ?? '');
  const { page } = viewer;
  const closeUp = async (): Promise<Buffer> => {
    await page.mouse.move(0, 0);
    await viewer.settle();
    return page.screenshot({ clip: CLOSE_UP });
  };
  await page.locator('.counts').waitFor();
  await viewer.pointAt(0.517, 0.51);
  await page.screenshot({ path: imageAt('viewer') });

  await viewer.visitFault(3);
  await page.keyboard.press('s');
  await viewer.settleCamera();
  await page.screenshot({ path: imageAt('section') });
  await viewer.pointAt(0.5, 0.5);
  await page.mouse.wheel(0, 300);
  await page.mouse.wheel(0, 150);
  const before = await closeUp();
  await page.keyboard.press('r');
  await viewer.atStep(1);
  await compose(browser, 'before-after', {
    'A penetration, in section': before,
    'After the repair': await closeUp(),
  });
  await page.keyboard.press('s');

  await viewer.leaveReview();
  await viewer.visitFault(1);
  await viewer.pointAt(0.5, 0.5);
  await page.screenshot({ path: imageAt('fault') });
  await page.keyboard.press('5');
  await viewer.atStep(2);

  await viewer.press('Repair all');
  await viewer.atStep(3);
  await viewer.settle();
  await page.keyboard.press('>');
  await viewer.settleCamera();
  await page.screenshot({ path: imageAt('review') });
} finally {
  await Promise.all([browser.close(), server.close()]);
}
