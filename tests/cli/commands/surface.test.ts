import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../../disk/folders.ts';
import { openText, plate, sheetDeck } from '../../support/sheets.ts';
import { rubberhammer } from '../capture.ts';

const height = (y) => 10 * Math.cos(y / 15);
const wave = { name: 'wave', cells: [20, 60], at: (u, v) => [200 * u, 60 * v, height(60 * v)] };
const deck = sheetDeck([wave, plate(50, 2, -40)]);

async function surface(output, flags, text = deck) {
  const at = folderWith({ 'deck.k': text });
  const argv = [at('deck.k'), '-o', at(output), '--json', ...flags.split(' ').filter(Boolean)];
  const { status, stdout, stderr } = await rubberhammer('surface', ...argv);
  return { status, stderr, result: JSON.parse(stdout), path: at(output) };
}

describe('surface', () => {
  test('writes STEP of a whole part within 0.1 mm', async () => {
    const { status, result, path } = await surface('wave.step', '--part wave');
    expect(status).toBe(0);
    expect(result).toMatchObject({
      surfaces: 1,
      closed: false,
      withinTolerance: true,
      saved: path,
    });
    expect(result.largestDistance).toBeLessThan(0.1);
    expect(result.range[1] - result.range[0]).toBeCloseTo(200, 1);
    expect(readFileSync(path, 'latin1')).toContain('B_SPLINE_SURFACE_WITH_KNOTS');
  });

  test('writes a quad mesh of a range, on the shape', async () => {
    const flags = '--part 1 --axis 1,0,0 --range 50,150 --element-size 5';
    const { path, stderr } = await surface('quads.k', flags);
    expect(stderr).toMatch(/^note: Left out or changed: Materials/);
    const { positions } = (await openText(readFileSync(path, 'latin1'))).deck.model;
    const [xs, ys, zs] = [0, 1, 2].map((axis) => positions.filter((_, at) => at % 3 === axis));
    expect(Math.min(...xs)).toBeCloseTo(50, 2);
    expect(Math.max(...xs)).toBeCloseTo(150, 2);
    expect(new Set(xs.map(Math.round)).size).toBe(21);
    expect(Math.max(...zs.map((z, k) => Math.abs(z - height(ys[k]))))).toBeLessThan(0.15);
  });

  test('warns of a missed tolerance, and still writes', async () => {
    const flags = '--part 1 --control-points 4 --tolerance 0.01';
    const { status, stderr, result, path } = await surface('wave.igs', flags);
    expect([status, result.withinTolerance, existsSync(path)]).toEqual([0, false, true]);
    expect(stderr).toMatch(/warning: .*tolerance/);
  });

  const tab = (u) => Math.max(0, u - 0.95);
  const tabbed = sheetDeck([
    { cells: [40, 60], at: (u, v) => [200 * (u - tab(u)), 60 * v, height(60 * v) + 200 * tab(u)] },
  ]);

  test('its advice works, where given sections cannot follow a tab across the axis', async () => {
    const { result } = await surface('tab.step', '--axis 1,0,0 --sections 9', tabbed);
    expect(result).toMatchObject({ method: 'axis', sections: 9, withinTolerance: false });
    expect(result.warnings.at(-1)).toMatch(/^Leave out the numbers of sections/);
    const advised = await surface('tab.step', '--axis 1,0,0', tabbed);
    expect(advised.result).toMatchObject({ withinTolerance: true, warnings: [] });
  });

  test.each([
    ['flange.k', ''],
    ['taper.k', '--axis 1,0,0'],
    ['bend90.obj', '--units mm'],
    ['skew.k', '--axis 1,0.3,0.1'],
    ['bar.inp', '--cap --units mm'],
  ])('%s %s comes within 0.1', { timeout: 60_000 }, async (name, flags) => {
    const input = join(import.meta.dirname, '../../surface/fixtures', name);
    const argv = [input, '-o', folderWith({})('part.step'), '--json', ...flags.split(' ')];
    const { stdout } = await rubberhammer('surface', ...argv.filter(Boolean));
    const { withinTolerance, largestDistance, warnings } = JSON.parse(stdout);
    expect(withinTolerance).toBe(true);
    expect(largestDistance).toBeLessThanOrEqual(0.1);
    expect(warnings.join()).not.toMatch(/tolerance/);
  });

  test.each([
    ['', '1 (wave), 2 (sheet 2)'],
    ['--part 9', 'no part'],
    ['--part 1 --axis 0,0,0', 'must not be 0, 0, 0'],
    ['--part 1 --sections 1', 'whole number from 2'],
    ['--part 1 --range 9,3', 'the lower first'],
  ])('refuses "%s"', async (flags, cause) => {
    const { status, stderr, path } = await surface('wave.step', flags);
    expect([status, existsSync(path)]).toEqual([2, false]);
    expect(stderr).toContain(cause);
  });
});
