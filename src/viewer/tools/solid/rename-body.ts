import { InputError } from '../../../feedback/input-error.ts';
import type { Solid } from '../../../solid/index.ts';

/** The file's joins go by name, so no two bodies may share one. */
export function renameBody(solid: Solid, body: number, text: string): Solid {
  const { bodies } = solid;
  const name = text.trim();
  if (name === '' || name === bodies[body].name) return solid;
  if (bodies.some((other) => other.name === name))
    throw new InputError(`Another body is named "${name}". Choose another name.`);
  return { ...solid, bodies: bodies.with(body, { ...bodies[body], name }) };
}
