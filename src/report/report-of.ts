import * as v from 'valibot';
import { validated } from '../feedback/validation.ts';
import type { FixResult, Workbench } from '../hammer/workbench.ts';
import { fixEntries, type FixOptions } from '../repair/fix-options.ts';
import { reportPage } from './report.ts';

const optionsSchema = v.strictObject(fixEntries);

/**
 * The report of `--report`, as one HTML page that needs no other file. If any node has moved, it
 * compares the deck as opened with the deck as it stands.
 *
 * @param options Those of the `check` or `fix` to report on.
 * @param fix The result of that `fix`. With it, the report says why faults were left.
 */
export function reportOf(workbench: Workbench, options: FixOptions = {}, fix?: FixResult): string {
  const checked = validated<FixOptions>(optionsSchema, options);
  return reportPage(workbench, checked, fix && { ...fix, options: checked });
}
