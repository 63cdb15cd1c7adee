// Changes of a body's net that leave its shape as it is.
import { Basis } from '../../dmffd/basis.ts';
import { commonBasis, refined, sampleParametersOf } from '../../dmffd/coons-bases.ts';
import type { CoonsBody } from '../../dmffd/coons.ts';
import type { Bases } from '../../dmffd/spline-volume.ts';
import { InputError } from '../../feedback/input-error.ts';
import { MAX_CONTROL_POINTS } from '../boundary.ts';
import { referenceAxesOf } from '../grading.ts';
import { AXIS_NAMES, perAxis, toleranceOf, type Body, type Solid } from '../solid.ts';
import { withPoints } from './control-points.ts';

/** Of the tolerance of a join: a new net may move the shape by no more than rounding. */
const SAME_SHAPE = 1e-4;

/** An axis of a body, and whether it runs with (1) or against (-1) another, or both ways (0). */
interface TiedAxis {
  body: number;
  axis: number;
  sense: number;
}

/** The axes that joins tie to one axis, itself included. They need the same basis. */
function axesTiedTo(solid: Solid, body: number, axis: number): TiedAxis[] {
  const references = referenceAxesOf(solid);
  const own = references[body][axis];
  return references.flatMap((ofBody, body) =>
    ofBody.flatMap((other, axis) =>
      other.body === own.body && other.axis === own.axis
        ? { body, axis, sense: other.sense * own.sense }
        : [],
    ),
  );
}

const seenAlong = (basis: Basis, sense: number): Basis[] =>
  sense === 0 ? [basis, basis.mirrored()] : [sense > 0 ? basis : basis.mirrored()];

/** The body, and all that a chain of joins leads to. */
export function bodiesJoinedTo({ joins }: Solid, body: number): Set<number> {
  const found = new Set([body]);
  for (const member of found) {
    for (const { from, to } of joins) {
      if (from.body === member) found.add(to.body);
      if (to.body === member) found.add(from.body);
    }
  }
  return found;
}

/**
 * The same shape, with the same net on both faces of each join, and the same kind of body. A file
 * may have them differ; every edit starts from this form.
 */
export function withMatchingNets(solid: Solid): Solid {
  const { bodies } = solid;
  const matched = bodies.map((body, at) => {
    const bases = perAxis((axis) =>
      commonBasis([
        body.volume.bases[axis],
        ...axesTiedTo(solid, at, axis).flatMap((tied) =>
          seenAlong(bodies[tied.body].volume.bases[tied.axis], tied.sense),
        ),
      ]),
    );
    const kinds = [...bodiesJoinedTo(solid, at)].map((joined) => bodies[joined].kind);
    const kind = Math.max(...kinds) as CoonsBody;
    return onBases(kind === body.kind ? body : { ...body, kind }, bases);
  });
  return { ...solid, bodies: matched };
}

function onBases(body: Body, bases: Bases): Body {
  const isSame = bases.every(({ count, degree }, axis) => {
    const present = body.volume.bases[axis];
    return count === present.count && degree === present.degree;
  });
  return isSame ? body : withPoints(body, refined(body.volume, bases).points, bases);
}

/**
 * Gives a body that many control points along an axis, and so the bodies joined along it. Fewer
 * are possible only while the shape does not need them. A body of corners becomes one of faces.
 */
export function refineNet(given: Solid, body: number, axis: number, count: number): Solid {
  if (!Number.isInteger(count) || count < 2 || count > MAX_CONTROL_POINTS) {
    throw new InputError(`Give a whole number of control points from 2 to ${MAX_CONTROL_POINTS}.`);
  }
  const solid = withMatchingNets(given);
  const present = solid.bodies[body].volume.bases[axis];
  if (count === present.count) return given;
  const tied = axesTiedTo(solid, body, axis);
  const on = (basis: Basis): Body[] =>
    solid.bodies.map((each, at) => {
      const own = tied.filter((other) => other.body === at);
      if (own.length === 0) return each;
      const bases: Bases = [...each.volume.bases];
      for (const { axis, sense } of own) bases[axis] = commonBasis(seenAlong(basis, sense));
      return onBases({ ...each, kind: each.kind || 2 }, bases);
    });
  // Even spacing is the easiest to model with, but it holds only some shapes.
  let bodies = on(Basis.clamped(count));
  if (!bodies.every((each, at) => hasSameShape(each, solid.bodies[at]))) {
    if (count < present.count) {
      throw new InputError(
        `The shape needs more than ${count} control points along ${AXIS_NAMES[axis]}. Undo the moves that use them first.`,
      );
    }
    bodies = on(withMoreKnots(present, count));
  }
  return withMatchingNets({ ...solid, bodies });
}

/** Halves the widest spans, until the basis has that many functions. */
function withMoreKnots({ degree, knots, count }: Basis, wanted: number): Basis {
  const breaks = [...knots.subarray(degree, count + 1)];
  for (let added = count; added < wanted; added++) {
    const widths = breaks.slice(1).map((knot, span) => knot - breaks[span]);
    const widest = widths.indexOf(Math.max(...widths));
    breaks.splice(widest + 1, 0, breaks[widest] + widths[widest] / 2);
  }
  return Basis.withInnerKnots(degree, breaks.slice(1, -1));
}

function hasSameShape({ volume: a }: Body, { volume: b }: Body): boolean {
  if (a === b) return true;
  const samples = perAxis((axis) =>
    a.bases[axis] === b.bases[axis]
      ? a.bases[axis].grevilleAbscissae()
      : sampleParametersOf(commonBasis([a.bases[axis], b.bases[axis]])),
  );
  const [ofA, ofB] = [a.onGrid(samples), b.onGrid(samples)];
  const tolerance = SAME_SHAPE * toleranceOf([b]);
  return ofA.every((value, at) => Math.abs(value - ofB[at]) <= tolerance);
}
