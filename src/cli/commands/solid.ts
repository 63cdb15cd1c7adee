import type { Command } from 'commander';
import { exportSolid, type SolidOptions } from '../../disk/export-solid.ts';
import { InputError } from '../../feedback/input-error.ts';
import { counted } from '../../feedback/number-text.ts';
import type { Invocation } from '../command.ts';
import { countsParser, parseNumber, parsePath } from '../flag-values.ts';
import { addCommonFlags, type CommonFlags } from '../flags.ts';
import type { Terminal } from '../terminal.ts';
import { leftOutNotes } from '../text.ts';

type SolidFlags = CommonFlags & SolidOptions & { output: string };

const parseCells = countsParser(Infinity, '8,8,24');

export function addSolid(program: Command, { terminal }: Invocation): void {
  const command = program
    .command('solid')
    .summary('mesh Coons bodies with hexahedra')
    .description(
      'Meshes a file of Coons bodies with graded hexahedra. OBJ and STL get their outer faces, united where bodies overlap.',
    )
    .argument('<solid>', "the solid's JSON file")
    .requiredOption('-o, --output <file>', 'ends in .vtu, .inp, .k, .bdf, .obj or .stl', parsePath)
    .option('--cells <u,v,w>', 'cells along each axis of a body (default: 8,8,8)', parseCells)
    .option('--toward <solid>', 'another solid to change into')
    .option('--at <fraction>', 'how far to change, from 0 to 1', parseNumber)
    .action((path: string, flags: SolidFlags) => writeMesh(path, flags, terminal));
  addCommonFlags(command, [
    'spool.json --cells 8,8,24 -o spool.vtu',
    'cube.json --toward spool.json --at 0.25 -o between.inp',
  ]);
  // It stays only to be refused with its reason.
  command.options.find(({ long }) => long === '--case')?.hideHelp();
}

async function writeMesh(path: string, flags: SolidFlags, terminal: Terminal): Promise<void> {
  const { output, cells, toward, at, units } = flags;
  if (flags.case !== undefined) throw new InputError('A solid has no cases. Leave out --case.');
  const { notes, ...result } = await exportSolid(path, output, { cells, toward, at, units });
  const { nodes, solids, unionFaces } = result;
  terminal.warn(result.warnings);
  terminal.note([...notes, ...leftOutNotes(result.leftOut)]);
  const bodies = counted(result.bodies, 'body', 'bodies');
  const mesh = `${counted(solids, 'hexahedron', 'hexahedra')} and ${counted(nodes, 'node')}`;
  terminal.result(result, [
    unionFaces === undefined
      ? `Meshed ${bodies} with ${mesh}.`
      : `United ${bodies}, which have ${counted(unionFaces, 'outer face')}.`,
    `Saved ${result.saved}`,
  ]);
}
