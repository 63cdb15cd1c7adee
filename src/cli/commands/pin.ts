import type { Command } from 'commander';
import { realLocation } from '../../disk/locations.ts';
import { readTargets } from '../../disk/read-targets.ts';
import { MAX_HIT_DEGREE } from '../../dmffd/profile.ts';
import { InputError } from '../../feedback/input-error.ts';
import { counted } from '../../feedback/number-text.ts';
import type { Pin, PinOptions } from '../../hammer/operations/pins.ts';
import type { Invocation } from '../command.ts';
import { finishEdit, openToEdit } from '../edit.ts';
import {
  expected,
  parseId,
  parseParts,
  parsePath,
  parsePositive,
  parseVector,
  wholeNumberParser,
} from '../flag-values.ts';
import {
  addCommonFlags,
  addEditFlags,
  DECK_HELP,
  libraryOptions,
  type RunFlags,
} from '../flags.ts';
import { isDeckFile } from '../side-files.ts';
import type { Terminal } from '../terminal.ts';
import { movesInWords } from '../text.ts';

type PinFlags = Omit<PinOptions, 'pins'> & RunFlags & { move?: Pin[]; targets?: string };

export function addPin(program: Command, { terminal }: Invocation): void {
  const command = program
    .command('pin')
    .summary('take nodes to targets, and the mesh smoothly with them')
    .description(
      "Takes nodes to their targets, and the mesh between them smoothly along. Lengths are in the deck's unit.",
    )
    .argument('<deck>', DECK_HELP)
    .option('--move <id:dx,dy,dz>', 'move a node; 0,0,0 holds it (repeats)', parseMove)
    .option('--targets <file>', 'a CSV file of node,x,y,z or node,dx,dy,dz', parsePath)
    .option(
      '--radius <length>',
      "half-width of each pin's volume (default: 8 elements)",
      parsePositive,
    )
    .option(
      '--degree <1..5>',
      'degree of the spline (default: 3)',
      wholeNumberParser(1, MAX_HIT_DEGREE),
    )
    .option(
      '--parts <list|all>',
      'ids or names of parts to move (default: those at the pins that move)',
      parseParts,
    )
    .action((path: string, flags: PinFlags) => pin(path, flags, terminal));
  addEditFlags(command);
  addCommonFlags(command, [
    'car.k --move 1001:0,0,3 --move 1010:0,0,0 --radius 60 -o pinned.k',
    'car.k --targets measured.csv -o pinned/',
  ]);
}

function parseMove(text: string, earlier: Pin[] = []): Pin[] {
  const sides = text.split(':');
  if (sides.length !== 2) return expected('a node and its move, such as 1001:0,0,-3');
  return [...earlier, { node: parseId(sides[0]), by: parseVector(sides[1]) }];
}

async function pin(path: string, flags: PinFlags, terminal: Terminal): Promise<void> {
  const { move = [], targets, ...options } = libraryOptions(flags);
  if (move.length === 0 && targets === undefined)
    throw new InputError('Say what to move, with --move ID:dx,dy,dz or --targets FILE.');
  const workbench = await openToEdit(path, flags, terminal);
  const read = targets === undefined ? undefined : await readTargets(targets, workbench);
  if (targets !== undefined) {
    const file = await realLocation(targets);
    const journal = flags.journal && (await realLocation(flags.journal));
    if (journal === file || (await isDeckFile(workbench, file, flags)))
      throw new InputError('An output would replace the targets. Choose another.', targets);
  }
  const pins = [...move, ...(read?.pins ?? [])];
  const twice = pins.find(({ node }, k) => move.slice(0, k).some((each) => each.node === node));
  if (twice) throw new InputError(`Node ${twice.node} has two targets. Leave one out.`);
  const result = workbench.pin({ ...options, pins });
  result.warnings.unshift(...(read?.warnings ?? []));
  const lines = [
    `Pinned ${counted(pins.length, 'node')}.`,
    movesInWords(result, workbench.deck.unit.name),
  ];
  await finishEdit(workbench, flags, terminal, { result, lines });
}
