// Every shell part of over 300 elements in the sample, a bumper and a truck, at the defaults.
import { join } from 'node:path';
import { openDeck } from '../src/disk/open-deck.ts';
import { finish } from '../src/feedback/task.ts';
import { fitPart } from '../src/surface/fit-part.ts';
import { duration, figure, report } from './measure.ts';

const MIN_SHELLS = 300;
const REAL_DECKS = [
  'radioss/bumper-beam/Bumper_Beam_AP_meshed_0000.rad',
  'pamcrash/truck-front/Truck_Front_short.pc',
];

export async function run(): Promise<void> {
  await fitParts(join(import.meta.dirname, '../samples/b-pillar.k'));
  const folder = process.env.RUBBERHAMMER_DECKS;
  if (!folder) return report('Real decks', 'skipped: set RUBBERHAMMER_DECKS');
  for (const deck of REAL_DECKS) await fitParts(join(folder, deck));
}

async function fitParts(path: string): Promise<void> {
  const workbench = await openDeck(path);
  const { parts, shells } = workbench.deck.model;
  for (const [index, { id, name }] of parts.entries()) {
    const count = shells.parts.filter((part) => part === index).length;
    if (count <= MIN_SHELLS) continue;
    const start = process.cpuUsage();
    const fit = finish(fitPart(workbench, { part: id }));
    const [bytes] = fit.write('part.step').chunks;
    const { user, system } = process.cpuUsage(start);
    const { method, surfaces, smoothShare, largestDistance, largestGap, unit } = fit.summary;
    const results = [
      `${method} ${surfaces}`,
      `smooth ${smoothShare.toFixed(2)}`,
      `distance ${largestDistance.toFixed(3)} ${unit}${fit.summary.withinTolerance ? '' : ' MISSED'}`,
      `gap ${largestGap.toFixed(3)} ${unit}`,
      `${figure(bytes.length / 1e6)} MB`,
      `${duration((user + system) / 1000)} CPU`,
    ];
    report(`${id} ${name}, ${figure(count)} shells`, results.join(', '));
  }
}
