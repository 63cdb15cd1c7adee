// The flags that several commands share.
import { Option, type Command } from 'commander';
import { LIMIT_NAMES, type LimitOptions } from '../edit/quality-limits.ts';
import { UNIT_NAMES, type UnitName } from '../femesh/units.ts';
import {
  parseContacts,
  parseGlobs,
  parseIds,
  parseIdsOrNames,
  parseLimits,
  parseNotNegative,
  parsePartPairs,
  parseParts,
  parsePath,
  parsePositive,
  wholeNumberParser,
} from './flag-values.ts';

export interface CommonFlags {
  units?: UnitName;
  case?: number;
  /** No flag: the case that a journal or another deck suggests. */
  preferredCase?: number;
}

export interface OutputFlags extends CommonFlags {
  output?: string;
  inPlace?: boolean;
}

/** The flags that the command line handles itself. */
export interface RunFlags extends OutputFlags {
  limit?: LimitOptions;
  report?: string;
  list?: string;
  journal?: string;
  dryRun?: boolean;
}

/** The type makes the compiler keep this in step with `RunFlags`. */
const RUN_FLAGS: Record<keyof RunFlags, true> = {
  units: true,
  case: true,
  preferredCase: true,
  output: true,
  inPlace: true,
  limit: true,
  report: true,
  list: true,
  journal: true,
  dryRun: true,
};

/** A command's other flags, which go to the library as they are. */
export function libraryOptions<Flags extends RunFlags>(flags: Flags): Omit<Flags, keyof RunFlags> {
  const options = Object.entries(flags).filter(([name]) => !(name in RUN_FLAGS));
  return Object.fromEntries(options) as Omit<Flags, keyof RunFlags>;
}

export const JSON_HELP = 'print one JSON object on standard output';
export const DECK_HELP = "the deck's main file";
export const OUTPUT_HELP = 'a file, or a folder (it exists, or ends in /)';

/** Comes last, and closes the help with the examples. */
export function addCommonFlags(command: Command, examples: string[]): void {
  const units = new Option('--units <unit>', "name the deck's unit of length; nothing is scaled");
  const lines = examples.map((example) => `  rubberhammer ${command.name()} ${example}`);
  command
    .addOption(units.choices(UNIT_NAMES))
    .option(
      '--case <id>',
      'the LS-DYNA case to read (default: the first)',
      wholeNumberParser(0, Number.MAX_SAFE_INTEGER),
    )
    .option('--json', JSON_HELP)
    .addHelpText('after', ['', 'Examples:', ...lines].join('\n'));
}

export function addOutputFlags(command: Command): void {
  command
    .option('-o, --output <path>', OUTPUT_HELP, parsePath)
    .option('--in-place', 'allow the input files to be replaced');
}

/** The guards of an edit: locks, and limits of element quality. */
export function addGuardFlags(command: Command): void {
  command
    .option('--lock <list>', 'ids or names of parts that must not move', parseIdsOrNames)
    .option('--lock-nodes <list>', 'ids of nodes that must not move', parseIds)
    .option('--lock-sets <list>', 'ids or names of node sets that must not move', parseIdsOrNames)
    .option('--lock-files <glob>', 'include files whose nodes must not move (repeats)', parseGlobs);
  addLimitFlag(command);
}

export function addLimitFlag(command: Command): void {
  const meaning = `a limit of element quality: ${LIMIT_NAMES.join(', ')} (repeats)`;
  command.option('--limit <name=value>', meaning, parseLimits);
}

/** Those of a command that makes one step and saves it. */
export function addEditFlags(command: Command): void {
  addGuardFlags(command);
  command.option('--journal <file>', 'also write the edit as a journal, for "replay"', parsePath);
  addOutputFlags(command);
}

export function addCheckFlags(command: Command): void {
  const only = new Option('--only <kind>', 'one kind of fault instead of both');
  command
    .option(
      '--contacts <ids|all>',
      "use the deck's own contacts, as its solver does (default: all parts against all)",
      parseContacts,
    )
    .option(
      '--parts <list|all>',
      'ids or names: one part against all others, or several against each other (default: all)',
      parseParts,
    )
    .option('--ignore <a/b,...>', 'pairs of parts that may overlap (repeats)', parsePartPairs)
    .addOption(only.choices(['crossings', 'penetrations']))
    .option('--self', 'check each part against itself too')
    .option('--solids', 'check solids against solids too, and for nodes inside them')
    .option(
      '--tolerance <length>',
      'a penetration must be deeper than this (default: 0.01 mm; with --contacts, 0)',
      parseNotNegative,
    )
    .option('--thickness <length>', "replace every shell's thickness", parseNotNegative)
    .option(
      '--thickness-scale <factor>',
      'multiply every thickness; with --contacts, every gap',
      parsePositive,
    )
    .option('--report <file>', 'write a self-contained HTML report', parsePath)
    .option('--list <file>', 'write each fault as a row of CSV', parsePath);
}
