import fc from 'fast-check';
import { expect, test } from 'vitest';
import { subdivide } from '../../src/dmffd/breaks.ts';
import { peaksOf } from '../../src/surface/fit/peaks.ts';

const place = fc.integer({ min: 0, max: 1000 }).map((k) => k / 1000);

test('finds a sharp peak between the samples of a grid, on its border too', () => {
  const [us, vs] = [subdivide([0, 0.3, 1], 5), subdivide([0, 1], 7)];
  fc.assert(
    fc.property(place, place, (atU, atV) => {
      const at = (u, v) => -Math.hypot(u - atU, v - atV);
      const values = vs.flatMap((v) => us.map((u) => at(u, v)));
      const [[u, v]] = peaksOf({ at, us, vs, values });
      expect(at(u, v)).toBeGreaterThan(-0.002);
    }),
    { seed: 1 },
  );
});
