// How joined faces lie on each other. A file's joins are only checked; `editing` enforces them.
import { commonBasis, sampleParametersOf } from '../dmffd/coons-bases.ts';
import { gridOf } from '../dmffd/spline-volume.ts';
import { InputError } from '../feedback/input-error.ts';
import { rounded } from '../feedback/number-text.ts';
import { cross, distance, dot, length, scale, type Vec3 } from '../geometry/vector.ts';
import {
  AXES,
  AXIS_NAMES,
  perAxis,
  toleranceOf,
  type Body,
  type BodyFace,
  type Join,
  type AxisMapping,
  type Solid,
} from './solid.ts';

/** The largest kink of a tangent join, in degrees. */
export const MAX_KINK_DEGREES = 0.1;

export const faceName = ({ axis, end }: BodyFace): string => AXIS_NAMES[axis] + end;
export const describeFace = (bodies: Body[], face: BodyFace): string =>
  `face ${faceName(face)} of "${bodies[face.body].name}"`;

/** Finds how the faces lie on each other, and throws if they lack that continuity. */
export function joinOf(
  bodies: Body[],
  from: BodyFace,
  to: BodyFace,
  continuity: Join['continuity'],
): Join {
  const [{ join, gap }] = orientationsOf(from, to)
    .map((axisMappings) => ({ from, to, continuity, axisMappings }))
    .map((join) => ({ join, gap: gapOf(bodies, join) }))
    .sort((a, b) => a.gap - b.gap);
  const faces = `${describeFace(bodies, from)} and ${describeFace(bodies, to)}`;
  if (gap > toleranceOf([bodies[from.body].volume, bodies[to.body].volume])) {
    throw new InputError(
      `The joined ${faces} are up to ${rounded(gap, 4)} apart. Give both the same control points.`,
    );
  }
  if (continuity === 'tangent' && !isTangent(bodies, join)) {
    throw new InputError(
      `The join of ${faces} has a kink of ${rounded(kinkOf(bodies, join), 4)} degrees. Line up the control points on both sides, or ask for "position" continuity.`,
    );
  }
  return join;
}

export const isTangent = (bodies: Body[], join: Join): boolean =>
  kinkOf(bodies, join) <= MAX_KINK_DEGREES;

/** Maps parameters on the join's first face to the second body, whose axes run to `sizes`. */
export function acrossJoin(
  { to, axisMappings }: Join,
  parameters: Vec3,
  sizes: Vec3 = [1, 1, 1],
): Vec3 {
  const other: Vec3 = [0, 0, 0];
  other[to.axis] = to.end * sizes[to.axis];
  for (const mapping of axisMappings) {
    other[mapping.to] = mapping.reversed
      ? sizes[mapping.to] - parameters[mapping.from]
      : parameters[mapping.from];
  }
  return other;
}

/** The grid of parameters on a face, with those values along each of its two axes. */
export function parametersOnFace(
  face: BodyFace,
  along: (axis: number) => number[],
  size = 1,
): Vec3[] {
  return gridOf(perAxis((axis) => (axis === face.axis ? [face.end * size] : along(axis))));
}

export const isSameFace = (a: BodyFace, b: BodyFace): boolean =>
  a.body === b.body && a.axis === b.axis && a.end === b.end;

export const middleOf = (bodies: Body[], face: BodyFace): Vec3 =>
  bodies[face.body].volume.at(parametersOnFace(face, () => [0.5])[0]);

/** The faces that no join names. */
export function freeFacesOf({ bodies, joins }: Solid): BodyFace[] {
  const joined = joins.flatMap(({ from, to }) => [from, to]);
  return bodies
    .flatMap((_, body) => AXES.flatMap((axis) => [0, 1].map((end) => ({ body, axis, end }))))
    .filter((face) => !joined.some((other) => isSameFace(face, other)));
}

/** A warning for each pair of faces that lie on each other without a join. */
export function unjoinedFaces(solid: Solid): string[] {
  const { bodies } = solid;
  const free = freeFacesOf(solid).map((face) => ({
    name: describeFace(bodies, face),
    middle: middleOf(bodies, face),
  }));
  const tolerance = toleranceOf(bodies.map(({ volume }) => volume));
  return free.flatMap((a, at) =>
    free
      .slice(at + 1)
      .filter((b) => distance(a.middle, b.middle) <= tolerance)
      .map(
        (b) => `No join is given for ${a.name} and ${b.name}, which touch. They share no nodes.`,
      ),
  );
}

/** The eight ways to lay one square on another. */
export function orientationsOf(from: BodyFace, to: BodyFace): AxisMapping[][] {
  const [first, second] = AXES.filter((axis) => axis !== from.axis);
  const onto = AXES.filter((axis) => axis !== to.axis);
  return Array.from({ length: 8 }, (_, orientation) => [
    { from: first, to: onto[orientation >> 2], reversed: (orientation & 1) > 0 },
    { from: second, to: onto[1 - (orientation >> 2)], reversed: (orientation & 2) > 0 },
  ]);
}

function gapOf(bodies: Body[], join: Join): number {
  const [a, b] = [join.from, join.to].map(({ body }) => bodies[body].volume);
  return largestOn(bodies, join, (here, there) => distance(a.at(here), b.at(there)));
}

/** The largest angle, in degrees, by which a parameter line turns as it crosses the join. */
export function kinkOf(bodies: Body[], join: Join): number {
  const outward = ({ body, axis, end }: BodyFace, parameters: Vec3): Vec3 => {
    const derivative: Vec3 = [0, 0, 0];
    bodies[body].volume.evaluate(...parameters, derivative, 0, axis);
    return scale(derivative, end ? 1 : -1);
  };
  return largestOn(bodies, join, (here, there) => {
    const [a, b] = [outward(join.from, here), outward(join.to, there)];
    return (Math.atan2(length(cross(a, b)), -dot(a, b)) * 180) / Math.PI;
  });
}

function largestOn(
  bodies: Body[],
  join: Join,
  measure: (here: Vec3, there: Vec3) => number,
): number {
  const [a, b] = [join.from, join.to].map(({ body }) => bodies[body].volume);
  const samples: number[][] = [];
  for (const { from, to, reversed } of join.axisMappings) {
    const other = reversed ? b.bases[to].mirrored() : b.bases[to];
    samples[from] = sampleParametersOf(commonBasis([a.bases[from], other]));
  }
  return parametersOnFace(join.from, (axis) => samples[axis]).reduce(
    (largest, parameters) => Math.max(largest, measure(parameters, acrossJoin(join, parameters))),
    0,
  );
}
