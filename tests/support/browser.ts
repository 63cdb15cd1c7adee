import { preview } from 'vite';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { findBrowser, launchBrowser } from '../../scripts/browser.ts';
import { ViewerPage } from '../../scripts/viewer-page.ts';
import { pointAt, subtract } from '../../src/geometry/vector.ts';
import { readFiles } from './decks.ts';
import { describeNeeding } from './prerequisites.ts';
import { plate, sheetDeck } from './sheets.ts';

/** Serves a folder as plain static files, with no special header, from a sub-folder. */
export async function serve(outDir, headers = {}, plugins = []) {
  const server = await preview({
    configFile: false,
    appType: 'mpa',
    base: '/tools/hammer/',
    logLevel: 'silent',
    plugins,
    build: { outDir },
    preview: { port: 0, host: '127.0.0.1', headers },
  });
  return { address: server.resolvedUrls.local[0], close: () => server.close() };
}

/**
 * One browser serves all the files that a worker runs. Each page has a context of its own. After a
 * crash it is started again, so that only the test that crashed it fails.
 */
const withBrowser = test.extend({
  sharedBrowser: [
    // eslint-disable-next-line no-empty-pattern -- Vitest reads a fixture's needs from this pattern.
    async ({}, use) => {
      let browser = await launchBrowser();
      await use(async () => (browser.isConnected() ? browser : (browser = await launchBrowser())));
      await browser.close();
    },
    { scope: 'worker' },
  ],
});

/**
 * A suite with a browser. `body` gets a function that opens a page at an address. A test fails if
 * its page logged an error or made an outside request.
 */
export function describeWithPages(name, body) {
  const needs = 'Chromium, Chrome or Edge (apt install chromium, or set RUBBERHAMMER_BROWSER)';
  describeNeeding(findBrowser(), needs, name, () => {
    let runningBrowser;
    const viewers = [];
    withBrowser.beforeAll(({ sharedBrowser }) => {
      runningBrowser = sharedBrowser;
    });
    afterEach(async () => {
      const opened = viewers.splice(0);
      await Promise.all(opened.map(({ page }) => page.context().close()));
      expect(opened.flatMap(({ problems }) => problems)).toEqual([]);
    });
    body(async (address, size) => {
      const viewer = await ViewerPage.visit(await runningBrowser(), address, size);
      viewers.push(viewer);
      return viewer;
    });
  });
}

/** A plugin for `serve` that answers the app's request for its sample with four shells. */
const smallSample = {
  name: 'small-sample',
  configurePreviewServer({ middlewares }) {
    middlewares.use(({ url }, response, next) =>
      /b-pillar-.*\.k$/.test(url) ? response.end(sheetDeck([plate(100, 2, 0)])) : next(),
    );
  },
};

/**
 * Such a suite on the built app. `body` gets two functions that open it and wait until a deck is
 * shown. The second is for a test that opens its own deck: it saves reading and drawing the sample.
 */
export function describeInBrowser(name, body) {
  describeWithPages(name, (visit) => {
    let servers = [];
    beforeAll(async () => {
      servers = await Promise.all([serve('dist/app'), serve('dist/app', {}, [smallSample])]);
    });
    afterAll(() => Promise.all(servers.map((server) => server.close())));
    async function open(address = servers[0].address, size = undefined) {
      const viewer = await visit(address, size);
      await viewer.loaded();
      return viewer;
    }
    body(open, () => open(servers[1].address));
  });
}

/** Opens files given as { name: text } through the file dialog; the first is the main one. */
export async function openInViewer(viewer, files) {
  const entries = Object.entries(files);
  await viewer.choose(
    entries.map(([name, text]) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) })),
  );
  await viewer.loaded(entries[0][0]);
}

/** Chooses what the viewer checks by, and waits for that check. */
export async function chooseRule({ page }, label) {
  await page.getByLabel('What is checked').selectOption({ label });
  await page.locator('.counts').waitFor();
}

/** The id and the move of each node that differs between two LS-DYNA files. */
export async function displacements(before, after) {
  const [a, b] = await Promise.all(
    [before, after].map((content) => readFiles({ 'deck.k': content })),
  );
  return Array.from(a.model.nodeIds, (id, node) => ({
    id,
    by: subtract(pointAt(b.model.positions, node), pointAt(a.model.positions, node)),
  })).filter(({ by }) => by.some((value) => value !== 0));
}
