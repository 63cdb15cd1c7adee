import { expect, test } from 'vitest';
import { Profile } from '../../../src/dmffd/profile.ts';
import { distance, dot, length, subtract } from '../../../src/geometry/vector.ts';
import { describeInHost } from './host-page.ts';

/** A sheet that faces the camera, under a turned, stretched and mirrored parent. */
const SHEET = `
  window.holder = new BABYLON.TransformNode('holder');
  holder.scaling.set(-2, 0.5, 3);
  holder.rotation.z = 0.4;
  holder.position.z = 1;
  window.sheet = BABYLON.MeshBuilder.CreateGround('sheet', { width: 3, height: 12, subdivisions: 40 });
  sheet.rotation.x = -Math.PI / 2;
  sheet.parent = holder;`;

const movesBetween = (before, after) => after.map((point, k) => subtract(point, before[k]));
const largest = (moves) => moves.reduce((a, b) => (length(b) > length(a) ? b : a));
const closeTo = (point, digits = 4) => point.map((value) => expect.closeTo(value, digits));

describeInHost("the plugin on a host's meshes", (open) => {
  test('makes the exact dent in the scene, whatever the transforms', async () => {
    const { run } = await open();
    const { before, after, reported } = await run(`${SHEET}
      await add({ meshes: scene.meshes });
      const before = worldPointsOf(sheet);
      await hammer.hit({ at: [0, 0, 1], amount: 0.3, radius: 2 });
      const reported = events.map(({ nodeIds, positions, meshes, ...rest }) =>
        ({ ...rest, nodes: nodeIds.length, positions: [...positions], meshes: meshes.map(({ name }) => name) }));
      return { before, after: worldPointsOf(sheet), reported };`);

    // The default direction is the mesh's own normal, which points at the camera.
    const f = (offset) => Profile.of(3, false).at(offset / 2);
    const expected = before.map(([x, y, z]) => [x, y, z - 0.3 * f(x) * f(y)]);
    expect(Math.max(...after.map((point, k) => distance(point, expected[k])))).toBeLessThan(1e-5);
    expect(reported).toMatchObject([{ meshes: ['sheet'], canUndo: true, canRedo: false }]);
    expect(reported[0].positions).toHaveLength(3 * reported[0].nodes);
    expect(Math.min(...reported[0].positions.filter((_, at) => at % 3 === 2))).toBeCloseTo(0.7, 5);
  });

  test('pushes under the pointer on a key, and undoes to the very same numbers', async () => {
    const { viewer, page, run, waitForEvents } = await open();
    await run(`${SHEET} await add({ meshes: [sheet], keys: true, radius: 2, step: 0.1 });`);
    const state = () => run(`return [dataOf(sheet), dataOf(sheet, 'normal')]`);
    const [opened, before] = [await state(), await run('return worldPointsOf(sheet)')];
    await viewer.pointAt(0.5, 0.5);
    await page.keyboard.press('3');
    await waitForEvents(1);
    const moves = movesBetween(before, await run('return worldPointsOf(sheet)'));
    expect(largest(moves)).toEqual(closeTo([0, 0, 0.3], 3));
    // The host's own picking meets the new shape.
    expect(await run('return scene.pick(300, 200).pickedPoint.z')).toBeCloseTo(1.3, 2);
    await page.keyboard.press('Control+z');
    await waitForEvents(2);
    expect(await state()).toEqual(opened);
    expect(await run('return [await hammer.undo(), await hammer.redo()]')).toEqual([false, true]);
  });

  test('follows a mesh that the host moves or hides after it was given', async () => {
    const { viewer, run } = await open();
    const opened = await run(`${SHEET}
      await add({ meshes: [sheet], radius: 2, step: 0.1 });
      const opened = dataOf(sheet);
      await hammer.hit({ at: [2, 2, 1], amount: 0.2, radius: 1 });
      holder.position.z = 4;
      holder.scaling.scaleInPlace(1.5);
      holder.rotation.z = 2;
      return opened;`);
    await viewer.pointAt(0.5, 0.5);
    const before = await run('return worldPointsOf(sheet)');
    const after = await run('await hammer.strike(2); return worldPointsOf(sheet)');
    expect(largest(movesBetween(before, after))).toEqual(closeTo([0, 0, 0.2], 3));
    expect(await run('await hammer.undo(); await hammer.undo(); return dataOf(sheet)')).toEqual(
      opened,
    );

    await run('sheet.setEnabled(false)');
    await viewer.settle();
    expect(await run('return failureOf(hammer.strike(1))')).toMatch(/^Point at the model/);
  });

  test('does not hit a mesh that was hidden while the pointer was away', async () => {
    const { page, run } = await open();
    await run(`${SHEET} await add({ meshes: [sheet] });`);
    await page.locator('canvas').click();
    await page.mouse.move(900, 600);
    const strike = (shown) => run(`sheet.setEnabled(${shown}); return failureOf(hammer.strike(1))`);
    expect(await strike(false)).toMatch(/^Point at the model/);
    expect(await strike(true)).toBe('no failure');
    expect(await run('return events.length')).toBe(1);
  });

  test('keeps seams closed, creases sharp and clones as they were', async () => {
    const { run } = await open();
    const { ball, box, clone } = await run(`
      const ball = BABYLON.MeshBuilder.CreateSphere('ball', { diameter: 4, segments: 40 });
      const box = BABYLON.MeshBuilder.CreateBox('box');
      box.position.y = 5;
      const clone = ball.clone('clone');
      const opened = dataOf(clone);
      await add({ meshes: [ball, box] });
      await hammer.hit({ at: [2, 0, 0], direction: [-1, 0, 0], amount: 0.4, radius: 2.5 });
      await hammer.hit({ at: [0.5, 5.5, 0.5], direction: [0, 1, 0], amount: 0.05, radius: 0.5 });
      const exact = [];
      BABYLON.VertexData.ComputeNormals(dataOf(ball), ball.getIndices(), exact);
      return {
        ball: { points: worldPointsOf(ball), normals: dataOf(ball, 'normal'), exact },
        box: dataOf(box, 'normal'),
        clone: [opened, dataOf(clone)],
      };`);
    const vectorsOf = (flat) => flat.flatMap((_, at) => (at % 3 ? [] : [flat.slice(at, at + 3)]));
    const [normals, exact] = [vectorsOf(ball.normals), vectorsOf(ball.exact)];
    const onSeam = ball.points.flatMap((point, k) =>
      distance(point, [1.6, 0, 0]) < 1e-3 ? k : [],
    );
    expect(onSeam).toHaveLength(2);
    expect(distance(...onSeam.map((k) => normals[k]))).toBeLessThan(1e-5);
    const dent = ball.points.flatMap(([x, , z], k) => (x > 1 && Math.abs(z) > 0.01 ? k : []));
    const agreements = (others) => dent.map((k) => dot(others[k], exact[k]) / length(others[k]));
    expect(Math.min(...agreements(normals))).toBeGreaterThan(0.995);
    // The normals that the ball came with would not have passed.
    expect(Math.min(...agreements(ball.points))).toBeLessThan(0.95);
    for (const normal of vectorsOf(box)) {
      expect(Math.max(...normal.map(Math.abs))).toBeGreaterThan(0.99);
    }
    expect(clone[1]).toEqual(clone[0]);
  });

  test('finds and repairs meshes that pass through each other', async () => {
    const { run } = await open();
    const { before, fixed, lowest } = await run(`
      const floor = BABYLON.MeshBuilder.CreateGround('floor', { width: 8, height: 8, subdivisions: 23 });
      const ball = BABYLON.MeshBuilder.CreateSphere('ball', { diameter: 4, segments: 30 });
      ball.position.y = 1.95;
      await add({ meshes: [floor, ball] });
      const before = await hammer.check({ thickness: 0.01 });
      const fixed = await hammer.fix({ thickness: 0.01, lock: ['floor'] });
      return { before, fixed, lowest: Math.min(...worldPointsOf(ball).map(([, y]) => y)) };`);
    expect(before.crossings).toBeGreaterThan(0);
    expect(fixed.after).toEqual({ crossings: 0, penetrations: 0 });
    expect(lowest).toBeGreaterThan(0.009);
  });

  test('lists the repairs, and takes one back after the host has moved the meshes', async () => {
    const { run } = await open();
    const { fixed, listed, later, result, opened, reverted, refusal } = await run(`
      const floor = BABYLON.MeshBuilder.CreateGround('floor', { width: 8, height: 8, subdivisions: 11 });
      const ball = BABYLON.MeshBuilder.CreateSphere('ball', { diameter: 4, segments: 12 });
      ball.position.y = 1.95;
      floor.parent = ball.parent = new BABYLON.TransformNode('holder');
      await add({ meshes: [floor, ball] });
      const opened = [floor, ball].map((mesh) => dataOf(mesh));
      const fixed = await hammer.fix({ thickness: 0.01 });
      const listed = await hammer.repairs();
      floor.parent.position.x = 5;
      floor.parent.rotation.z = Math.PI / 2;
      const result = await hammer.revert(listed.map(({ id }) => id));
      const reverted = [floor, ball].map((mesh) => dataOf(mesh));
      const refusal = await failureOf(hammer.revert(1));
      return { fixed, listed, later: await hammer.repairs(), result, opened, reverted, refusal };`);
    expect(listed).toEqual(fixed.repairs.map((repair) => ({ ...repair, reverted: false })));
    expect(result).toMatchObject({ movedNodes: fixed.movedNodes, dependents: [] });
    expect(reverted).toEqual(opened);
    const [x, y, z] = listed[0].at;
    expect(later[0]).toMatchObject({ reverted: true, at: closeTo([5 - y, x, z]) });
    expect(refusal).toContain('taken back already');
  });

  test('takes what the glTF loader gives: pieces stay joined, and instances follow', async () => {
    const { run } = await open();
    const { names, seams, lowest } = await run(`
      const door = new BABYLON.TransformNode('door');
      const pieces = [-1, 1].map((side, k) => {
        const piece = BABYLON.MeshBuilder.CreateGround('door_primitive' + k, { width: 2, height: 2, subdivisions: 10 });
        piece.bakeTransformIntoVertices(BABYLON.Matrix.Translation(side, 0, 0)).parent = door;
        return piece;
      });
      const copy = pieces[1].createInstance('copy');
      BABYLON.MeshBuilder.CreateLines('lines', { points: [0, 1, 2].map((x) => new BABYLON.Vector3(x, x * x, 0)) });
      await add({ meshes: scene.meshes });
      await hammer.hit({ at: [0.2, 0, 0], amount: -0.2, radius: 1.5 });
      const seams = pieces.map((piece) => worldPointsOf(piece).filter(([x]) => Math.abs(x) < 1e-6).map(([, y]) => y));
      return { names: hammer.info().parts.map(({ name }) => name), seams, lowest: copy.getBoundingInfo().minimum.y };`);
    expect(names).toEqual(['door']);
    expect(seams[0]).toEqual(seams[1]);
    expect(Math.min(...seams[0])).toBeLessThan(-0.15);
    expect(lowest).toBeCloseTo(-0.2, 4);
  });

  test('neither hits a mesh that is gone nor makes room for it', async () => {
    const { run } = await open();
    const answers = await run(`
      const [a, b] = ['a', 'b'].map((name) => BABYLON.MeshBuilder.CreateSphere(name, { diameter: 2 }));
      b.position.x = 1.9;
      await add({ meshes: [a, b] });
      const crosses = async () => (await hammer.check()).crossings > 0;
      const answers = [await crosses()];
      b.dispose();
      answers.push(await crosses(), (await hammer.fix({ thickness: 0.001 })).movedNodes);
      await hammer.hit({ at: [0.9, 0, 0], amount: -0.1, radius: 1 });
      return [...answers, events.map(({ meshes }) => meshes.map(({ name }) => name))];`);
    expect(answers).toEqual([true, false, 0, [['a']]]);
  });

  test('keeps calls in order across an `open`, though none is awaited', async () => {
    const { run } = await open();
    const heights = await run(`
      const [a, b] = ['a', 'b'].map((name) => BABYLON.MeshBuilder.CreateGround(name, { subdivisions: 10 }));
      await add({ meshes: [a] });
      const hit = () => hammer.hit({ at: [0, 0, 0], amount: 0.1, radius: [1, 1, Infinity] });
      await Promise.all([hit(), hammer.open({ meshes: [a] }), hit(), hammer.open({ meshes: [b] }), hit()]);
      return [a, b].map((mesh) => Math.max(...worldPointsOf(mesh).map(([, y]) => y)));`);
    expect(heights).toEqual(closeTo([0.2, 0.1], 2));
  });

  test('says what is wrong with what it is given, and leaves no worker behind', async () => {
    const { page, run } = await open();
    const failures = await run(`
      const box = BABYLON.MeshBuilder.CreateBox('box');
      const torn = BABYLON.MeshBuilder.CreateBox('torn');
      torn.setIndices([0, 1, 99]);
      const failures = [];
      for (const options of [
        { meshes: [box.createInstance('copy')] },
        { meshes: [new BABYLON.Mesh('empty')] },
        { meshes: [torn] },
        { meshes: box },
        { meshes: [new BABYLON.TransformNode('node')] },
        { mesh: [box] },
        { meshes: [box], radius: -1 },
        { meshes: [box], deck: new File([''], 'a.k') },
        { deck: new File(['{"asset":{}}'], 'car.gltf') },
      ]) failures.push(await failureOf(add(options)));
      torn.dispose();
      return failures;`);
    expect(failures).toEqual(
      [
        /"copy" is instanced/,
        /None of the meshes has a triangle/,
        /Vertex 99 of the mesh "torn"/,
        /"meshes" must be a list/,
        /"meshes.0" must be a mesh/,
        /"mesh" is not known/,
        /"radius" must be above 0/,
        /either a deck or meshes/,
        /car.gltf: .* give its meshes/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
    await expect.poll(() => page.workers().length, { timeout: 10_000 }).toBe(0);
  });
});
