import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { finish } from '../../src/feedback/task.ts';
import { cross, distance, length, pointAt, subtract } from '../../src/geometry/vector.ts';
import { Workbench } from '../../src/hammer/workbench.ts';
import { isClosed, shellsOf } from '../../src/surface/cad/shells.ts';
import { edgesOf } from '../../src/surface/faces/sew.ts';
import { fitPart } from '../../src/surface/fit-part.ts';
import { describeWithGmsh, openInGmsh, spanOf } from '../support/gmsh.ts';
import { farthestFromMesh, farthestFromSurfaces, pointsOn } from './reference.ts';
import * as shapes from './shapes.ts';

const SLOW = { timeout: 120_000 };

async function fit(grids, options = {}) {
  const bench = await shapes.openGrids(...[grids].flat());
  return { model: bench.deck.model, ...finish(fitPart(bench, options)) };
}

function openBar() {
  const text = readFileSync(join(import.meta.dirname, 'fixtures/bar.inp'));
  return Workbench.open({ 'bar.inp': text }, 'bar.inp', { units: 'mm' });
}

function expectWithin({ model, fitted, summary }, tolerance = 0.1) {
  expect(summary).toMatchObject({ withinTolerance: true, warnings: [] });
  expect(Math.max(summary.largestDistance, summary.largestGap)).toBeLessThanOrEqual(tolerance);
  // What is reported must not be less than what the slow way finds. An edge may stray by a tenth.
  const reported = Math.min(summary.largestDistance + 0.1 * tolerance, tolerance);
  expect(farthestFromMesh(model, pointsOn(fitted))).toBeLessThanOrEqual(reported);
  expect(farthestFromSurfaces(model, fitted)).toBeLessThanOrEqual(reported);
}

describe('one skin along a curved spine', SLOW, () => {
  test.each(['U_TUBE', 'U_CHANNEL', 'SLANTED_TUBE'])('follows %s', async (name) => {
    const part = await fit(shapes[name]);
    expect(part.summary).toMatchObject({
      surfaces: 1,
      smoothShare: 1,
      closed: name !== 'U_CHANNEL',
    });
    expect(part.summary.method).not.toBe('faces');
    expectWithin(part);
  });

  test('keeps given numbers of sections and control points', async () => {
    const { summary } = await fit(shapes.U_TUBE, { sections: 30, controlPoints: 12 });
    expect(summary).toMatchObject({ method: 'spine', sections: 30, controlPoints: [15, 30] });
    expect(summary.largestDistance).toBeLessThan(0.5);
  });
});

test.each([true, false])("a skin covers a solid's end faces only with caps: %s", async (cap) => {
  const { summary } = finish(fitPart(await openBar(), { sections: 5, cap }));
  expect(summary).toMatchObject({ method: 'axis', withinTolerance: cap });
});

describe('trimmed faces', SLOW, () => {
  test.each(['HOLED_DOME', 'HOLED_TUBE', 'RIBBED_PLATE', 'BRACKET', 'TORUS', 'MOBIUS_STRIP'])(
    'cover %s as one shell',
    async (name) => {
      const part = await fit(shapes[name]);
      expect(part.summary.method).toBe('faces');
      expect(part.summary.surfaces).toBeLessThan(10);
      expect(part.summary.smoothShare).toBeGreaterThan(0.9);
      expectWithin(part);
      expect(shellsOf(part.fitted.faces).map(isClosed)).toEqual([name === 'TORUS']);
    },
  );

  test.each([12, 48])('meet along their borders on a crushed tube, from row %i', async (row) => {
    expectWithin(await fit(shapes.crushedTube(row)));
  });

  test('meet at a crease in one edge, and keep a hole as an inner loop', async () => {
    const { faces } = (await fit(shapes.BRACKET)).fitted;
    expect(faces.map(({ loops }) => loops.map((loop) => loop.length))).toEqual([[4], [4, 4]]);
    expect(edgesOf(faces).filter(({ traces }) => traces.length === 2)).toHaveLength(1);
  });

  test('share the edge of a branch among three', async () => {
    const { faces } = (await fit(shapes.RIBBED_PLATE)).fitted;
    const branches = edgesOf(faces).filter(({ traces }) => traces.length === 3);
    expect(branches.map(({ from, to }) => Math.round(distance(from, to)))).toEqual([60]);
  });

  test('count only faces of ten elements as smooth', async () => {
    const tab = { cells: [3, 3], at: (u, v) => [60 * u, 0, 30 * v] };
    const plate = {
      cells: [6, 6],
      at: (u, v) => [120 * u, 60 * v, 0],
      omit: (i, j) => i === 3 && j === 3,
    };
    const { summary } = await fit([plate, tab]);
    expect(summary.smoothShare).toBeCloseTo(7000 / (7000 + 1800), 9);
  });

  test.each([1, 2, 5])('are of degree %i if asked', async (degree) => {
    const part = await fit(shapes.HOLED_DOME, { degree });
    expect(part.fitted.faces[0].surface.u.degree).toBe(degree);
    expectWithin(part);
  });

  test('meet a finer tolerance', async () => {
    expectWithin(await fit(shapes.HOLED_DOME, { tolerance: 0.02 }), 0.02);
  });

  test('cover only the range', async () => {
    const part = await fit(shapes.HOLED_DOME, { axis: [1, 0, 0], range: [15, 95] });
    expect(part.summary).toMatchObject({ method: 'faces', withinTolerance: true });
    const [low, high] = spanOf(pointsOn(part.fitted), 0);
    expect(Math.max(Math.abs(low - 15), Math.abs(high - 95))).toBeLessThan(0.1);
  });

  test('of an open sheet cannot be capped', async () => {
    const part = await fit(shapes.BRACKET);
    expect(() => part.write('a.step', true)).toThrow(/sections are open/);
  });

  test.each([4, 9, 40])('give a mesh of size %i without cracks', async (size) => {
    const { chunks } = (await fit(shapes.BRACKET)).write('a.k', false, size);
    const { shells, positions } = (await Workbench.open({ 'a.k': Buffer.concat(chunks) }, 'a.k'))
      .deck.model;
    const free = new Map();
    let area = 0;
    for (let at = 0; at < shells.nodes.length; at += 4) {
      const nodes = [...shells.nodes.subarray(at, at + 4)];
      const [a, b, c, d] = nodes.map((node) => pointAt(positions, node));
      area += length(cross(subtract(c, a), subtract(d, b))) / 2;
      nodes.forEach((from, k) => {
        const to = nodes[(k + 1) % 4];
        if (!free.delete(`${to} ${from}`))
          free.set(`${from} ${to}`, distance(pointAt(positions, from), pointAt(positions, to)));
      });
    }
    expect(area).toBeCloseTo(9900, 0);
    expect([...free.values()].reduce((sum, each) => sum + each)).toBeCloseTo(440, 1);
    expect(shells.count).toBeLessThan((1.5 * 9900) / size ** 2 + 20);
  });
});

describeWithGmsh('real shapes in another kernel', () => {
  describe.each(['part.step', 'part.igs'])('%s', SLOW, (name) => {
    test.each(['HOLED_DOME', 'RIBBED_PLATE'])('%s keeps its faces and holes', async (shape) => {
      const { model, summary, fitted, write } = await fit(shapes[shape]);
      const { faces, edges, points } = openInGmsh(name, write(name).chunks, 3);
      expect(faces).toBe(summary.surfaces);
      // Only STEP is sewn.
      if (name.endsWith('step')) expect(edges).toBe(edgesOf(fitted.faces).length);
      expect(farthestFromMesh(model, points)).toBeLessThanOrEqual(summary.largestDistance + 0.01);
    });

    const SECTION = 12 * 12 ** 2 * Math.sin(Math.PI / 12);
    test.each([
      ['U_TUBE', SECTION * (120 + 50 * Math.PI)],
      ['SLANTED_TUBE', SECTION * 80],
      ['HOLED_TUBE', SECTION * 80],
      ['TORUS', SECTION * 60 * Math.PI],
    ])('%s is capped to a solid', async (shape, volume) => {
      const { volumes } = openInGmsh(name, (await fit(shapes[shape])).write(name, true).chunks);
      expect(volumes).toHaveLength(1);
      expect(Math.abs(volumes[0] / volume - 1)).toBeLessThan(0.015);
    });

    test('a bar of solids is a box', async () => {
      const { summary, write } = finish(fitPart(await openBar(), { cap: true }));
      expect(summary).toMatchObject({ surfaces: 6, withinTolerance: true });
      expect(openInGmsh(name, write(name, true).chunks).volumes[0]).toBeCloseTo(40_000, 1);
    });
  });
});
