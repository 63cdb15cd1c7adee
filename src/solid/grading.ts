// The interior density. Grading only changes how fast u, v and w run, so the shape holds exactly.
import { InputError } from '../feedback/input-error.ts';
import { rounded } from '../feedback/number-text.ts';
import type { Vec3 } from '../geometry/vector.ts';
import { AXES, AXIS_NAMES, perAxis, type Solid } from './solid.ts';

/** The ratio that `regraded` applies at an amount of 1. */
const FULL_RATIO = 10;

/** The axis that an axis must follow, because joins tie them together. */
interface ReferenceAxis {
  /** The earliest body among those tied. */
  body: number;
  axis: number;
  /** 1 along the reference, -1 against it, 0 in a twisted ring, where it runs both ways. */
  sense: number;
}

/** Even steps in t become steps in geometric progression. The inverse ratio is its mirror image. */
export function graded(t: number, ratio: number): number {
  const rate = Math.log(ratio);
  return rate === 0 ? t : Math.expm1(rate * t) / Math.expm1(rate);
}

export function pointOf(solid: Solid, body: number, uvw: Vec3): Vec3 {
  const { volume, grading } = solid.bodies[body];
  return volume.at(perAxis((axis) => graded(uvw[axis], grading[axis])));
}

/** An amount from 0 to 1 packs the interior toward the axis's end 0, and to -1 toward its end 1. */
export function regraded(solid: Solid, axis: 0 | 1 | 2, amount: number): Solid {
  const references = referenceAxesOf(solid);
  const bodies = solid.bodies.map((body, at) => ({
    ...body,
    grading: perAxis((own) => {
      const reference = references[at][own];
      return (
        body.grading[own] * FULL_RATIO ** (reference.axis === axis ? amount * reference.sense : 0)
      );
    }),
  }));
  return { ...solid, bodies };
}

/** For each body, the reference axis of its u, v and w. */
export function referenceAxesOf({ bodies, joins }: Solid): ReferenceAxis[][] {
  const ties = Array.from({ length: 3 * bodies.length }, (): [number, number][] => []);
  for (const { from, to, axisMappings } of joins) {
    for (const mapping of axisMappings) {
      const [a, b] = [3 * from.body + mapping.from, 3 * to.body + mapping.to];
      ties[a].push([b, mapping.reversed ? -1 : 1]);
      ties[b].push([a, mapping.reversed ? -1 : 1]);
    }
  }
  const references: ReferenceAxis[] = [];
  for (const first of ties.keys()) {
    if (first in references) continue;
    const senses = new Map([[first, 1]]);
    let twisted = false;
    for (const [member, sense] of senses) {
      for (const [other, sign] of ties[member]) {
        if (!senses.has(other)) senses.set(other, sense * sign);
        else if (senses.get(other) !== sense * sign) twisted = true;
      }
    }
    for (const [member, sense] of senses)
      references[member] = {
        body: Math.floor(first / 3),
        axis: first % 3,
        sense: twisted ? 0 : sense,
      };
  }
  return bodies.map((_, body) => AXES.map((axis) => references[3 * body + axis]));
}

/** Rejects grading that would separate the nodes of joined faces. */
export function checkGrading({ bodies, joins }: Solid): void {
  for (const { from, to, axisMappings } of joins) {
    const [a, b] = [bodies[from.body], bodies[to.body]];
    for (const mapping of axisMappings) {
      const wanted = a.grading[mapping.from] ** (mapping.reversed ? -1 : 1);
      if (Math.abs(b.grading[mapping.to] / wanted - 1) < 1e-3) continue;
      throw new InputError(
        `Joined faces need the same grading. Give "${b.name}" ${rounded(wanted, 4)} along ${AXIS_NAMES[mapping.to]}, to match "${a.name}" along ${AXIS_NAMES[mapping.from]}.`,
      );
    }
  }
}
