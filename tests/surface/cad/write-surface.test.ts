import { describe, expect, test } from 'vitest';
import { Basis } from '../../../src/dmffd/basis.ts';
import { MILLIMETRES_PER, UNIT_NAMES } from '../../../src/femesh/units.ts';
import { distance, pointAt } from '../../../src/geometry/vector.ts';
import { solidsOf } from '../../../src/surface/cad/caps.ts';
import { planeOf, ringAt } from '../../../src/surface/cad/end-boundary.ts';
import { writeSurface } from '../../../src/surface/cad/index.ts';
import { quadMesh } from '../../../src/surface/remesh/quad-mesh.ts';
import { surfaceOn, withReversedNormal } from '../../../src/surface/cad/topology.ts';
import { describeWithGmsh, openInGmsh, spanOf } from '../../support/gmsh.ts';

function wallOn(at, closed, inside?) {
  const [u, v] = [Basis.clamped(closed ? 40 : 8), Basis.clamped(4)];
  const rows = v.grevilleAbscissae().map((t) => u.grevilleAbscissae().map((s) => at(s, t)));
  return { surface: surfaceOn(u, v, rows, closed), contours: [], inside };
}

/** Along z. Its control points stand far enough out for the spline to have that radius. */
function tube(radius, from, to, { inside = undefined, wave = 0, turn = 1 } = {}) {
  const out = radius * 1.0048;
  const at = (u, v) => {
    const angle = 2 * Math.PI * turn * (u % 1);
    const z = from + v * (to - from) + wave * Math.cos(2 * angle);
    return [out * Math.cos(angle), out * Math.sin(angle), z];
  };
  return wallOn(at, true, inside);
}

const sheet = (size = 1) =>
  wallOn((u, v) => [40 * u * size, 10 * u * u * size, 100 * v * size], false);

const write = (walls, name, options = {}) =>
  writeSurface(walls, name, { unit: 'mm', cap: false, partName: 'Rail', ...options });

const textOf = (...given) => Buffer.concat(write(...given).chunks).toString();

const bored = (from, to) => [tube(20, 0, 60), tube(12, from, to, { inside: 0 })];

const SOLIDS = [
  ['a rod', [tube(20, 0, 60)], 3, 400 * 60],
  ['a clockwise rod', [tube(20, 0, 60, { turn: -1 })], 3, 400 * 60],
  ['a rod with non-planar ends', [tube(20, 0, 60, { wave: 2 })], 3, 400 * 60],
  ['a bore', bored(0, 60), 4, 256 * 60],
  ['a bore that runs the other way', bored(60, 0), 4, 256 * 60],
  ['a blind bore', bored(0, 40), 5, 400 * 60 - 144 * 40],
  ['a cavity', bored(10, 40), 6, 400 * 60 - 144 * 30],
];

describeWithGmsh('CAD files in another kernel', () => {
  describe.each(['part.step', 'part.igs'])('%s', { timeout: 60_000 }, (name) => {
    test.each(UNIT_NAMES)('a sheet in %s has its size', (unit) => {
      const { chunks } = write([sheet(1 / MILLIMETRES_PER[unit])], name, {
        unit,
        partName: "Träger 'A', \\ 1; 🔨".repeat(5),
      });
      const { faces, points } = openInGmsh(name, chunks, 20);
      expect(faces).toBe(1);
      [40, 10, 100].forEach((size, axis) => expect(spanOf(points, axis)[1]).toBeCloseTo(size, 5));
    });

    test('a tube without caps is no solid', () => {
      const { faces, volumes } = openInGmsh(name, write(bored(0, 60), name).chunks);
      expect([faces, volumes]).toEqual([2, []]);
    });

    test.each(SOLIDS)('%s has its volume', (_, walls, faceCount, volumeOverPi) => {
      const { faces, volumes } = openInGmsh(name, write(walls, name, { cap: true }).chunks);
      expect([faces, volumes.length]).toEqual([faceCount, 1]);
      expect(Math.abs(volumes[0] / (Math.PI * volumeOverPi) - 1)).toBeLessThan(0.005);
    });
  });
});

// A kernel corrects wrong orientations as it reads, so these are checked before writing.
describe('caps', () => {
  test.each(SOLIDS)('%s uses each edge once each way', (_, walls) => {
    const [{ shell, cavities }] = solidsOf(walls, 'mm', []);
    const uses = [shell, ...cavities].flat().flatMap(({ loops }) => loops.flat());
    for (const { edge } of uses) {
      const senses = uses.filter((use) => use.edge === edge).map(({ forward }) => forward);
      expect(senses.sort()).toEqual([false, true]);
    }
  });

  test('normals point out of the material', () => {
    const walls = bored(0, 40).map((wall) => ({
      ...wall,
      surface: withReversedNormal(wall.surface),
    }));
    const [{ shell }] = solidsOf(walls, 'mm', []);
    const planes = shell.map(({ surface }) => (surface.u ? planeOf(ringAt(surface, 0)) : surface));
    expect(planes.map(({ normal }) => Math.round(normal[2]))).toEqual([1, -1, 1, -1, -1]);
  });

  test.each([
    [[sheet()], /sections are open/],
    [bored(0, 70), /not in one plane/],
    [[tube(20, 0, 60, { wave: 2 }), tube(12, 0, 60, { inside: 0 })], /not in one plane/],
  ])('what cannot be capped is rejected (%#)', (walls, message) => {
    expect(() => write(walls, 'a.stp', { cap: true })).toThrow(message);
  });
});

describe('text', () => {
  test('STEP escapes names', () => {
    expect(textOf([sheet()], 'a.STP', { partName: "it's \\ ä\n" + '🔨' })).toContain(
      String.raw`'it\X2\0027\X0\s \\ \X2\00E4\X0\\X2\000A\X0\\X4\0001F528\X0\'`,
    );
  });

  test('IGES records have 80 columns', () => {
    const text = textOf(bored(0, 60), 'a.iges', { cap: true, partName: 'ä\nß'.repeat(50) });
    for (const line of text.trimEnd().split('\n'))
      expect(line).toMatch(/^[ -~]{72}[SGDPT][ \d]{7}$/);
  });

  test('the error for an unknown extension lists every format', () => {
    expect(() => write([sheet()], 'a.sat')).toThrow(/\.bdf.*\.step/);
  });
});

describe('a new mesh', () => {
  test('has even quads and a merged seam', () => {
    const { positions, shells } = quadMesh([tube(20, 0, 60).surface], 5, 'Rail', 1.5);
    expect([shells.count, positions.length / 3]).toEqual([25 * 12, 25 * 13]);
    shells.nodes.forEach((node, at) => {
      const next = shells.nodes[at % 4 === 3 ? at - 3 : at + 1];
      expect(distance(pointAt(positions, node), pointAt(positions, next))).toBeCloseTo(5, 1);
    });
  });

  test('is written with its name and thickness', () => {
    const text = textOf([sheet()], 'a.k', { thickness: 1.25, elementSize: 10 });
    for (const piece of ['*ELEMENT_SHELL', 'Rail', '1.25']) expect(text).toContain(piece);
  });

  test.each([0, NaN, 1e-6])('rejects a size of %s', (elementSize) => {
    expect(() => write([sheet()], 'a.k', { elementSize })).toThrow(/element size/);
  });
});
