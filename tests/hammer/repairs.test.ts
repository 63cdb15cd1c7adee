import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { commitRepairs } from '../support/repairs.ts';
import { openSheets, openText, plate, savedBytes, sheetDeck } from '../support/sheets.ts';

const dip = (x, y) => 0.8 * Math.exp(-(x * x + y * y) / 200);
/** Two sites, far apart. */
const TWO_DENTS = sheetDeck([
  plate(270, 27, 0),
  plate(256, 16, (x, y) => 1.5 - dip(x - 80, y - 80) - dip(x + 80, y + 80)),
]);

const positionsOf = (bench) => bench.deck.model.positions.slice();
const revertedIds = (bench) => bench.repairs().flatMap(({ id, reverted }) => (reverted ? id : []));

const [A, SHARED, B, C] = [100000, 100001, 100002, 100020];
const openFlat = () => openSheets([plate(40, 4, 0.1)]);
const heights = (bench) => [A, SHARED, B, C].map((id) => bench.position(id)[2]);

async function overlapping() {
  const bench = await openFlat();
  commitRepairs(bench, [
    [[A, SHARED], 0.2],
    [[B, SHARED], 0.7],
    [[SHARED], 0.3],
    [[C], 0.4],
  ]);
  return bench;
}

describe('fix', () => {
  test('adds up the movement by repair, part and file', async () => {
    const [bench, opened] = await Promise.all([openText(TWO_DENTS), openText(TWO_DENTS)]);
    const fixed = await bench.fix();
    const movesOf = (part) =>
      [...bench.deck.model.nodeIds]
        .filter((id) => Math.floor(id / 100000) === part)
        .map((id) => Math.hypot(...bench.position(id).map((x, k) => x - opened.position(id)[k])))
        .filter((move) => move > 0);
    const sum = (values) => values.reduce((p, q) => p + q);
    expect(fixed).toMatchObject({ hits: 2, repairs: [{ parts: [1, 2] }, { parts: [1, 2] }] });
    expect(sum(fixed.repairs.map(({ movedNodes }) => movedNodes))).toBe(fixed.movedNodes);
    expect(fixed.totalMove).toBeCloseTo(sum([1, 2].flatMap(movesOf)), 9);
    expect(fixed.files).toEqual([{ path: bench.info().files[0], movedNodes: fixed.movedNodes }]);
    expect(fixed.parts).toHaveLength(2);
    for (const { id, movedNodes, largestMove, totalMove, areaChange } of fixed.parts) {
      expect(movedNodes).toBe(movesOf(id).length);
      expect(largestMove).toBeCloseTo(Math.max(...movesOf(id)), 9);
      expect(totalMove).toBeCloseTo(sum(movesOf(id)), 9);
      // The flat sheet gains a dent, and the dented one loses some of its own.
      expect(Math.sign(areaChange)).toBe(id === 1 ? 1 : -1);
    }
  });

  test('as a dry run gives the same result, and leaves no trace', async () => {
    const bench = await openText(TWO_DENTS);
    bench.hit({ node: 100000, amount: -1, radius: 20 });
    bench.undo();
    const state = async () => [positionsOf(bench), bench.check(), await bench.journal()];
    const before = await state();
    bench.onChange = vi.fn();
    const dry = await bench.fix({ dryRun: true });
    expect(await state()).toEqual(before);
    expect(bench.onChange).not.toHaveBeenCalled();
    expect(dry.movedNodes).toBeGreaterThan(0);
    expect(await bench.fix({ dryRun: false })).toEqual(dry);
    expect(await bench.journal()).not.toContain('dryRun');
  });

  test('reports one progress over its check and its repair', async () => {
    const bench = await openText(TWO_DENTS);
    let clock = performance.now();
    const now = vi.spyOn(performance, 'now').mockImplementation(() => (clock += 100));
    onTestFinished(() => now.mockRestore());
    const [tasks, shares] = [new Set(), []];
    await bench.fix({}, { onProgress: (task, share) => tasks.add(task) && shares.push(share) });
    expect([...tasks]).toEqual(['Checking', 'Repairing']);
    expect(shares).toEqual(shares.toSorted((p, q) => p - q));
    expect(shares.at(-1)).toBeGreaterThan(0.5);
    expect(shares.at(-1)).toBeLessThanOrEqual(1);
  });
});

describe('revert', () => {
  test('brings back one site, and with the other the opened bytes', async () => {
    const bench = await openText(TWO_DENTS);
    const { repairs } = await bench.fix();
    expect(bench.revert(1)).toMatchObject({
      movedNodes: repairs[0].movedNodes,
      dependents: [],
      dependsOn: [],
      warnings: [],
    });
    expect(bench.check().groups.map(({ at }) => Math.sign(at[0]))).toEqual([
      Math.sign(repairs[0].at[0]),
    ]);
    bench.revert([2]);
    expect(savedBytes(bench).toString()).toBe(TWO_DENTS);
  });

  test('takes tied nodes back with their sheet', async () => {
    const tie =
      '*NODE\n7,80,80,0\n*SET_NODE_LIST\n6\n7\n*CONTACT_TIED_NODES_TO_SURFACE\n6,1,4,3\n0\n0\n';
    const bench = await openText(TWO_DENTS.replace('*END', `${tie}*END`));
    const { repairs } = await bench.fix();
    expect(bench.position(7)[2]).toBeLessThan(0);
    expect(bench.revert(repairs.find(({ at }) => at[0] > 0).id).warnings).toEqual([]);
    expect(bench.position(7)).toEqual([80, 80, 0]);
  });

  test('takes only its own move from a shared node, and names the related repairs', async () => {
    const bench = await overlapping();
    expect(bench.revert(2)).toMatchObject({
      dependents: [3],
      dependsOn: [1],
      warnings: [expect.stringContaining('by repair 3'), expect.stringContaining('on repair 1')],
    });
    expect(heights(bench)).toEqual([0.1 + 0.2, expect.closeTo(0.6, 12), 0.1, 0.5]);
    expect(bench.revert(1)).toMatchObject({ dependents: [3], dependsOn: [] });
  });

  test.each([[[1, 2, 3]], [[3, 1, 2]], [[2, 3, 1]]])('is exact in the order %j', async (ids) => {
    const bench = await overlapping();
    for (const id of ids) bench.revert(id);
    expect(heights(bench)).toEqual([0.1, 0.1, 0.1, 0.5]);
  });

  test('keeps a later hit, and says so', async () => {
    const bench = await overlapping();
    bench.hit({ node: C, amount: 1, direction: [0, 0, 1], radius: Infinity });
    expect(bench.revert(4).warnings).toEqual([expect.stringContaining('A later edit')]);
    expect(bench.position(C)[2]).toBeCloseTo(1.1, 12);
  });

  test('follows undo, redo and a later fix', async () => {
    const bench = await overlapping();
    const fixed = positionsOf(bench);
    bench.revert([1, 4]);
    bench.undo();
    expect([positionsOf(bench), revertedIds(bench)]).toEqual([fixed, []]);
    bench.redo();
    expect(revertedIds(bench)).toEqual([1, 4]);
    commitRepairs(bench, [[[B], 0.5]]);
    expect(bench.repairs()).toMatchObject([{ id: 1, reverted: false }]);
    bench.undo();
    expect(revertedIds(bench)).toEqual([1, 4]);
  });

  test.each([
    [5, 'no repair 5'],
    [[2, 1], 'Repair 1 has been taken back already'],
    [0, 'whole number'],
    ['2', 'an id or a list'],
  ])('refuses %j, and changes nothing', async (ids, cause) => {
    const bench = await overlapping();
    bench.revert(1);
    expect(() => bench.revert(ids)).toThrow(cause);
    expect(revertedIds(bench)).toEqual([1]);
  });

  test('needs a fix in effect', async () => {
    const bench = await overlapping();
    bench.undo();
    expect(() => bench.revert(1)).toThrow('No fix is in effect');
  });
});

describe('a journal', () => {
  test('brings back the repairs, so that more can be taken back', async () => {
    const [bench, again] = await Promise.all([overlapping(), openFlat()]);
    bench.revert(2);
    const journal = await bench.journal();
    await again.replay(journal);
    expect([again.repairs(), await again.journal()]).toEqual([bench.repairs(), journal]);
    expect(again.revert(1)).toEqual(bench.revert(1));
    expect(positionsOf(again)).toEqual(positionsOf(bench));
  });

  test('holds coordinates twice only for nodes that move again', async () => {
    const [{ repairs }] = JSON.parse(await (await overlapping()).journal()).steps;
    expect(repairs.map(({ coordinates }) => atob(coordinates).length / 24)).toEqual([1, 1, 0, 0]);
  });

  test('without the list replays, but cannot be taken back in part', async () => {
    const [bench, again] = await Promise.all([overlapping(), openFlat()]);
    const journal = JSON.parse(await bench.journal());
    delete journal.steps[0].repairs;
    await again.replay(JSON.stringify(journal));
    expect([positionsOf(again), again.repairs()]).toEqual([positionsOf(bench), []]);
    expect(() => again.revert(1)).toThrow('does not list its repairs');
  });

  test.each([{ nodes: '' }, { nodes: '?' }, { dependsOn: [4] }])(
    'is refused with a repair of %j',
    async (damage) => {
      const journal = JSON.parse(await (await overlapping()).journal());
      Object.assign(journal.steps[0].repairs[3], damage);
      await expect((await openFlat()).replay(JSON.stringify(journal))).rejects.toThrow('add up');
    },
  );

  test('on another deck lists the new repairs, and refuses a revert', async () => {
    const [bench, other] = await Promise.all([openText(TWO_DENTS), openText(`$\n${TWO_DENTS}`)]);
    await bench.fix();
    await other.replay(await bench.journal());
    expect(other.repairs()).toEqual(bench.repairs());
    other.undo();
    bench.revert(1);
    await expect(other.replay(await bench.journal())).rejects.toThrow('only on the deck');
  });
});
