import type { Command } from 'commander';
import { saveSurface, type SurfaceOptions } from '../../disk/save-surface.ts';
import { checkResult } from '../../disk/write-result.ts';
import { coordinates, counted, measured, rounded } from '../../feedback/number-text.ts';
import { checkSurfaceName } from '../../surface/cad/index.ts';
import { MAX_SURFACE_DEGREE, MAX_COUNT, type Deviation } from '../../surface/fitted.ts';
import type { SurfaceSummary } from '../../surface/summary.ts';
import { open, type Invocation } from '../command.ts';
import {
  expected,
  parseNumber,
  parsePath,
  parsePositive,
  parseVector,
  wholeNumberParser,
} from '../flag-values.ts';
import { addCommonFlags, libraryOptions, type CommonFlags } from '../flags.ts';
import type { Terminal } from '../terminal.ts';

interface SurfaceFlags extends CommonFlags, SurfaceOptions {
  output: string;
}

const parseCount = wholeNumberParser(2, MAX_COUNT);

export function addSurface(program: Command, { terminal }: Invocation): void {
  const command = program
    .command('surface')
    .summary('fit a CAD surface to a part')
    .description(
      "Fits one B-spline surface to a part, or trimmed faces where one will not do, and writes STEP, IGES or a quad mesh. Lengths are in the deck's unit.",
    )
    .argument('<input>', "a deck's main file, traced contours or a scan")
    .requiredOption(
      '-o, --output <file>',
      'ends in .step or .igs; for a mesh in .k, .bdf, .inp, .obj, .stl or .vtu',
      parsePath,
    )
    .option('--part <part>', 'an id or a name; needed if there are several')
    .option('--tolerance <length>', 'the deviation allowed (default: 0.1 mm)', parsePositive)
    .option('--axis <x,y,z>', "normal to the sections (default: the part's length)", parseVector)
    .option('--range <from,to>', 'fit only between these stations along the axis', parseRange)
    .option('--sections <count>', 'how many (default: as the tolerance needs)', parseCount)
    .option(
      '--control-points <count>',
      'in each section (default: as the tolerance needs)',
      parseCount,
    )
    .option(
      '--degree <degree>',
      'of the splines (default: 3)',
      wholeNumberParser(1, MAX_SURFACE_DEGREE),
    )
    .option('--cap', 'close the ends of closed sections, to make a solid')
    .option('--element-size <length>', 'of a quad mesh (default: 5 mm)', parsePositive)
    .action((path: string, flags: SurfaceFlags) => surface(path, flags, terminal));
  addCommonFlags(command, [
    'car.k --part 12 -o rail.step',
    'tube.k --axis 0,0,1 --range 20,180 --cap -o tube.igs',
    'car.k --part 12 --element-size 5 -o rail.k',
  ]);
}

function parseRange(text: string): [number, number] {
  const ends = text.split(',').map(parseNumber);
  if (ends.length === 2 && ends[0] < ends[1]) return [ends[0], ends[1]];
  return expected('two numbers, the lower first, such as 20,180');
}

async function surface(path: string, flags: SurfaceFlags, terminal: Terminal): Promise<void> {
  const { output } = flags;
  checkSurfaceName(output);
  await checkResult(path, output);
  const workbench = await open(path, flags, terminal);
  const { notes, ...result } = await saveSurface(workbench, output, libraryOptions(flags));
  terminal.warn(result.warnings);
  terminal.note(notes);
  const warnings = [...workbench.deck.warnings, ...result.warnings, ...notes];
  terminal.result({ ...result, warnings }, [...summaryInWords(result), `Saved ${result.saved}`]);
}

function formInWords(summary: SurfaceSummary): string[] {
  const { method, surfaces, sections, closed, controlPoints, axis, range, unit } = summary;
  if (method === 'faces') {
    const share = Math.floor(100 * summary.smoothShare);
    return [
      `${counted(surfaces, 'trimmed face')}, with ${share}% of the area in smooth ones.`,
      `Gaps between faces: at most ${rounded(summary.largestGap, 3)} ${unit}.`,
    ];
  }
  const stack = counted(sections, closed ? 'closed section' : 'open section');
  return [
    `${counted(surfaces, 'surface')} through ${stack}, with ${controlPoints.join(' × ')} control points.`,
    method === 'spine'
      ? "The sections follow the part's own spine, since those along a straight axis miss the tolerance."
      : `Axis ${coordinates(axis).join()}, range ${range.map((end) => measured(end, 6)).join()}.`,
  ];
}

function summaryInWords(summary: SurfaceSummary): string[] {
  const { unit, tolerance } = summary;
  const distances = ({ largest, rms, at }: Deviation): string =>
    `at most ${rounded(largest, 3)} ${unit} (at ${coordinates(at).join()}), RMS ${rounded(rms, 3)} ${unit}`;
  const verdict = summary.withinTolerance ? 'Within' : 'NOT WITHIN';
  return [
    ...formInWords(summary),
    `Mesh to surface: ${distances(summary.meshToSurface)}.`,
    `Surface to mesh: ${distances(summary.surfaceToMesh)}.`,
    `${verdict} the tolerance of ${rounded(tolerance, 6)} ${unit}.`,
  ];
}
