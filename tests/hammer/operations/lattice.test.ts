import { describe, expect, test } from 'vitest';
import { openDeck } from '../../../src/disk/open-deck.ts';
import { applyAffine } from '../../../src/geometry/affine.ts';
import { boxAround } from '../../../src/geometry/box.ts';
import { distance, pointAt } from '../../../src/geometry/vector.ts';
import { planLattice } from '../../../src/hammer/operations/lattice/lattice-options.ts';
import { Lattice } from '../../../src/hammer/operations/lattice/lattice.ts';
import {
  LATTICE_KINDS,
  embeddingOf,
  indicesOf,
} from '../../../src/hammer/operations/lattice/shape.ts';
import { Workbench } from '../../../src/hammer/workbench.ts';
import { LatticeService } from '../../../src/viewer/worker/services/lattice-service.ts';
import { Workspace } from '../../../src/viewer/worker/workspace.ts';
import { deCasteljau, netOf } from '../../support/de-casteljau.ts';
import { describeWithRealDecks, realDeck } from '../../support/prerequisites.ts';
import { seeded } from '../../support/random.ts';
import { openSheets, plate, savedBytes } from '../../support/sheets.ts';

/** A tube that bends through a quarter circle. */
const elbow = {
  cells: [30, 8],
  at(u, v) {
    const [bend, round] = [(u * Math.PI) / 2, 2 * Math.PI * v];
    const radius = 200 + 15 * Math.cos(round);
    return [radius * Math.cos(bend), radius * Math.sin(bend), 10 * Math.sin(round)];
  },
};
const saddle = plate(100, 10, (x, y) => (x * y) / 250);
const SPEC = { kind: 'bezier', counts: [3, 3, 3], fit: 'axes', hold: false };

const positionsOf = (bench) => bench.mesh.model.positions.slice();
const gap = (a, b) => a.reduce((most, value, at) => Math.max(most, Math.abs(value - b[at])), 0);
const mapped = (points, map) => points.map((_, at) => map(pointAt(points, (at / 3) | 0))[at % 3]);
const nudged = (points, point, by) =>
  points.map((value, at) => (((at / 3) | 0) === point ? value + by[at % 3] : value));
const layer = (counts, i, by) =>
  indicesOf(counts).flatMap((point) => (point[0] === i ? { point, by } : []));

function lattice(bench, options) {
  const plan = planLattice(bench.mesh, options);
  return { ...plan, edit: bench.perform(plan.operation) };
}

async function serviceOn(sheets) {
  const bench = await openSheets(sheets);
  const workspace = new Workspace(bench);
  return { bench, service: new LatticeService(() => workspace), opened: positionsOf(bench) };
}

test('a drag moves nothing while edits are refused', async () => {
  const { bench, service, opened } = await serviceOn([saddle]);
  const { points } = service.begin(SPEC);
  bench.refusal = 'An earlier shape is shown.';
  expect(() => service.drag(nudged(points, 13, [0, 0, 5]))).toThrow('An earlier shape is shown.');
  expect(positionsOf(bench)).toEqual(opened);
});

describe.each(LATTICE_KINDS)('a %s lattice', (kind) => {
  test.each(['axes', 'own', 'curved'])('fitted "%s" keeps rest and affine maps', async (fit) => {
    const { bench, service, opened } = await serviceOn([elbow]);
    const view = service.begin({ kind, counts: [6, 3, 4], fit, hold: true });
    expect(view).toMatchObject({ captured: 31 * 9, cutsThrough: false, folds: false });
    service.drag(view.points);
    expect(service.release().result.movedNodes).toBe(0);
    expect(positionsOf(bench)).toEqual(opened);

    const columns = [
      [1.2, 0.1, 0],
      [-0.3, 0.9, 0.2],
      [0.1, 0, 1.5],
    ];
    const map = (point) => applyAffine({ columns, shift: [5, -7, 2] }, point);
    service.drag(mapped(view.points, map));
    expect(gap(positionsOf(bench), mapped(opened, map))).toBeLessThan(1e-8);
    service.release();
    expect(gap(positionsOf(bench), mapped(opened, map))).toBeLessThan(1e-8);
  });

  test('shows in a drag what its release gives', async () => {
    const { bench, service } = await serviceOn([elbow]);
    const { points } = service.begin({ ...SPEC, kind, counts: [7, 3, 3] });
    service.drag(nudged(points, 0, [1, 2, 3]));
    service.drag(nudged(nudged(points, 62, [0, 0, 4]), 2, [0, 0, 2]));
    service.drag(nudged(nudged(points, 62, [6, -2, 0]), 2, [3, -1, 0]));
    const shown = positionsOf(bench);
    expect(service.release().result.movedNodes).toBeGreaterThan(0);
    expect(gap(positionsOf(bench), shown)).toBeLessThan(1e-10);
  });
});

test.each([1, 2, 3, 4, 5])('a Bézier lattice agrees with de Casteljau (seed %i)', async (seed) => {
  const random = seeded(seed);
  const bench = await openSheets([saddle]);
  const opened = positionsOf(bench);
  const points = [0, 1, 2].map(() => random.integer(2, 6));
  const moves = indicesOf(points).map((point) => ({ point, by: random.point(4) }));
  // The saddle touches all six faces.
  const low = [-50, -50, -10];
  const { capturedNodes } = lattice(bench, { points, moves, box: [...low, 50, 50, 10] });
  const net = moves.flatMap(({ point, by }) =>
    low.map((min, a) => min - (2 * min * point[a]) / (points[a] - 1) + by[a]),
  );
  const expected = mapped(opened, (point) =>
    deCasteljau(netOf(points, net), ...point.map((x, a) => (low[a] - x) / (2 * low[a]))),
  );
  expect(capturedNodes).toBe(121);
  expect(gap(positionsOf(bench), expected)).toBeLessThan(1e-11);
});

test('a curved lattice hugs a bent part, and embedding undoes evaluating', async () => {
  const { mesh } = await openSheets([elbow]);
  const { shape, rest } = new Lattice(mesh, {
    ...SPEC,
    kind: 'coons1',
    counts: [6, 3, 3],
    fit: 'curved',
  });
  for (const u of [0.1, 0.5, 0.9]) {
    expect(Math.abs(Math.hypot(...rest.at([u, 0.5, 0.5])) - 200)).toBeLessThan(5);
    expect(distance(rest.at([u, 0, 0.5]), rest.at([u, 1, 0.5]))).toBeLessThan(50);
  }
  const [embed, random, found] = [embeddingOf(shape), seeded(7), [0, 0, 0]];
  for (let k = 0; k < 300; k++) {
    const parameters = [0, 1, 2].map(() => random.pick([0, 1, random(), random()]));
    expect(embed(rest.at(parameters), 0, found)).toBe(true);
    expect(gap(found, parameters)).toBeLessThan(1e-9);
  }
  expect(embed(rest.at([0.5, 1.01, 0.5]), 0, found)).toBe(false);
});

test.each(['axes', 'own'])('a 2D point list gets a 2D lattice along "%s"', async (fit) => {
  const bench = await Workbench.open({ 'p.txt': '0 0\n10 1\n10 6\n0 5\n5 3\n' }, 'p.txt');
  const { operation } = lattice(bench, { fit, moves: [{ point: [1, 1, 0], by: [4, 8, 0] }] });
  expect(operation.counts).toEqual([3, 3, 1]);
  expect(gap(pointAt(positionsOf(bench), 4), [6, 5, 0])).toBeLessThan(1e-12);
  expect(() => lattice(bench, { moves: [{ point: [1, 1, 1], by: [1, 0, 0] }] })).toThrow(/flat/);
});

test('holding keeps two layers at a cut, and only there', async () => {
  const { bench, service, opened } = await serviceOn([plate(100, 50, 0)]);
  const fit = { min: [-0.5, -60, 0], max: [50, 60, 0] };
  const view = service.begin({ ...SPEC, counts: [4, 2, 2], fit, hold: true });
  expect(view).toMatchObject({ counts: [4, 2, 1], cutsThrough: true, captured: 26 * 51 });
  expect([...view.movable]).toEqual([0, 0, 0, 0, 1, 1, 1, 1]);
  service.drag(mapped(view.points, ([x, y, z]) => [x, y, z + 10]));
  service.release();
  const rise = ([x, y]) => {
    const t = Math.max(0, (x + 0.5) / 50.5);
    return [x, y, 10 * t * t * (3 - 2 * t)];
  };
  expect(gap(positionsOf(bench), mapped(opened, rise))).toBeLessThan(1e-11);
});

test('a locked node stays, and the move fades toward it', async () => {
  const bench = await openSheets([plate(100, 10, 0)]);
  const moves = indicesOf([3, 3, 1]).map((point) => ({ point, by: [0, 0, 10] }));
  lattice(bench, { moves, lockNodes: [100000] });
  const heights = [0, 1, 2, 10].map((i) => bench.position(100000 + i)[2]);
  expect(heights[0]).toBe(0);
  expect(heights[1]).toBeGreaterThan(0);
  expect(heights[2]).toBeGreaterThan(heights[1]);
  expect(heights[2]).toBeLessThan(9);
  expect(heights[3]).toBeCloseTo(10, 10);
});

test.each([saddle, plate(100, 10, 0)])('a fold gives a warning', async (sheet) => {
  const { mesh } = await openSheets([sheet]);
  const warnings = (x) =>
    planLattice(mesh, { moves: [{ point: [0, 0, 0], by: [x, 0, 0] }] }).warnings;
  expect(warnings(30)).toEqual([]);
  expect(warnings(90)).toEqual([expect.stringContaining('folds')]);
});

test('the service follows the history, and its steps run again', async () => {
  const { bench, service, opened } = await serviceOn([saddle]);
  const { points } = service.begin(SPEC);
  service.drag(nudged(points, 13, [9, 9, 9]));
  expect(service.abort().history.steps).toEqual([]);
  expect(positionsOf(bench)).toEqual(opened);

  service.drag(nudged(points, 13, [0, 0, 5]));
  const first = service.release().lattice.points;
  service.drag(nudged(first, 26, [8, 3, 0]));
  expect(service.release().history.done).toBe(2);

  const [same, other] = [await openSheets([saddle]), await openSheets([saddle], '$ another\n')];
  for (const each of [same, other]) await each.replay(await bench.journal());
  expect(savedBytes(same)).toEqual(savedBytes(bench));
  expect(gap(positionsOf(other), positionsOf(bench))).toBeLessThan(1e-8);

  bench.undo();
  expect(service.view().points).toEqual(first);
  bench.hit({ node: 100060, amount: 1 });
  expect(service.view()).toBeUndefined();
  expect(() => service.drag(points)).toThrow(/Fit it again/);
  bench.goTo(0);
  expect(positionsOf(bench)).toEqual(opened);
});

describeWithRealDecks('a lattice on a car', () => {
  test('lengthens the front rails without tearing', async () => {
    const bench = await openDeck(realDeck('lsdyna/car6-v223-include/main_v223.k'));
    const opened = positionsOf(bench);
    const points = [3, 2, 2];
    const box = [0, -10, -10, 1000, 1410, 1410];
    const { warnings } = lattice(bench, {
      points,
      box,
      hold: true,
      moves: layer(points, 0, [-150, 0, 0]),
    });
    expect(warnings).toEqual([]);
    const { positions, shells, parts } = bench.mesh.model;
    const rail = [];
    shells.nodes.forEach((node, at) => {
      const next = shells.nodes[at - (at % 4) + ((at + 1) % 4)];
      const [was, is] = [opened, positions].map((all) =>
        distance(pointAt(all, node), pointAt(all, next)),
      );
      if (!(is >= was - 1e-9 && is <= 1.3 * was + 1e-9))
        throw new Error(`An edge went from ${was} to ${is}`);
      if (parts[shells.parts[at >> 2]].id === 5) rail.push(...pointAt(positions, node));
    });
    const { min, max } = boxAround(rail);
    expect(max[0]).toBe(1016);
    expect(min[0]).toBeCloseTo(112.5187 - 150 * (1 - 0.1125187) ** 2, 6);
  });
});
