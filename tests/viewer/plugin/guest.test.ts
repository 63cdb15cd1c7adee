import { expect, test } from 'vitest';
import { Workbench } from '../../../src/index.ts';
import { blocksOf } from '../../support/manual.ts';
import { plate, sheetDeck } from '../../support/sheets.ts';
import { contactDeck } from '../../support/contact-deck.ts';
import { describeInHost } from './host-page.ts';

const deck = sheetDeck([plate(200, 20, 0)]);
/** The plate, 4 wide in the scene, with its middle before the camera. */
const DECK = `
  window.deck = new File([${JSON.stringify(deck)}], 'plate.k');
  window.holder = new BABYLON.TransformNode('holder');
  holder.scaling.setAll(0.02);`;

/** All that a plugin could leave behind in a scene. */
const SCENE_CONTENTS = `return {
  lists: ['meshes', 'transformNodes', 'cameras', 'materials', 'textures'].map((list) => scene[list].length),
  observers: [scene, engine].map((owner) => Object.entries(owner).flatMap(([name, value]) =>
    value instanceof BABYLON.Observable && value.observers.length > 0 ? name + value.observers.length : [])),
  textures: engine.getLoadedTexturesCache().length,
  effects: Object.keys(engine._compiledEffects).length,
  camera: [scene.activeCamera.name, camera.inputs.attachedToElement],
}`;

const POSE = 'return [camera.alpha, camera.beta, camera.radius]';

async function drag({ viewer, page }) {
  await viewer.pointAt(0.5, 0.5);
  await page.mouse.down();
  await viewer.pointAt(0.6, 0.55);
  await page.mouse.up();
}

describeInHost("the plugin in a host's scene", (open) => {
  test('cuts a section that follows a repair, and takes it away', async () => {
    const { run, picture } = await open();
    const sheets = sheetDeck([plate(200, 10, 0), plate(100, 5, 0.7)]);
    await run(`${DECK} deck = new File([${JSON.stringify(sheets)}], 'sheets.k');
      await add({ deck, parent: holder });`);
    const cut = 'return hammer.section({ at: [1, 2, 0], normal: [0, 1, 0.2] })';
    expect(await run(cut)).toMatchObject([{ parts: [1, 2], depth: expect.closeTo(0.3, 9) }]);
    await run('await hammer.fix()');
    const sectioned = await picture();
    expect(await run(cut)).toEqual([]);
    await run('await hammer.section()');
    expect(sectioned.equals(await picture())).toBe(false);
    expect(await run('return failureOf(hammer.section({ at: [1, 2] }))')).toMatch(
      /^"at.2" must be/,
    );
  });

  test('hits a deck under its parent, and saves what the library would', async () => {
    const { viewer, run } = await open();
    await run(`${DECK} await add({ deck, parent: holder });`);
    await viewer.pointAt(0.5, 0.5);
    const positions = await run('await hammer.strike(4); return [...events[0].positions]');
    const peak = positions.findIndex((z, at) => at % 3 === 2 && z > 3.99);
    expect(positions.slice(peak - 2, peak)).toEqual([0, 0].map((at) => expect.closeTo(at, 1)));

    const hit = { at: [-40, 20, 0], amount: -3, radius: 50 };
    const saved = await run(`await hammer.undo(); await hammer.hit(${JSON.stringify(hit)});
      const { file } = await hammer.save();
      return [file.name, await file.text()];`);
    const bench = await Workbench.open({ 'plate.k': deck }, 'plate.k');
    bench.hit(hit);
    expect(saved).toEqual([
      'plate-hammered.k',
      Buffer.concat(bench.save().files[0].chunks).toString(),
    ]);
  });

  test("checks and repairs by the deck's contacts only when asked", async () => {
    const { run } = await open();
    const text = contactDeck();
    await run(`await add({ deck: new File([${JSON.stringify(text)}], 'deck.k') })`);
    const bench = await Workbench.open({ 'deck.k': text }, 'deck.k');
    for (const options of [{}, { solids: true }, { contacts: 'all' }, { contacts: [8] }])
      expect(await run(`return hammer.check(${JSON.stringify(options)})`)).toEqual(
        bench.check(options),
      );
    const fixed = await run('return hammer.fix({ contacts: [7] })');
    expect(fixed.movedNodes).toBeGreaterThan(0);
    expect(fixed).toEqual(await bench.fix({ contacts: [7] }));
    expect(await run('return failureOf(hammer.check({ contacts: [5] }))')).toMatch(/contact.*5/);
  });

  test("draws a deck among the host's meshes, each hiding what is behind it", async () => {
    const { run, picture } = await open();
    await run(`${DECK} window.box = BABYLON.MeshBuilder.CreateBox('box'); box.setEnabled(false);`);
    const empty = await picture();
    await run('await add({ deck, parent: holder })');
    await expect.poll(async () => (await picture()).equals(empty), { timeout: 20_000 }).toBe(false);
    const alone = await picture();
    await run('box.setEnabled(true); box.position.z = 2; await scene.whenReadyAsync();');
    expect((await picture()).equals(alone)).toBe(true);
    await run('box.position.z = -2');
    expect((await picture()).equals(alone)).toBe(false);
    await run('box.setEnabled(false); holder.setEnabled(false);');
    expect((await picture()).equals(empty)).toBe(true);
  });

  test('aims through a camera that has only a part of the canvas', async () => {
    const { viewer, run } = await open();
    await run(`${DECK} camera.viewport = new BABYLON.Viewport(0.5, 0, 0.5, 0.5);
      await add({ deck, parent: holder });`);
    await viewer.pointAt(0.25, 0.25);
    expect(await run('return failureOf(hammer.strike(1))')).toMatch(/^Point at the model/);
    await viewer.pointAt(0.75, 0.75);
    expect((await run('return hammer.strike(1)')).largestMove).toBeCloseTo(1, 2);
  });

  test('leaves the camera and the keys alone unless asked', async () => {
    const host = await open();
    const { page, run } = host;
    const pose = await run(POSE);
    await run(`${DECK} await add({ deck, parent: holder });
      window.taken = [];
      addEventListener('keydown', (event) => setTimeout(() => taken.push(event.defaultPrevented)));`);
    expect(await run(POSE)).toEqual(pose);
    await drag(host);
    await page.keyboard.press('5');
    await page.keyboard.press('f');
    expect(await run(POSE)).not.toEqual(pose);
    expect(
      await run('await hammer.check(); return [scene.activeCamera.name, events.length, taken]'),
    ).toEqual(['host', 0, [false, false]]);
  });

  test('takes no key while it is not enabled', async () => {
    const { viewer, page, run, waitForEvents } = await open();
    await run(`${DECK} await add({ deck, parent: holder, keys: true }); hammer.enabled = false;`);
    await viewer.pointAt(0.5, 0.5);
    await page.keyboard.press('5');
    await run('hammer.enabled = true');
    await page.keyboard.press('2');
    await waitForEvents(1);
    expect(
      await run('return Math.max(...events[0].positions.filter((_, at) => at % 3 === 2))'),
    ).toBeCloseTo(2, 2);
  });

  test.each([{}, { keys: true, camera: true }])(
    'disposes of all that it made, with %o',
    async (asked) => {
      const host = await open();
      const { viewer, page, run, picture } = host;
      await run(DECK);
      const [contents, pose, empty] = [await run(SCENE_CONTENTS), await run(POSE), await picture()];
      await run(`await add({ deck, parent: holder, ...${JSON.stringify(asked)} })`);
      await viewer.pointAt(0.5, 0.5);
      await run('await hammer.strike(3)');
      if (asked.camera) await drag(host);
      expect(await run(SCENE_CONTENTS)).not.toEqual(contents);

      const pending = await run(
        `const pending = failureOf(hammer.check()); hammer.dispose(); hammer.dispose(); return pending;`,
      );
      expect(pending).toBe('The hammer has been disposed of.');
      await expect.poll(() => run(SCENE_CONTENTS), { timeout: 10_000 }).toEqual(contents);
      await expect.poll(() => page.workers().length, { timeout: 10_000 }).toBe(0);
      expect(await run(POSE)).toEqual(pose);
      expect((await picture()).equals(empty)).toBe(true);
      const key = `const event = new KeyboardEvent('keydown', { key: '5', code: 'Digit5', cancelable: true });`;
      expect(await run(`${key} return dispatchEvent(event)`)).toBe(true);
    },
  );

  test("leaves what is typed to the host's fields", async () => {
    const { viewer, page, run } = await open();
    await run(`${DECK} await add({ deck, parent: holder, keys: true });
      document.body.insertAdjacentHTML('beforeend', '<input type=email><p contenteditable></p><div></div>');
      document.querySelector('div').attachShadow({ mode: 'open' }).innerHTML = '<input type=password>';`);
    await viewer.pointAt(0.5, 0.5);
    for (const field of ['[type=email]', '[type=password]', '[contenteditable]']) {
      await page.locator(field).pressSequentially('alex12');
      expect(await page.locator(field).evaluate((each) => each.value ?? each.innerText)).toBe(
        'alex12',
      );
    }
    expect(await run('await hammer.check(); return events.length')).toBe(0);
  });

  test('shares the keys with another hammer, but not the camera', async () => {
    const { viewer, page, run, waitForEvents } = await open();
    await run(`window.balls = [-2, 2].map((x) => {
        const ball = BABYLON.MeshBuilder.CreateSphere('at ' + x, { diameter: 2 });
        ball.position.x = x;
        return ball;
      });
      for (const ball of balls) await add({ meshes: [ball], keys: true });`);
    for (const [count, x] of [0.67, 0.33].entries()) {
      await viewer.pointAt(x, 0.5);
      await expect
        .poll(() => run('return (await hammer.pick())?.part'))
        .toBe([1, undefined][count]);
      await viewer.settle();
      await page.keyboard.press('5');
      await waitForEvents(count + 1);
    }
    await page.keyboard.press('Control+z');
    await waitForEvents(3);
    expect(
      await run('await hammer.check(); return events.map(({ meshes }) => meshes[0].name)'),
    ).toEqual(['at 2', 'at -2', 'at -2']);
    expect(
      await run('await add({ camera: true }); return failureOf(add({ camera: true }))'),
    ).toMatch(/Another hammer/);
  });

  test('keeps its colours under a post-process that expects linear ones', async () => {
    const { run, picture } = await open();
    await run(`${DECK} await add({ deck, parent: holder });`);
    const colour = async () => {
      await run('await scene.whenReadyAsync()');
      await picture();
      return run('scene.render(); return [...await engine.readPixels(305, 205, 1, 1)]');
    };
    await expect.poll(async () => (await colour())[0], { timeout: 20_000 }).toBeGreaterThan(80);
    const plain = await colour();
    await run(`new BABYLON.DefaultRenderingPipeline('hdr', true, scene, [camera])`);
    const farthest = async () =>
      Math.max(...(await colour()).map((value, k) => Math.abs(value - plain[k])));
    await expect.poll(farthest, { timeout: 20_000 }).toBeLessThan(12);
  });

  test('ends with its scene', async () => {
    const { page, run } = await open();
    await run(
      `${DECK} await add({ deck, camera: true }); engine.stopRenderLoop(); scene.dispose();`,
    );
    await expect.poll(() => page.workers().length, { timeout: 10_000 }).toBe(0);
  });

  test('stops a repair on its signal, and survives an observer that throws', async () => {
    const { viewer, run } = await open();
    const answers = await run(`
      await add({ deck: new File([await (await fetch('samples/b-pillar.k')).blob()], 'b-pillar.k') });
      const stop = new AbortController();
      const task = { signal: stop.signal, onProgress: () => stop.abort(new Error('Enough')) };
      const stopped = [await failureOf(hammer.fix({}, task)), events.length];
      hammer.onChangeObservable.add(() => { throw new Error('Faulty observer'); });
      return [stopped, (await hammer.fix()).after];`);
    expect(answers).toEqual([['Enough', 0], { crossings: 0, penetrations: 0 }]);
    expect(viewer.problems.splice(0)).toEqual([expect.stringContaining('Faulty observer')]);
  });

  test("says so when the page's policy forbids its worker", async () => {
    const { viewer, run } = await open({ 'Content-Security-Policy': "worker-src 'self'" });
    expect(await run(`${DECK} return failureOf(add({ deck }))`)).toMatch(/content security policy/);
    expect(viewer.problems.splice(0).join()).toMatch(/Content Security Policy/);
  });

  test("runs the manual's code", async () => {
    const { run } = await open();
    const code = blocksOf('docs/plugin.md')
      .map(({ code }) =>
        code.replace(/^import (.*) from 'rubberhammer\/babylon';/m, 'const $1 = Rubberhammer;'),
      )
      .join('');
    const door = `const door = BABYLON.MeshBuilder.CreateGround('door', { subdivisions: 20 });`;
    const answer = await run(`${door} const opened = dataOf(door); ${code}
      return [dataOf(door).some((value, at) => value !== opened[at]), after];`);
    expect(answer).toEqual([true, { crossings: 0, penetrations: 0 }]);
  });
});
