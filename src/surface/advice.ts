// What to do about a missed tolerance. Nothing is advised that is not known to work.
import { InputError } from '../feedback/input-error.ts';
import type { Task } from '../feedback/task.ts';
import type { Fit } from './fit-mesh.ts';
import { fitSurface } from './fit/index.ts';
import { formatNumber } from './fit/section-topology.ts';
import type { FitSettings, SurfaceFit } from './fitted.ts';
import type { SectionSource } from './section-source.ts';

const FREE_COUNTS = 'Leave out the numbers of sections and of control points';

/** A sentence, or none. For contours and scans, each candidate is tried by fitting it. */
export function* adviceFor(fit: Fit, source: SectionSource, settings: FitSettings): Task<string[]> {
  const free = { ...settings, sections: undefined, controlPoints: undefined };
  const hasCounts = settings.sections !== undefined || settings.controlPoints !== undefined;
  // A mesh then gets as many faces as it needs.
  if (source.patch) return hasCounts ? [`${FREE_COUNTS}, to meet the tolerance.`] : [];

  const freed = hasCounts ? yield* tried(source, free) : fit;
  if (freed?.method !== 'axis') return [];
  if (freed.withinTolerance) return [`${FREE_COUNTS}, to meet the tolerance.`];
  if (!freed.validRange) return [];
  const [from, to] = freed.validRange.map(formatNumber);
  const limited = yield* tried(source, { ...free, range: [Number(from), Number(to)] });
  if (!limited?.withinTolerance) return [];
  const advice = `The tolerance is met from stations ${from} to ${to}: try that range.`;
  return [hasCounts ? `${advice} ${FREE_COUNTS}.` : advice];
}

function* tried(source: SectionSource, settings: FitSettings): Task<SurfaceFit | undefined> {
  try {
    return yield* fitSurface(source, settings);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
