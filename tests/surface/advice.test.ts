import { expect, test } from 'vitest';
import { finish } from '../../src/feedback/task.ts';
import { Workbench } from '../../src/hammer/workbench.ts';
import { fitPart } from '../../src/surface/fit-part.ts';

const ring = (z, radius, x = 0) =>
  Array.from({ length: 60 }, (_, k) => {
    const angle = (2 * Math.PI * k) / 60;
    return `${x + radius * Math.cos(angle)} ${radius * Math.sin(angle)} ${z}`;
  }).join('\n');

/** Traced contours of a trunk that forks after station 60. */
async function fork() {
  const contours = Array.from({ length: 11 }, (_, k) => 10 * k).flatMap((z) =>
    z < 65 ? ring(z, 25) : [ring(z, 8, -15), ring(z, 8, 15)],
  );
  return Workbench.open({ 'fork.xyz': `${contours.join('\n\n')}\n` }, 'fork.xyz', { units: 'mm' });
}

test.each([{}, { controlPoints: 4 }])(
  'the range advised for contours works, after %o',
  async (options) => {
    const bench = await fork();
    const { withinTolerance, warnings } = finish(fitPart(bench, options)).summary;
    expect(withinTolerance).toBe(false);
    const [, from, to] = /stations (\S+) to (\S+): try that range/.exec(warnings.at(-1));
    expect(warnings.at(-1).includes('Leave out the numbers')).toBe('controlPoints' in options);
    const advised = finish(fitPart(bench, { range: [Number(from), Number(to)] })).summary;
    expect(advised).toMatchObject({ withinTolerance: true, range: [0, 60] });
  },
);
