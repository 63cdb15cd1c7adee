import { describe, expect, test } from 'vitest';
import { outlineOf } from '../../src/contact/section/bands.ts';
import { planeThrough } from '../../src/contact/section/fault-plane.ts';
import { sectionOf } from '../../src/contact/section/section.ts';
import { planeAlong, squarePlane } from '../../src/contact/section/square-plane.ts';
import { openDeck } from '../../src/index.ts';
import { add, cross, distance, dot, length, normalize } from '../../src/geometry/vector.ts';
import { describeWithRealDecks, realDeck } from '../support/prerequisites.ts';
import { openSheets, openText, plate, sheetDeck } from '../support/sheets.ts';

const ACROSS = { origin: [0, 1.3, 0], normal: [0, 1, 0] };
const cut = (bench, plane = ACROSS, options = {}, settings = {}) =>
  sectionOf(bench, plane, { thickness: 'contact', ...settings }, bench.faultsUnder(options));
const areaOf = (polygon) =>
  length(polygon.map((p, k) => cross(p, polygon[(k + 1) % polygon.length])).reduce(add)) / 2;
const sum = (values) => values.reduce((a, b) => a + b, 0);
const lengthOf = (bands) => sum(bands.map(({ from, to }) => distance(from, to)));
const spanOf = (bands, part, axis = 2) => {
  const values = bands
    .filter((b) => b.part === part)
    .flatMap((b) => outlineOf(b).map((p) => p[axis]));
  return [Math.min(...values), Math.max(...values)].map((value) => +value.toFixed(9));
};
const bump = (height) => (x, y) => -4 + (height + 4) * Math.exp(-(x * x + y * y) / 400);

describe('a section', () => {
  test('draws sheets with their thickness, and their overlap with the depth of the check', async () => {
    const bench = await openSheets([plate(100, 10, 0), plate(60, 7, 1.2, { thickness: 2 })]);
    const { bands, overlaps } = cut(bench, ACROSS, {}, { thickness: 'true' });
    expect(spanOf(bands, 0)).toEqual([-0.5, 0.5]);
    expect(spanOf(bands, 1)).toEqual([0.2, 2.2]);
    expect(lengthOf(bands)).toBeCloseTo(160, 9);
    expect(overlaps).toMatchObject([{ parts: [0, 1], kind: 'penetration' }]);
    expect(overlaps[0].depth).toBeCloseTo(0.3, 9);
    expect(overlaps[0].depth).toBeCloseTo(bench.check().groups[0].depth, 9);
    expect(sum(overlaps[0].polygons.map(areaOf))).toBeCloseTo(0.3 * 60, 6);
  });

  test('within a window is what the whole cut is there, and leaves out what is far', async () => {
    const bench = await openSheets([plate(400, 80, 0), plate(390, 70, 0.7)]);
    const whole = cut(bench);
    for (const x of [-200, -77, 3, 150]) {
      const centre = [x, 1.3, 0];
      const part = cut(bench, ACROSS, {}, { window: { centre: [x, 50, 0], reach: 12 } });
      const inside = ({ bands }) => bands.filter(({ from }) => distance(from, centre) < 12);
      expect(inside(whole).length).toBeGreaterThan(4);
      expect(inside(part)).toEqual(inside(whole));
      expect(part.overlaps).toMatchObject([{ kind: 'penetration', depth: expect.closeTo(0.3, 9) }]);
      expect(part.bands.length).toBeLessThan(whole.bands.length / 3);
    }
  });

  test('cuts each line once where the plane runs through nodes', async () => {
    const bench = await openSheets([plate(100, 10, 0)]);
    for (const normal of [[0, 1, 0], [0, -1, 0], normalize([1, 1, 0]), normalize([1, -1, 0])]) {
      const expected = normal[0] === 0 ? 100 : 100 * Math.SQRT2;
      expect(lengthOf(cut(bench, { origin: [0, 0, 0], normal }).bands)).toBeCloseTo(expected, 9);
    }
  });

  test('widens the bands of an oblique cut, but not the depth', async () => {
    const bench = await openSheets([plate(100, 10, 0), plate(60, 7, 0.7)]);
    const { bands, overlaps } = cut(bench, { origin: [0, 1, 0], normal: normalize([0, 1, 1]) });
    expect(spanOf(bands, 0)).toEqual([-0.5, 0.5]);
    expect(bands[0].widening).toBeCloseTo(Math.SQRT2, 9);
    expect(overlaps[0].depth).toBeCloseTo(0.3, 9);
  });

  test('goes by the contact thickness and offsets, or by the true thickness', async () => {
    const contact =
      '*CONTROL_SHELL\n20.\n\n,,,,,,,\n,,1\n*CONTACT_AUTOMATIC_SINGLE_SURFACE\n0,0,5\n0\n1.,1.,3.,3.\n';
    const text = sheetDeck([plate(100, 10, 0), plate(60, 7, 2.5)], contact);
    const bench = await openText(text);
    const byContact = cut(bench, ACROSS, { contacts: 'all' });
    expect(spanOf(byContact.bands, 0)).toEqual([-1.5, 1.5]);
    expect(byContact.overlaps[0].depth).toBeCloseTo(0.5, 9);
    expect(bench.check({ contacts: 'all' }).contacts[0].deepest).toBeCloseTo(0.5, 9);
    expect(cut(bench, ACROSS, { contacts: 'all' }, { thickness: 'true' }).overlaps).toEqual([]);

    bench.mesh.model.shells.offsets = new Float64Array(149).fill(0.5, 0, 100);
    expect(spanOf(cut(bench, ACROSS, {}, { thickness: 'true' }).bands, 0)).toEqual([0, 1]);
  });

  test('tells an overlap that is no fault from one that is, and leaves out a seam', async () => {
    const bench = await openSheets([plate(100, 10, 0), plate(60, 7, 0.7)]);
    expect(cut(bench, ACROSS, { ignore: [[1, 2]] }).overlaps).toMatchObject([{ kind: 'allowed' }]);
    const wall =
      '*PART\nwall\n2,1,1\n*NODE\n1,0,0,10\n2,0,10,10\n*ELEMENT_SHELL\n1,2,100060,100071,2,1\n';
    const tee = cut(await openSheets([plate(100, 10, 0)], wall));
    expect(new Set(tee.bands.map(({ part }) => part)).size).toBe(2);
    expect(tee.overlaps).toEqual([]);
  });

  test.each([-0.6, 2])(
    'through a fault of height %f gives the depth in the list',
    async (height) => {
      const bench = await openSheets([plate(100, 13, 0), plate(80, 16, bump(height))]);
      const index = bench.faultsUnder({});
      const [group] = index.groups;
      const plane = planeThrough(index.finder, group, normalize([0.3, 1, 0.2]));
      expect(plane.normal[2]).toBeCloseTo(0, 1);
      const { overlaps } = cut(bench, plane);
      expect(overlaps).toMatchObject([{ kind: group.kind }]);
      expect(overlaps[0].depth).toBeCloseTo(group.depth, 9);
      expect(group.depth).toBeCloseTo(height + 1, 2);
    },
  );

  test('follows a repair, and keeps the shape as opened', async () => {
    const bench = await openSheets([plate(100, 10, 0, { rigid: true }), plate(60, 6, 0.7)]);
    await bench.fix();
    const { bands, overlaps, opened } = cut(bench, ACROSS, {}, { opened: true });
    expect(overlaps).toEqual([]);
    expect(spanOf(bands, 1)[0]).toBeGreaterThanOrEqual(0.49);
    expect(spanOf(opened, 1)).toEqual([0.2, 1.2]);
    expect(opened.some(({ part }) => part === 0)).toBe(false);
  });

  test('fills solids, and draws the welds and ties near the plane', async () => {
    const corners = [0, 1, 3, 2, 4, 5, 7, 6].map((bits, k) =>
      [k + 1, 10 * (bits & 1), 5 * (bits & 2), 20 + 2.5 * (bits & 4)].join(),
    );
    const extra = [
      `*PART\ncube\n3,1,1\n*NODE\n${corners.join('\n')}\n*ELEMENT_SOLID\n1,3,1,2,3,4,5,6,7,8`,
      '*CONSTRAINED_SPOTWELD\n100060,200004\n*CONSTRAINED_SPOTWELD\n100000,200000',
      '*CONTACT_TIED_NODES_TO_SURFACE\n2,1,3,3\n0\n0\n',
    ];
    const bench = await openSheets([plate(100, 10, 0), plate(20, 2, 1)], extra.join('\n'));
    const { solids, links } = cut(bench);
    expect(solids.map(({ polygon }) => areaOf(polygon))).toEqual([expect.closeTo(100, 9)]);
    const oblique = cut(bench, { origin: [5, 5, 25], normal: normalize([1, 1, 1]) });
    expect(areaOf(oblique.solids[0].polygon)).toBeCloseTo(75 * Math.sqrt(3), 9);
    expect(links.filter(({ kind }) => kind === 'weld')).toEqual([
      { kind: 'weld', from: [0, 1.3, 0], to: [0, 1.3, 1] },
    ]);
    const ties = links.filter(({ kind }) => kind === 'tie');
    expect(ties.map(({ from, to }) => distance(from, to))).toEqual([1, 1, 1]);
  });
});

test('a square plane runs across a curved flange, and follows it round', async () => {
  const profile = (v) => (v < 0.5 ? [100 + 40 * v, 0] : [120, 40 * (v - 0.5)]);
  const at = (u, v) => {
    const [radius, z] = profile(v);
    return [radius * Math.cos(1.5 * u), radius * Math.sin(1.5 * u), z];
  };
  const { mesh } = await openSheets([{ cells: [36, 8], at }]);
  let plane = squarePlane(mesh, at(0.15, 0.35), normalize([1, 1, 1]));
  for (let step = 0; step < 40; step++) {
    const tangent = normalize(cross([0, 0, 1], plane.origin));
    expect(dot(plane.normal, tangent)).toBeGreaterThan(0.999);
    plane = planeAlong(mesh, plane, 2.5, 0);
  }
  expect(Math.hypot(...plane.origin)).toBeCloseTo(114, -0.5);
  expect(Math.atan2(plane.origin[1], plane.origin[0])).toBeCloseTo(0.225 + 100 / 114, 1);
});

describeWithRealDecks('sections of real decks', () => {
  test.each([
    'radioss/bumper-beam/Bumper_Beam_AP_meshed_0000.rad',
    'pamcrash/truck-front/Truck_Front_short.pc',
  ])('a cut through each fault of %s shows the depth in the list', async (path) => {
    const bench = await openDeck(realDeck(path));
    const index = bench.faultsUnder({ contacts: 'all' });
    expect(index.groups.length).toBeGreaterThan(10);
    for (const group of index.groups) {
      const plane = planeThrough(index.finder, group, normalize([0.3, 1, 0.2]));
      const own = cut(bench, plane, { contacts: 'all' }).overlaps.filter(
        ({ parts }) => parts.join() === group.parts.join(),
      );
      expect(own.map(({ depth }) => depth)).toContainEqual(expect.closeTo(group.depth, 9));
    }
  });
});
