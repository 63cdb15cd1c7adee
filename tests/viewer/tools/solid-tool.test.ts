import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { distance, pointAt } from '../../../src/geometry/vector.ts';
import { parseSolid, solidText } from '../../../src/solid/index.ts';
import { coil, measure, solidOf, trianglesOfObj, trianglesOfStl } from '../../solid/shapes.ts';
import { describeInBrowser, openInViewer } from '../../support/browser.ts';
import { plate, sheetDeck } from '../../support/sheets.ts';

async function type({ page }, label, value) {
  await page.getByLabel(label).fill(String(value));
  await page.keyboard.press('Enter');
}

/** Types a motion's x, y and z, and applies it to the selected points. */
async function apply(viewer, motion, values) {
  await viewer.press(motion);
  for (const [axis, value] of values.entries())
    await type(viewer, `${motion} along ${'xyz'[axis]}`, value);
  await viewer.press('Apply');
}

async function selectPlane(viewer, axis, number) {
  await viewer.page.locator('canvas').press('Escape');
  await type(viewer, `number along ${axis}`, number);
  await viewer.press(axis);
}

async function startFromBlock(viewer) {
  await viewer.press('Solid');
  await viewer.press('New');
  await viewer.loaded('block.json');
}

const saved = async (viewer) => parseSolid((await viewer.download()).bytes, 'saved.json');

const keptRecords = ({ page }) =>
  page.evaluate(`new Promise((done) => {
    indexedDB.open('rubberhammer-solids').onsuccess = ({ target: { result } }) => {
      result.transaction('work').objectStore('work').getAll().onsuccess = ({ target }) => {
        result.close();
        done(target.result);
      };
    };
  })`);

const warnsOnLeaving = ({ page }) =>
  page.evaluate(`!dispatchEvent(new Event('beforeunload', { cancelable: true }))`);

describeInBrowser('the Solid tool', (_open, open) => {
  test('models a spool from a cube, undoes and redoes it, saves it and opens it again', async () => {
    const viewer = await open();
    const { page } = viewer;
    await startFromBlock(viewer);
    for (const [axis, count] of Object.entries({ u: 4, v: 4, w: 7 }))
      await type(viewer, `Control points along ${axis}`, count);
    for (const number of [1, 4]) {
      await selectPlane(viewer, 'u', number);
      await apply(viewer, 'Scale', [1, 0.7, 1]);
      await selectPlane(viewer, 'v', number);
      await apply(viewer, 'Scale', [0.7, 1, 1]);
    }
    for (const number of [3, 4, 5]) {
      await selectPlane(viewer, 'w', number);
      await apply(viewer, 'Scale', [0.4, 0.4, 1]);
    }
    await viewer.atStep(10);
    expect(await warnsOnLeaving(viewer)).toBe(true);

    const file = await viewer.download();
    expect(file.name).toBe('block.json');
    expect(await warnsOnLeaving(viewer)).toBe(false);
    const spool = parseSolid(file.bytes, file.name);
    const radiiAt = (w) =>
      [0, 0.1, 0.25, 0.5].map((v) =>
        distance(spool.bodies[0].volume.at([1, v, w]), [0, 0, 100 * w - 50]),
      );
    for (const [w, radius] of [
      [0, 48],
      [0.5, 19],
      [1, 48],
    ]) {
      for (const each of radiiAt(w)) expect(Math.abs(each / radius - 1)).toBeLessThan(0.05);
    }

    await page.locator('canvas').focus();
    for (let step = 0; step < 10; step++) await page.keyboard.press('Control+z');
    await viewer.atStep(0);
    expect((await saved(viewer)).bodies[0].volume.counts).toEqual([2, 2, 2]);
    for (let step = 0; step < 10; step++) await page.keyboard.press('Control+y');
    await viewer.atStep(10);
    expect((await viewer.download()).bytes).toEqual(file.bytes);

    await openInViewer(viewer, { 'spool.json': file.bytes });
    await viewer.atStep(0);
    expect((await viewer.download()).bytes).toEqual(file.bytes);
    // The picture is of the spool too: the deck behind it holds the waist.
    await viewer.press('Hammer');
    const skin = trianglesOfObj((await viewer.download()).bytes.toString(), 'Skin');
    const waist = skin.flat().filter(([, , z]) => Math.abs(z) < 1e-6);
    expect(Math.max(...waist.map(([x, y]) => Math.hypot(x, y)))).toBeCloseTo(19.8, 0);
  });

  test('drags a point, keeps a join, and offers the work after a reload', async () => {
    const viewer = await open();
    const { page } = viewer;
    await startFromBlock(viewer);
    // The middle of the view is the origin, so a point that is put there is easy to grab.
    await type(viewer, 'number along u', 2);
    for (const axis of 'xyz') await type(viewer, `${axis} of the point`, 0);
    await viewer.atStep(3);
    await viewer.pointAt(0.5, 0.5);
    await page.mouse.down();
    await viewer.pointAt(0.6, 0.7);
    await page.mouse.up();
    await viewer.atStep(4);
    const dragged = pointAt((await saved(viewer)).bodies[0].volume.points, 4);
    expect(distance(dragged, [0, 0, 0])).toBeGreaterThan(20);

    await viewer.press('0 As opened');
    await viewer.press('Add block');
    await viewer.press('Join faces…');
    await viewer.press('Tangent');
    await type(viewer, 'number along u', 2);
    await apply(viewer, 'Move', [0, -12, 0]);
    await viewer.atStep(3);
    await expect.poll(async () => (await keptRecords(viewer)).map(({ done }) => done)).toEqual([3]);
    page.once('dialog', (dialog) => dialog.accept());
    await page.reload();
    await viewer.press('Bring it back');
    await viewer.atStep(3);

    await viewer.choose([
      { name: 'a.k', mimeType: '', buffer: Buffer.from(sheetDeck([plate(9, 1, 0)])) },
    ]);
    await page.getByRole('dialog', { name: 'Save the solid first?' }).waitFor();
    const { bytes } = await viewer.download(() => page.locator('dialog .primary').click());
    // Reading the file checks its join.
    const { bodies, joins } = parseSolid(bytes, 'block.json');
    expect(joins).toMatchObject([{ continuity: 'tangent' }]);
    expect(bodies[0].volume.at([0.7, 0, 0])[1]).toBeGreaterThan(-48);
    await viewer.loaded('a.k');
    await expect.poll(() => keptRecords(viewer)).toEqual([]);
  });

  test('brings back work of version 1, and unites its three bodies', async () => {
    const viewer = await open();
    const { page } = viewer;
    const modules = [];
    page
      .context()
      .on('request', (request) => /manifold/.test(request.url()) && modules.push(request));
    const record = readFileSync('tests/viewer/tools/fixtures/solid-work-1.json', 'utf8');
    await page.evaluate(`new Promise((done) => {
      const request = indexedDB.open('rubberhammer-solids', 1);
      request.onupgradeneeded = () => request.result.createObjectStore('work', { keyPath: 'id' });
      request.onsuccess = () => {
        request.result.transaction('work', 'readwrite').objectStore('work').put(${record}).onsuccess = done;
        request.result.close();
      };
    })`);
    await viewer.press('More');
    await viewer.press('Earlier work…');
    await viewer.press(/blocks.json: 1 step, unsaved/);
    await viewer.press('Bring it back');
    await viewer.loaded('blocks.json');
    expect(modules).toEqual([]);

    await viewer.press('Redo');
    await page.getByText('These overlap: A and B; A and C; B and C.').waitFor();
    expect(modules).not.toEqual([]);
    const closed = {
      badEdges: 0,
      pieces: 1,
      volume: expect.closeTo(3000 - 125 - 288 - 567 + 125, 1),
    };
    await viewer.press('Interior and mesh');
    await viewer.press('Mesh…');
    expect(
      measure(trianglesOfStl((await viewer.download(() => viewer.press('STL'))).bytes)),
    ).toEqual(closed);
    await viewer.press('Mesh…');
    await viewer.download(() => viewer.press('Abaqus'));
    await page.getByRole('status').getByText('"A" and "B" overlap').waitFor();

    await viewer.press('Hammer');
    expect(measure(trianglesOfObj((await viewer.download()).bytes.toString(), 'Skin'))).toEqual(
      closed,
    );
  });

  test('names a body that runs through itself', async () => {
    const viewer = await open();
    const findings = viewer.page.locator('.findings');
    await openInViewer(viewer, { 'coil.json': solidText(solidOf(coil(1.1, 12))) });
    await findings.getByText('Body "A" runs through itself.').waitFor();
    await openInViewer(viewer, { 'ring.json': solidText(solidOf(coil(0.9, 12))) });
    await findings.waitFor({ state: 'detached' });
  });

  test('leaves the edits of other tools alone until it is told to drop them', async () => {
    const viewer = await open();
    await startFromBlock(viewer);
    await viewer.press('Hammer');
    await viewer.pointAt(0.5, 0.5);
    await viewer.page.keyboard.press('5');
    await viewer.atStep(1);
    await viewer.press('Solid');
    await viewer.press('Back to the solid');
    await viewer.press('Discard the edits');
    for (const text of ['Shaft 1\n', 'Hub']) {
      await viewer.press('Rename this body');
      await viewer.page.keyboard.type(text);
    }
    await viewer.page.keyboard.press('Escape');
    await viewer.press('Copy');
    await viewer.press('Rename this body');
    await viewer.page.keyboard.type('Shaft 1\n');
    await viewer.page.getByRole('status').getByText('Another body is named').waitFor();
    expect((await saved(viewer)).bodies.map(({ name }) => name)).toEqual(['Shaft 1', 'Body 2']);

    // Measuring only puts the tool aside.
    await viewer.press('Measure');
    expect((await saved(viewer)).bodies).toHaveLength(2);
    await viewer.page.keyboard.press('Control+z');
    expect((await saved(viewer)).bodies).toHaveLength(1);
    await viewer.page.keyboard.press('Escape');

    // A section outlasts a step, and the crossings of the inner surfaces are no faults.
    const { page } = viewer;
    await viewer.press('Section');
    await viewer.press('Redo');
    await viewer.pointAt(0.5, 0.5);
    await page.keyboard.press('r');
    await page.getByRole('status').getByText('not checked for faults').waitFor();
    await viewer.settleCamera();
    expect(await page.locator('.section-bar').count()).toBe(1);
    expect(await page.locator('.view-label').count()).toBe(0);
  });
});
