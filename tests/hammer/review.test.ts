import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { describeOperation } from '../../src/hammer/operations/operation.ts';
import { allRepairs } from '../../src/hammer/fixes.ts';
import { redoRepair } from '../../src/hammer/redo-repair.ts';
import { planRevertWithDependents } from '../../src/hammer/revert.ts';
import { Workbench } from '../../src/hammer/workbench.ts';
import { reportPage } from '../../src/report/report.ts';
import { seeded } from '../support/random.ts';
import { commitRepairs, THREE_FAULTS } from '../support/repairs.ts';
import { openSheets, openText, plate, savedBytes, sheetDeck } from '../support/sheets.ts';

const positionsOf = (bench) => bench.deck.model.positions.slice();
const labelsOf = ({ history, deck }) =>
  history.steps.map(({ operation }) => describeOperation(operation, deck));
const stateOf = async (bench) => [positionsOf(bench), bench.check(), await bench.journal()];
const openFlat = () => openSheets([plate(40, 4, 0.1)]);

function revert(bench, key) {
  const plan = planRevertWithDependents(bench.history, bench.deck.model.positions, key);
  bench.commit(plan.operation, plan.change);
  return plan;
}

/** The last repair of the latest step that involves that part. */
function keyOf(bench, part) {
  const { serial, repairs } = bench.history.steps.findLast((step) =>
    step.repairs?.some(({ parts }) => parts.includes(part)),
  );
  return { serial, id: repairs.find(({ parts }) => parts.includes(part)).id };
}

async function repaired() {
  const bench = await openText(THREE_FAULTS);
  await bench.fix();
  return bench;
}

/** How far the tab's middle stands over the floor. */
const tabHeight = (bench) => bench.position(200012)[2] - bench.position(100270)[2];
const hasMoved = ({ deck: { model, opened }, mesh }, id) =>
  model.positions[3 * mesh.nodeWithId(id) + 2] !== opened[3 * mesh.nodeWithId(id) + 2];
const [LID, FLOOR_UNDER_LID] = [300024, 100280];

describe('a revert with its dependents', () => {
  test.each([1, 2, 3, 4])('leaves the shape of the other repairs alone, seed %i', async (seed) => {
    const random = seeded(seed);
    const pick = (count) => Math.floor(random() * count);
    const lift = () => [[...new Set([pick(25), pick(25)])].map((k) => 100000 + k), 0.1 + random()];
    const fixes = Array.from({ length: 3 }, () => Array.from({ length: 5 }, lift));
    const bench = await openFlat();
    for (const lifts of fixes) commitRepairs(bench, lifts);

    // The slow way: drop a lift and all later ones that are linked to it, and make the rest anew.
    let standing = fixes.flatMap((lifts, rank) =>
      lifts.map((each, k) => ({ serial: rank + 1, id: k + 1, each })),
    );
    while (standing.length > 0) {
      const rank = pick(standing.length);
      const gone = [standing[rank]];
      for (const later of standing.slice(rank + 1)) {
        if (gone.some(({ each }) => each[0].some((id) => later.each[0].includes(id))))
          gone.push(later);
      }
      expect(revert(bench, gone[0])).toMatchObject({ dependents: gone.length - 1, warnings: [] });
      standing = standing.filter((each) => !gone.includes(each));
      const anew = await openFlat();
      commitRepairs(
        anew,
        standing.map(({ each }) => each),
      );
      expect(positionsOf(bench)).toEqual(positionsOf(anew));

      const replayed = await openFlat();
      await replayed.replay(await bench.journal());
      expect(allRepairs(replayed.history)).toEqual(allRepairs(bench.history));
      expect(allRepairs(bench.history).filter(({ reverted }) => !reverted)).toHaveLength(
        standing.length,
      );
    }
  });

  test('refuses a repair that is reverted or undone', async () => {
    const bench = await openFlat();
    commitRepairs(bench, [[[100000], 1]]);
    revert(bench, { serial: 1, id: 1 });
    expect(() => revert(bench, { serial: 1, id: 1 })).toThrow('reverted already');
    bench.goTo(0);
    expect(() => revert(bench, { serial: 1, id: 1 })).toThrow('undone');
  });
});

describe('a repair that is redone', () => {
  test('goes to the other side and back, each as one step', async () => {
    const bench = await repaired();
    const [first, faults] = [positionsOf(bench), bench.check().groups];
    expect(tabHeight(bench)).toBeGreaterThan(0);
    await redoRepair(bench, keyOf(bench, 2), 'other-side', {});
    expect(tabHeight(bench)).toBeLessThan(0);
    expect([bench.history.done, bench.check().groups]).toEqual([2, faults]);
    await redoRepair(bench, keyOf(bench, 2), 'other-side', {});
    expect(tabHeight(bench)).toBeGreaterThan(0);
    bench.goTo(1);
    expect(positionsOf(bench)).toEqual(first);
  });

  test('lets each part give way in turn', async () => {
    const bench = await repaired();
    const moved = () => [LID, FLOOR_UNDER_LID].map((id) => hasMoved(bench, id));
    expect(moved()).toEqual([true, true]);
    await redoRepair(bench, keyOf(bench, 3), 'other-part', {});
    const [lid, floor] = moved();
    expect(lid).toBe(!floor);
    await redoRepair(bench, keyOf(bench, 3), 'other-part', {});
    expect(moved()).toEqual([floor, lid]);
    expect(bench.check().groups.map(({ parts }) => parts)).toEqual([[1, 4]]);
  });

  test('repairs the faults of its dependents again', async () => {
    const tab = { cells: [4, 4], at: (u, v) => [-35 + 30 * u, -15 + 30 * v, -1 + 3 * u] };
    const patch = { cells: [2, 2], at: (u, v) => [-2 + 20 * u, -12 + 20 * v, 3] };
    const bench = await openSheets([plate(150, 10, 0), tab, patch]);
    await bench.fix();
    // The patch is then pushed down against the floor, where the first repair has moved that.
    bench.hit({ node: 300004, amount: 2.5, direction: [0, 0, -1], radius: Infinity, parts: [3] });
    await bench.fix();
    const result = await redoRepair(bench, { serial: 1, id: 1 }, 'other-part', {});
    expect(result.dependents).toBeGreaterThan(0);
    expect(result.repairs.map(({ parts }) => parts)).toContainEqual([1, 3]);
    expect((await openText(savedBytes(bench))).check().groups).toEqual([]);
  });

  test.each([
    ['a penetration has no other side', 3, 'other-side', {}, /did not cross/],
    ['the way is too long', 2, 'other-side', { maxMove: 1.2 }, /no way.*largest move/],
    ['one part would move too far', 3, 'other-part', { maxMove: 0.2 }, /by 0.3 mm. Raise/],
    ['both parts are locked', 3, 'other-part', { lock: [1, 3] }, /does not clear.*locked/],
    ['the rule sees no fault', 3, 'other-part', { ignore: [[1, 3]] }, /present rule/],
  ])('changes nothing where %s', async (_, part, way, options, cause) => {
    const bench = await repaired();
    const before = await stateOf(bench);
    await expect(redoRepair(bench, keyOf(bench, part), way, options)).rejects.toThrow(cause);
    expect(await stateOf(bench)).toEqual(before);
  });

  test('changes nothing if it is stopped', async () => {
    const bench = await repaired();
    const before = await stateOf(bench);
    const stop = new AbortController();
    const task = { signal: stop.signal, onProgress: () => stop.abort() };
    await expect(redoRepair(bench, keyOf(bench, 2), 'other-side', {}, task)).rejects.toThrow(
      'abort',
    );
    expect(await stateOf(bench)).toEqual(before);
  });
});

describe('the journal of a review', () => {
  const fixture = (name) => readFileSync(`tests/hammer/journal/fixtures/${name}`, 'utf8');

  test('brings back every repair and what was left, but not on another deck', async () => {
    const [bench, again] = await Promise.all([repaired(), openText(THREE_FAULTS)]);
    await redoRepair(bench, keyOf(bench, 2), 'other-side', {});
    const journal = await bench.journal();
    await again.replay(journal);
    expect(again.history.steps).toMatchObject([
      { unresolved: [{ parts: [1, 4], code: 'too-deep' }] },
      {},
    ]);
    expect([allRepairs(again.history), await again.journal()]).toEqual([
      allRepairs(bench.history),
      journal,
    ]);
    for (const part of [3, 2]) revert(again, keyOf(again, part));
    expect(savedBytes(again).toString()).toBe(THREE_FAULTS);
    const other = await openText(`$\n${THREE_FAULTS}`);
    await expect(other.replay(journal)).rejects.toThrow('only on the deck');
  });

  // Users hold such journals, so these files are never made anew.
  test('opens as it was first written', async () => {
    const bench = await openText(fixture('review.k'));
    await bench.replay(fixture('review.json'));
    expect(labelsOf(bench)).toEqual([
      'Repair · all parts',
      'Redo a repair · other side',
      'Revert 1 repair',
    ]);
    expect(allRepairs(bench.history).map(({ reverted }) => reverted)).toEqual([true, true, false]);
    expect(tabHeight(bench)).toBeLessThan(0);
    expect(hasMoved(bench, LID)).toBe(false);
  });
});

test('the report lists the repairs of every fix', async () => {
  const bench = await repaired();
  await redoRepair(bench, keyOf(bench, 2), 'other-side', {});
  const table = reportPage(bench, {}).split('<h2>Repairs</h2>')[1].split('</section>')[0];
  expect([/lid/g, /tab\b/g, /Taken back/g].map((text) => table.match(text).length)).toEqual([
    1, 2, 1,
  ]);
});

test.each([
  [{}, 'Repair · all parts'],
  [{ contacts: 'all' }, "Repair · the deck's contacts"],
  [{ contacts: [7] }, 'Repair · contact 7'],
  [{ contacts: [7, 8], parts: [1] }, 'Repair · contacts 7, 8 · sheet 1'],
])('the history names the rule of %j', async (options, label) => {
  expect(describeOperation({ type: 'repair', ...options }, (await openFlat()).deck)).toBe(label);
});

test('a node that two files define counts in both, as both are saved', async () => {
  const files = {
    'main.k': sheetDeck([plate(40, 4, 0), plate(20, 2, 0.7)], '*INCLUDE\nagain.k\n'),
    'again.k': '*KEYWORD\n*NODE\n200004,0,0,0.7\n*END\n',
  };
  const bench = await Workbench.open(files, 'main.k');
  const { movedNodes, files: listed } = await bench.fix();
  expect(bench.save().files.map(({ changed }) => changed)).toEqual([true, true]);
  expect(listed.map((file) => file.movedNodes)).toEqual([movedNodes, 1]);
});
