import { Command, CommanderError } from 'commander';
import type { Invocation } from './command.ts';
import { addBlend } from './commands/blend.ts';
import { addCheck } from './commands/check.ts';
import { addConvert } from './commands/convert.ts';
import { addFix } from './commands/fix.ts';
import { addHit } from './commands/hit.ts';
import { addInfo } from './commands/info.ts';
import { addLattice } from './commands/lattice.ts';
import { addPin } from './commands/pin.ts';
import { addReplay } from './commands/replay.ts';
import { addSolid } from './commands/solid.ts';
import { addSurface } from './commands/surface.ts';
import { addView } from './commands/view.ts';
import { JSON_HELP } from './flags.ts';
import { MANIFEST } from './installation.ts';
import { describeError, Terminal, type Streams } from './terminal.ts';

const COMMANDS = [
  addView,
  addInfo,
  addCheck,
  addFix,
  addHit,
  addPin,
  addLattice,
  addBlend,
  addReplay,
  addConvert,
  addSolid,
  addSurface,
];

const EXAMPLES = `
Examples:
  rubberhammer view car.k
  rubberhammer check car.k --contacts all
  rubberhammer fix car.k --contacts all -o fixed.k --report fixed.html
  rubberhammer hit car.k --node 1001 --amount -2 --radius 40 -o dented.k

"rubberhammer <command> --help" lists a command's flags.`;

/** Runs the command line on the arguments after the program's name, and gives its exit status. */
export async function run(argv: string[], streams: Streams, stop?: AbortSignal): Promise<number> {
  const terminal = new Terminal(streams);
  // Known before parsing, since a bad flag is reported in JSON too.
  terminal.json = argv.includes('--json');
  const invocation: Invocation = { terminal, status: 0, stop };

  let help = '';
  let usage = 'rubberhammer';
  const collect = (text: string): void => void (help += text);
  const program = new Command('rubberhammer')
    .description(MANIFEST.description)
    .version(MANIFEST.version)
    // Taken here, wherever it stands, so that it is never among a command's options.
    .option('--json', JSON_HELP)
    .addHelpText('after', EXAMPLES)
    .configureOutput({ writeOut: collect, writeErr: collect, outputError: () => undefined })
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .hook('preSubcommand', (_, command) => void (usage += ` ${command.name()}`))
    .exitOverride();
  for (const add of COMMANDS) add(program, invocation);

  try {
    await program.parseAsync(argv, { from: 'user' });
    return invocation.status;
  } catch (error) {
    if (error instanceof CommanderError) return reportUsage(error, help.trimEnd(), usage, terminal);
    terminal.fail(describeError(error));
    return 2;
  }
}

/** Commander ends with an error also when it has only given its help or version. */
function reportUsage(
  error: CommanderError,
  help: string,
  usage: string,
  terminal: Terminal,
): number {
  if (error.exitCode === 0) {
    const key = error.code === 'commander.version' ? 'version' : 'help';
    terminal.result({ [key]: help }, help.split('\n'));
    return 0;
  }
  if (help) for (const line of [...help.split('\n'), '']) terminal.say(line);
  const cause = error.message.replace(/^error: /, '').replace(/\.?(?:\n\((.*)\))?$/, '. $1');
  const message = help ? 'Name one of the commands.' : `${cause.trimEnd()} See "${usage} --help".`;
  terminal.fail({ message, file: null, line: null });
  return 2;
}
