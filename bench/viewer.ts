// RUBBERHAMMER_BASELINE may name a folder with another, built commit, whose hits are timed too.
import { basename, join } from 'node:path';
import { preview } from 'vite';
import { findBrowser, launchBrowser } from '../scripts/browser.ts';
import { ViewerPage } from '../scripts/viewer-page.ts';
import { CAR_HIT, carFile } from './car.ts';
import { countGlCalls, takeGlCounts, type GlCounts } from './gl-counts.ts';
import { compare, duration, figure, medianTime, report } from './measure.ts';

const HITS = 9;
const NODES_HIT = 10_000;

/** @param afterwards Given each car's page when its figures are in. */
export async function run(
  sizes = [200_000, 2_000_000],
  afterwards?: (viewer: ViewerPage) => Promise<void>,
): Promise<void> {
  if (!findBrowser()) return report('The viewer', 'skipped: it needs Chromium, Chrome or Edge');
  const server = await serveViewer();
  const folder = process.env.RUBBERHAMMER_BASELINE;
  const baseline = folder ? await serveViewer(join(folder, 'dist/app')) : undefined;
  const browser = await launchBrowser();
  try {
    for (const elements of sizes) {
      const viewer = await ViewerPage.open(browser, server.address);
      const earlier = baseline && (await ViewerPage.open(browser, baseline.address));
      await measure(viewer, elements, earlier);
      await earlier?.page.context().close();
      await afterwards?.(viewer);
      if (viewer.problems.length > 0) throw new Error(viewer.problems.join('\n'));
      await viewer.page.context().close();
    }
  } finally {
    await Promise.all([browser.close(), server.close(), baseline?.close()]);
  }
}

export async function serveViewer(
  outDir = 'dist/app',
): Promise<{ address: string; close(): Promise<void> }> {
  const server = await preview({
    logLevel: 'silent',
    build: { outDir },
    preview: { port: 0, host: '127.0.0.1' },
  });
  return { address: server.resolvedUrls?.local[0] ?? '', close: () => server.close() };
}

/** Gives the times until the deck is open, and from then until it is checked. */
export async function openDeck(viewer: ViewerPage, file: string): Promise<[number, number]> {
  const { page } = viewer;
  page.setDefaultTimeout(1_200_000);
  await countGlCalls(viewer);
  const opening = await medianTime(1, async () => {
    await viewer.choose(file);
    await page.locator('.deck-name b', { hasText: basename(file) }).waitFor();
  });
  return [opening, await medianTime(1, () => page.locator('.counts').waitFor())];
}

export const medianOf = (hits: GlCounts[], key: keyof GlCounts): number =>
  hits.map((each) => each[key]).sort((a, b) => a - b)[hits.length >> 1];

/** @param earlier The baseline's viewer. The two hit in turns, so that a busy moment slows both alike. */
async function measure(viewer: ViewerPage, elements: number, earlier?: ViewerPage): Promise<void> {
  const file = carFile(elements);
  const [opening, checking] = await openDeck(viewer, file);
  report(`Open ${figure(elements / 1e6)} million elements in the browser`, duration(opening));
  report('  then the first check, while it is first drawn', duration(checking));
  const first = await aim(viewer);
  if (earlier) {
    await openDeck(earlier, file);
    await aim(earlier);
  }
  const [hits, earlierHits]: GlCounts[][] = [[], []];
  while (hits.length < HITS) {
    hits.push(await hit(viewer));
    if (earlier) earlierHits.push(await hit(earlier));
  }
  for (const [what, key] of [
    [`  key press to GPU data, for a hit of ${first.moved} nodes`, 'keyToUpload'],
    ['  and to the result of the live check', 'keyToFaults'],
  ] as const) {
    if (earlier) compare(what, medianOf(hits, key), 'baseline', medianOf(earlierHits, key));
    else report(what, duration(medianOf(hits, key)));
  }
  report('  uploaded for it', `${figure(medianOf(hits, 'uploadedBytes') / 1000)} kB`);
  report('  faces drawn for the first hit at a place', figure(first.faces));
  report('  and for a later one, at most', figure(Math.max(...hits.map(({ faces }) => faces))));
  await measureSection(viewer, medianOf(hits, 'keyToFaults'));
}

/** The same hit in a section through the whole car, until the cut has been drawn anew. */
async function measureSection(viewer: ViewerPage, withoutSection: number): Promise<void> {
  const { page } = viewer;
  await page.keyboard.press('s');
  await page.getByRole('group', { name: 'Section', exact: true }).waitFor();
  await viewer.settleCamera();
  await viewer.pointAt(0.5, 0.5);
  const hits: GlCounts[] = [];
  while (hits.length < HITS) hits.push(await hit(viewer));
  const time = medianOf(hits, 'keyToSection');
  report(
    '  key press to the new cut, in a section',
    `${duration(time)}; ${figure(time / withoutSection)}× the time to the live check without one`,
  );
  await page.keyboard.press('s');
  await viewer.settleCamera();
}

/** Sets the radius that moves `NODES_HIT` nodes, and makes a first hit. */
async function aim(viewer: ViewerPage): ReturnType<typeof hit> {
  const { page } = viewer;
  await viewer.press('All');
  let radius = CAR_HIT.radius;
  let moved = 0;
  for (let tries = 0; tries < 4 && Math.abs(moved / NODES_HIT - 1) > 0.1; tries++) {
    if (moved > 0) radius *= (NODES_HIT / moved) ** 0.45;
    await page.getByRole('textbox', { name: 'Radius', exact: true }).fill(radius.toFixed(1));
    await page.keyboard.press('Tab');
    await viewer.pointAt(0.5, 0.5);
    ({ moved } = await hit(viewer));
  }
  // A turn of the wheel and back has the whole picture drawn anew, so the next hit is a first one.
  for (const turn of [50, -50]) await page.mouse.wheel(0, turn);
  return hit(viewer);
}

/** Hits the point under the cursor, and takes the hit back. */
export async function hit(viewer: ViewerPage): Promise<GlCounts & { moved: number }> {
  const { page } = viewer;
  await takeGlCounts(viewer);
  await page.keyboard.press('1');
  await viewer.atStep(1);
  const counts = await takeGlCounts(viewer);
  const status = await page.locator('.status [role=status]').innerText();
  const moved = /Moved ([\d,]+)/.exec(status)?.[1];
  if (!moved) throw new Error(`The hit did not tell what it moved: ${status}`);
  await page.keyboard.press('Control+z');
  await viewer.atStep(0);
  return { ...counts, moved: Number(moved.replaceAll(',', '')) };
}
