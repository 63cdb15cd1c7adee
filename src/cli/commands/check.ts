import type { Command } from 'commander';
import type { CheckOptions } from '../../contact/check-options.ts';
import { counted } from '../../feedback/number-text.ts';
import { faultList } from '../../report/fault-list.ts';
import { reportOf } from '../../report/report-of.ts';
import { open, type Invocation } from '../command.ts';
import { contactLines, countsInWords, groupLines, ruleLines, weldGapLines } from '../fault-text.ts';
import {
  addCheckFlags,
  addCommonFlags,
  addLimitFlag,
  DECK_HELP,
  libraryOptions,
  type RunFlags,
} from '../flags.ts';
import { checkSideFiles, writeSideFile } from '../side-files.ts';

type CheckFlags = CheckOptions & RunFlags;

export function addCheck(program: Command, invocation: Invocation): void {
  const command = program
    .command('check')
    .summary('find crossings, penetrations and weld gaps')
    .description('Finds crossings, penetrations and weld gaps. Exits with 1 if there are faults.')
    .argument('<deck>', DECK_HELP)
    .action((path: string, flags: CheckFlags) => check(path, flags, invocation));
  addCheckFlags(command);
  addLimitFlag(command);
  addCommonFlags(command, [
    'car.k --contacts all --report faults.html --list faults.csv',
    'car.k --only crossings --ignore 1/2,3/4 --json',
  ]);
}

async function check(path: string, flags: CheckFlags, invocation: Invocation): Promise<void> {
  const { terminal } = invocation;
  const options = libraryOptions(flags);
  await checkSideFiles(path, flags);
  const workbench = await open(path, flags, terminal);
  await checkSideFiles(workbench, flags);
  workbench.setLimits(flags.limit ?? {});

  // The search shows its progress, and `check` then only describes what it found.
  await workbench.prepareFaults(options, { onProgress: terminal.progress });
  const found = workbench.check(options);
  terminal.warn(found.warnings);
  const page = (): string => reportOf(workbench, options);
  const report = await writeSideFile(workbench, flags.report, page, terminal);
  const csv = (): string => faultList(workbench.faultsUnder(options));
  const list = await writeSideFile(workbench, flags.list, csv, terminal);

  const { deck } = workbench;
  const { groups, weldGaps } = found;
  if (groups.length > 0) invocation.status = 1;
  terminal.result({ ...found, report, list, warnings: [...deck.warnings, ...found.warnings] }, [
    groups.length > 0
      ? `Found ${countsInWords(found)}, in ${counted(groups.length, 'group')}.`
      : `Found no ${options.only ?? 'crossings or penetrations'}.`,
    ...contactLines(deck, found.contacts),
    ...groupLines(deck, groups),
    ...weldGapLines(deck, weldGaps),
    ...ruleLines(deck, found),
    ...[report, list].flatMap((file) => (file ? `Wrote ${file}` : [])),
  ]);
}
