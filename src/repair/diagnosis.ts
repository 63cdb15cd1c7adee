import type { Failure, FailureCode } from './failures.ts';
import { SQP } from './parameters.ts';
import type { Site } from './planning/site.ts';
import { ROW_KINDS, SOFT, TARGET, WEAK, type ConstraintRows } from './solver/constraint-rows.ts';
import type { QuadraticProgram } from './solver/quadratic-program.ts';

const CODES: Partial<Record<(typeof ROW_KINDS)[number], FailureCode>> = {
  self: 'through-itself',
  quality: 'quality',
  move: 'too-deep',
  boundary: 'boundary',
  attachment: 'tied',
};

/**
 * Why a program has no solution: the kind of row that pushes back hardest is what is in the way.
 *
 * @param boundary The label of the last box or wall that a node tried to pass.
 */
export function diagnose(
  lists: ConstraintRows[],
  program: QuadraticProgram,
  { separation, maxMove }: Site,
  boundary: string | undefined,
): Failure {
  const forces = new Float64Array(ROW_KINDS.length);
  for (const { kinds, multipliers } of lists)
    kinds.view().forEach((kind, row) => (forces[kind] += Math.abs(multipliers.items[row])));
  for (const { limit, multipliers } of program.limits)
    forces[limit.kind] += multipliers.view().reduce((sum, each) => sum + each, 0);
  const onFaults = forces[TARGET];
  forces[TARGET] = forces[SOFT] = forces[WEAK] = 0;
  const max = Math.max(...forces);
  const code = max > SQP.minReaction * onFaults ? CODES[ROW_KINDS[forces.indexOf(max)]] : undefined;
  if (code === 'boundary') return { code, names: boundary };
  if (code !== 'too-deep') return { code: code ?? 'no-room' };
  // An infeasible program can ask for any length.
  const neededMove = Math.max(separation, Math.min(program.longest, 2 * maxMove));
  const isDetour = separation <= maxMove && neededMove > SQP.maxDetour * separation;
  return neededMove > maxMove && !isDetour ? { code, neededMove } : { code: 'no-room' };
}
