import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { finish } from '../src/feedback/task.ts';
import { Workbench } from '../src/hammer/workbench.ts';
import { fitPart } from '../src/surface/fit-part.ts';
import type { SplineSurface } from '../src/surface/spline-surface.ts';
import { duration, figure, report } from './measure.ts';
import { seeded } from './random.ts';

const POINTS = 500_000;
const LENGTH = 300;
const NOISE = 0.05;

const radiusAt = (z: number): number => 30 + 6 * Math.sin(z / 40);

export async function run(): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), 'rubberhammer-'));
  try {
    await writeFile(join(folder, 'scan.xyz'), scanText());
    const start = performance.now();
    const files = { 'scan.xyz': await readFile(join(folder, 'scan.xyz')) };
    const part = finish(fitPart(await Workbench.open(files, 'scan.xyz'), {}));
    await writeFile(join(folder, 'tube.step'), part.write('tube.step').chunks);
    report(`A scan of ${figure(POINTS)} points, .xyz to STEP`, duration(performance.now() - start));
    report(`Noise found, of ${NOISE} mm`, `${figure(part.source.noise)} mm`);
    const walls = part.fitted.method === 'faces' ? [] : part.fitted.walls;
    for (const { surface } of walls)
      report('Largest distance from the true tube', `${figure(largestError(surface))} mm`);
    for (const warning of part.summary.warnings) report('Warning', warning);
  } finally {
    await rm(folder, { recursive: true });
  }
}

/** Measured along the radius, which is never less than the distance. */
function largestError(surface: SplineSurface): number {
  let largest = 0;
  for (let i = 0; i <= 200; i++) {
    for (let j = 0; j <= 200; j++) {
      const [x, y, z] = surface.at(i / 200, j / 200);
      largest = Math.max(largest, Math.abs(Math.hypot(x, y) - radiusAt(z)));
    }
  }
  return largest;
}

function scanText(): string {
  const random = seeded(1);
  const gaussian = (): number =>
    Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
  return Array.from({ length: POINTS }, () => {
    const [angle, z] = [2 * Math.PI * random(), LENGTH * random()];
    const point = [radiusAt(z) * Math.cos(angle), radiusAt(z) * Math.sin(angle), z];
    return point.map((value) => (value + NOISE * gaussian()).toFixed(4)).join(' ');
  }).join('\n');
}
