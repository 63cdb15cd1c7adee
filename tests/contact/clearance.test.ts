import fc from 'fast-check';
import { expect, test } from 'vitest';
import { nodeToFaceClearance, partClearance } from '../../src/contact/clearance.ts';
import { FacePair } from '../../src/contact/face-pair.ts';
import { openSheets, plate } from '../support/sheets.ts';

test('measures from a node to a face, net of both thicknesses', async () => {
  const { mesh } = await openSheets([plate(20, 1, 0), plate(10, 1, 4, { thickness: 3 })]);
  expect(nodeToFaceClearance(mesh, mesh.nodeWithId(200000), 0)).toEqual({
    ends: [
      [-5, -5, 4],
      [-5, -5, 0],
    ],
    distance: 4,
    net: 2,
  });
  const beside = nodeToFaceClearance(mesh, mesh.nodeWithId(100000), 1);
  expect(beside.distance).toBeCloseTo(Math.hypot(5, 5, 4), 12);
});

test('gives a penetration as the negative of the depth in the check', async () => {
  const bench = await openSheets([plate(100, 10, 0), plate(60, 7, 0.7)]);
  expect(partClearance(bench.mesh, 0, 1).net).toBeCloseTo(-bench.check().groups[0].depth, 12);
});

test('says that two parts cross', async () => {
  const { mesh } = await openSheets([plate(100, 10, 0), plate(60, 7, (x) => x / 10 + 0.1)]);
  expect(partClearance(mesh, 0, 1).meeting).toBe('crossing');
});

test('finds the least clearance of all pairs of faces', async () => {
  const real = (min, max) => fc.double({ min, max, noNaN: true });
  const property = fc.asyncProperty(
    real(4.1, 60),
    real(0.02, 0.3),
    real(0, 6),
    async (z, k, phase) => {
      const wave = (x, y) => Math.sin(k * x + phase) + Math.cos(k * y);
      const { mesh } = await openSheets([
        plate(100, 9, wave),
        plate(10, 2, -20),
        plate(70, 8, (x, y) => z + wave(y, -x)),
      ]);
      const { thickness, parts, count } = mesh.model.shells;
      thickness.forEach((_, shell) => (thickness[shell] = 0.5 + ((shell * 7) % 5)));
      const pair = new FacePair(mesh);
      let least = Infinity;
      for (let a = 0; a < 81; a++) {
        for (let b = 0; b < count; b++) {
          if (parts[b] === 2)
            least = Math.min(least, pair.load(a, b).distance() - (thickness[a] + thickness[b]) / 2);
        }
      }
      expect(partClearance(mesh, 0, 2).net).toBeCloseTo(least, 6);
    },
  );
  await fc.assert(property, { seed: 16, numRuns: 15 });
});
