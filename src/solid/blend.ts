import { refined } from '../dmffd/coons-bases.ts';
import { SplineVolume } from '../dmffd/spline-volume.ts';
import { InputError } from '../feedback/input-error.ts';
import { MILLIMETRES_PER } from '../femesh/units.ts';
import { sharedBases } from './boundary.ts';
import { faceName, isTangent } from './joins.ts';
import { perAxis, type Body, type Join, type Solid } from './solid.ts';

/** The metamorphosis from a (t = 0) to b (t = 1), with a's names and unit. Bodies pair in order. */
export function blendSolids(a: Solid, b: Solid, t: number): Solid {
  if (a.bodies.length !== b.bodies.length) {
    throw new InputError(
      `"${a.name}" and "${b.name}" have ${a.bodies.length} and ${b.bodies.length} bodies. Blend solids that have as many bodies as each other.`,
    );
  }
  if (layoutOf(a) !== layoutOf(b)) {
    throw new InputError(
      `The bodies of "${a.name}" and "${b.name}" are joined differently. List them in the same order, with the same faces joined the same way round.`,
    );
  }
  const toUnit = MILLIMETRES_PER[b.unit] / MILLIMETRES_PER[a.unit];
  const bodies = a.bodies.map((body, at) => blendBodies(body, b.bodies[at], t, toUnit));
  // A mean of two tangent joins can have a kink.
  const joins = a.joins.map((join): Join =>
    isTangent(bodies, join) ? join : { ...join, continuity: 'position' },
  );
  return { ...a, bodies, joins };
}

export function canBlend(a: Solid, b: Solid): boolean {
  try {
    blendSolids(a, b, 0.5);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function blendBodies(a: Body, b: Body, t: number, toUnit: number): Body {
  const bases = sharedBases([a.volume, b.volume]);
  const [from, to] = [a, b].map(({ volume }) => refined(volume, bases).points);
  const points = from.map((value, at) => (1 - t) * value + t * toUnit * to[at]);
  return {
    name: a.name,
    kind: a.kind > b.kind ? a.kind : b.kind,
    volume: new SplineVolume(bases, points),
    grading: perAxis((axis) => a.grading[axis] ** (1 - t) * b.grading[axis] ** t),
  };
}

/** The same text for the same joins, in whatever order and from whichever side they are given. */
function layoutOf({ joins }: Solid): string {
  const ties = joins.flatMap((join) =>
    join.axisMappings.map((mapping) => {
      const sides = (['from', 'to'] as const).map((side) =>
        [join[side].body, faceName(join[side]), mapping[side]].join(),
      );
      return [...sides.sort(), mapping.reversed].join();
    }),
  );
  return ties.sort().join(' ');
}
