import type { Command } from 'commander';
import { describeFaults } from '../../contact/check-result.ts';
import { counted } from '../../feedback/number-text.ts';
import { Stages } from '../../feedback/stages.ts';
import type { FixOptions } from '../../repair/fix-options.ts';
import { faultList } from '../../report/fault-list.ts';
import { reportOf } from '../../report/report-of.ts';
import type { Invocation } from '../command.ts';
import { finishEdit, openToEdit } from '../edit.ts';
import { contactLines, countsInWords, groupLines, ruleLines, weldGapLines } from '../fault-text.ts';
import { parseIdsOrNames, parseNotNegative, parsePositive, parseVector } from '../flag-values.ts';
import {
  addCheckFlags,
  addCommonFlags,
  addEditFlags,
  DECK_HELP,
  libraryOptions,
  type RunFlags,
} from '../flags.ts';
import { movementLines } from '../movement-text.ts';
import { movesInWords } from '../text.ts';

type FixFlags = Omit<FixOptions, 'limits'> & RunFlags;

/** Of the progress that is shown. Reading is the quickest stage. */
const READING_SHARE = 0.1;

export function addFix(program: Command, invocation: Invocation): void {
  const command = program
    .command('fix')
    .summary('repair crossings and penetrations')
    .description(
      "Repairs crossings and penetrations by the least move. With --parts, only those move, rigid ones too. Exits with 1 if some are left. Lengths are in the deck's unit.",
    )
    .argument('<deck>', DECK_HELP)
    .action((path: string, flags: FixFlags) => fix(path, flags, invocation));
  addCheckFlags(command);
  command
    .option(
      '--clearance <length>',
      'extra gap where a fault is repaired (default: 0)',
      parseNotNegative,
    )
    .option(
      '--max-move <length>',
      'the largest move (default: the larger of one element and five gaps; with --contacts, at most 25 mm)',
      parsePositive,
    )
    .option('--give-way <list>', 'parts that move alone where they meet another', parseIdsOrNames)
    .option('--at <x,y,z>', 'repair only the group nearest to this point', parseVector)
    .option('--flip', 'separate crossing sheets in the opposite direction')
    .option('--close-gaps', 'also close the gaps at welds')
    .option('--dry-run', 'work out and report the repair, but write no deck');
  addEditFlags(command);
  addCommonFlags(command, [
    'car.k --contacts all -o fixed.k --report fixed.html',
    'car.k --contacts all --dry-run',
    'car.k --lock 1 --clearance 0.1 --max-move 3 --limit warpage=10 -o fixed/',
  ]);
}

async function fix(path: string, flags: FixFlags, invocation: Invocation): Promise<void> {
  const { terminal } = invocation;
  const options = libraryOptions(flags);
  const stages = new Stages(terminal.progress);
  const workbench = await openToEdit(path, flags, terminal, stages.upTo(READING_SHARE));
  // Ctrl+C needs no handler: it ends the process at once, and until the save nothing is written.
  // A dry run repairs the deck in memory too, since the report and the list are made from that.
  const fixed = await workbench.fix(options, { onProgress: stages.upTo(1) });

  const { deck } = workbench;
  const found = describeFaults(deck, workbench.faultsUnder(options));
  const { groups, weldGaps, rule, contacts, unitGuess } = found;
  if (groups.length > 0) invocation.status = 1;
  const untried = groups.length - fixed.unresolved.length;
  const result = { ...fixed, contacts, weldGaps, rule, unitGuess, dryRun: flags.dryRun };
  const lines = [
    `Before: ${countsInWords(fixed.before)}.`,
    `After:  ${countsInWords(fixed.after)}.`,
    movesInWords(fixed, deck.unit.name),
    ...movementLines(deck, fixed),
    ...contactLines(deck, contacts),
    ...groupLines(deck, fixed.unresolved),
    ...(untried > 0 ? [`Not part of this repair: ${counted(untried, 'group')} of faults.`] : []),
    ...weldGapLines(deck, weldGaps),
    ...ruleLines(deck, { ...found, unchecked: fixed.unchecked }),
  ];
  const page = (): string => reportOf(workbench, options, result);
  const csv = (): string => faultList(workbench.faultsUnder(options));
  await finishEdit(workbench, flags, terminal, { result, lines, page, csv });
}
