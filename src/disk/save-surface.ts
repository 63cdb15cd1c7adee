import * as v from 'valibot';
import { runTask, type TaskOptions } from '../feedback/task.ts';
import { positive, validated } from '../feedback/validation.ts';
import type { Workbench } from '../hammer/workbench.ts';
import { checkSurfaceName, isCadName } from '../surface/cad/index.ts';
import { fitPart, type PartFitOptions } from '../surface/fit-part.ts';
import type { SurfaceSummary } from '../surface/summary.ts';
import type { SaveResult } from './save-deck.ts';
import { checkResult, writeResult } from './write-result.ts';

/** Lengths are in the deck's unit. What is left out is chosen to meet the tolerance. */
export interface SurfaceOptions extends PartFitOptions {
  /** Of a new mesh. Default: 5 mm. */
  elementSize?: number;
}

export interface SurfaceResult extends SurfaceSummary, SaveResult {
  /** The absolute path of the file. */
  saved: string;
  /** What the file leaves out or changes. */
  notes: string[];
}

const fileSchema = v.looseObject({
  cap: v.optional(v.boolean()),
  elementSize: v.optional(positive),
});

/**
 * Fits B-spline surfaces to a part as it now stands, and saves them whole or not at all. A missed
 * tolerance is no error: read `withinTolerance`.
 *
 * @param output Ends in `.step` or `.igs`; for a new mesh in `.k`, `.bdf`, `.inp`, `.obj`, `.stl` or `.vtu`.
 * @example
 * const { surfaces, largestDistance } = await saveSurface(workbench, 'pillar.step', { part: 103 });
 */
export async function saveSurface(
  workbench: Workbench,
  output: string,
  options: SurfaceOptions = {},
  task: TaskOptions = {},
): Promise<SurfaceResult> {
  const { cap, elementSize, ...fitOptions } = validated(fileSchema, options);
  await checkResult(workbench, output);
  checkSurfaceName(output);
  // A mesh gets no caps, so they must not count as covering the part's ends.
  const fitting = fitPart(workbench, { ...fitOptions, cap: cap && isCadName(output) });
  const fit = await runTask('Fitting', fitting, task);
  const file = fit.write(output, cap, elementSize);
  const { saved, notes } = await writeResult(workbench, output, file.chunks);
  return { ...fit.summary, saved, notes: [...file.notes, ...notes] };
}
