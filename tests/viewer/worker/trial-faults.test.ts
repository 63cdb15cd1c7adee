import { expect, test } from 'vitest';
import { FaultService } from '../../../src/viewer/worker/services/fault-service.ts';
import { ReviewService } from '../../../src/viewer/worker/services/review-service.ts';
import { Workspace } from '../../../src/viewer/worker/workspace.ts';
import { THREE_FAULTS } from '../../support/repairs.ts';
import { openText, plate, sheetDeck } from '../../support/sheets.ts';

async function servicesOn(text) {
  const workspace = new Workspace(await openText(text));
  const [faults, review] = [FaultService, ReviewService].map((Kind) => new Kind(() => workspace));
  return { bench: workspace.bench, faults, review };
}

const marks = (faults) =>
  faults.map(({ parts, depth, lines, spots }) => ({
    parts,
    depth,
    lines: lines.toSorted(),
    spots: spots.toSorted(),
  }));

test('the shape as opened has the faults that it had, and the mesh keeps its own', async () => {
  const { bench, faults, review } = await servicesOn(THREE_FAULTS);
  const opened = marks(faults.delta({}).added);
  await bench.fix();
  const [left, positions] = [bench.check(), bench.deck.model.positions.slice()];
  expect([opened.length, left.groups.length]).toEqual([3, 1]);

  review.show('opened');
  expect(marks(faults.asDrawn({}))).toEqual(opened);
  expect(bench.deck.model.positions).toEqual(positions);
  expect(bench.check()).toEqual(left);
  review.show(undefined);
  expect(faults.asDrawn({})).toHaveLength(1);
});

test('a shape that differs in over 20,000 nodes is not checked', async () => {
  const { bench, faults, review } = await servicesOn(sheetDeck([plate(150, 150, 0)]));
  const { movedNodes } = bench.hit({ at: [0, 0, 0], amount: 5, radius: 400 });
  expect(movedNodes).toBeGreaterThan(20_000);
  review.show('opened');
  expect(faults.asDrawn({})).toBeUndefined();
});
