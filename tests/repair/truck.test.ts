import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Workbench } from '../../src/index.ts';
import { describeWithRealDecks, realDeck } from '../support/prerequisites.ts';
import { savedBytes } from '../support/sheets.ts';
import { movesBetween } from './harm.ts';
import { movedTruck, refinedTruck } from './truck-variants.ts';

const truck = () => readFileSync(realDeck('pamcrash/truck-front/Truck_Front_short.pc'), 'latin1');
const open = (text) => Workbench.open({ 'truck.pc': text }, 'truck.pc');
const crossingPairs = (groups) =>
  [
    ...new Set(groups.filter(({ crossings }) => crossings > 0).map(({ parts }) => parts.join('/'))),
  ].sort();
const CLASHES = ['1002/1003', '1002/1004', '1030/1045'];

describeWithRealDecks('the truck', () => {
  test('is repaired for its solver but for its clashes, and alike when shifted', async () => {
    const bench = await open(truck());
    const fixed = await bench.fix({ contacts: 'all' });
    const saved = await open(savedBytes(bench));
    expect(saved.check({ contacts: 'all' })).toMatchObject(fixed.after);
    expect(fixed.after).toEqual({ crossings: 28, penetrations: 0 });
    expect(crossingPairs(fixed.unresolved)).toEqual(CLASHES);
    for (const { code, neededMove } of fixed.unresolved)
      expect([code, neededMove > 25]).toEqual(['too-deep', true]);
    const moves = movesBetween((await open(truck())).deck.model, saved.deck.model);
    expect(moves.largest).toBeLessThanOrEqual(25);
    expect(moves.total).toBeLessThanOrEqual(2500);
    for (const { areaChange } of fixed.parts) expect(Math.abs(areaChange)).toBeLessThan(0.02);
    expect(fixed.warnings).toEqual([]);

    const shifted = await open(movedTruck(truck(), (point) => point.map((x) => x + 1000.37)));
    const again = await shifted.fix({ contacts: 'all', maxMove: 25 });
    expect(again.after).toEqual(fixed.after);
    expect(Math.abs(again.totalMove / moves.total - 1)).toBeLessThan(0.1);
  });

  test('with its sill locked has no more clashes of the design than without', async () => {
    const { unresolved } = await (await open(truck())).fix({ contacts: 'all', lock: [1025] });
    expect(crossingPairs(unresolved)).toContain('1014/1025');
    expect(crossingPairs(unresolved.filter(({ code }) => code === 'too-deep'))).toEqual(CLASHES);
  });

  test('split in four is left with the same clashes and no others', async () => {
    const bench = await open(refinedTruck(truck()));
    const { unresolved } = await bench.fix({ thickness: 0.5, maxMove: 25 });
    expect(crossingPairs(unresolved)).toEqual(CLASHES);
  });

  test('under all parts has none carried off, and crosses itself no more than it did', async () => {
    const bench = await open(truck());
    const before = bench.check({ self: true });
    const { before: asked, after, unresolved, warnings } = await bench.fix();
    const saved = (await open(savedBytes(bench))).check();
    expect(saved).toMatchObject(after);
    expect(CLASHES).toEqual(expect.arrayContaining(crossingPairs(saved.groups)));
    for (const { reason } of unresolved) expect(reason).toMatch(/carry off part \d+ whole/);
    const self = bench.check({ self: true });
    expect(self.crossings - after.crossings).toBeLessThanOrEqual(
      before.crossings - asked.crossings,
    );
    expect(crossingPairs(before.groups)).toEqual(
      expect.arrayContaining(crossingPairs(self.groups)),
    );
    expect(unresolved).toHaveLength(saved.groups.length);
    expect(warnings).toEqual([]);
  });
});
