// Joins two faces that need not touch yet. The first body stays, and the second comes to it.
import { InputError } from '../../feedback/input-error.ts';
import { cross, distance, dot, pointAt, subtract, type Vec3 } from '../../geometry/vector.ts';
import { MAX_CONTROL_POINTS } from '../boundary.ts';
import { referenceAxesOf } from '../grading.ts';
import {
  acrossJoin,
  describeFace,
  freeFacesOf,
  isSameFace,
  middleOf,
  orientationsOf,
  parametersOnFace,
} from '../joins.ts';
import { perAxis, type Body, type BodyFace, type Join, type Solid } from '../solid.ts';
import { withJoinsKept } from './continuity.ts';
import { pairsOf, placesOf, withPoints, type ControlPoint } from './control-points.ts';
import { refineNet, withMatchingNets } from './nets.ts';

/** Across a tangent join: a layer for each end, and one for the tangent at each. */
const MIN_TANGENT_LAYERS = 4;

export function joinFaces(
  solid: Solid,
  from: BodyFace,
  to: BodyFace,
  continuity: Join['continuity'],
): Solid {
  const free = freeFacesOf(solid);
  const taken = [from, to].find((face) => !free.some((other) => isSameFace(face, other)));
  if (taken) {
    const face = describeFace(solid.bodies, taken);
    throw new InputError(`The ${face} is joined already. Remove that join first.`);
  }
  if (from.body === to.body && (from.axis !== to.axis || from.end === to.end)) {
    throw new InputError('Join faces of two bodies, or the opposite faces of one.');
  }
  const join = leastTwisted(solid.bodies, from, to);
  const apart = withMatchingNets(withMatchingGrading({ ...solid, joins: [...solid.joins, join] }));
  if (apart.bodies.some(({ volume }) => Math.max(...volume.counts) > MAX_CONTROL_POINTS)) {
    throw new InputError(
      `The two faces need over ${MAX_CONTROL_POINTS} control points along an axis together. Give them the same counts first.`,
    );
  }
  const closed = { ...apart, bodies: apart.bodies.with(to.body, stretched(apart.bodies, join)) };
  const joined = withJoinsKept(closed, apart, heldBy(closed.bodies, join));
  return continuity === 'position' ? joined : setContinuity(joined, solid.joins.length, continuity);
}

/** A join that becomes tangent bends its second body. Both get the layers of points for that. */
export function setContinuity(given: Solid, index: number, continuity: Join['continuity']): Solid {
  const join = { ...given.joins[index], continuity };
  const joins = given.joins.with(index, join);
  if (continuity === 'position') return { ...given, joins };
  let solid = withMatchingNets(given);
  for (const { body, axis } of [join.from, join.to]) {
    if (solid.bodies[body].volume.counts[axis] < MIN_TANGENT_LAYERS)
      solid = refineNet(solid, body, axis, MIN_TANGENT_LAYERS);
  }
  solid = { ...solid, joins };
  return withJoinsKept(solid, solid, heldBy(solid.bodies, join));
}

/** The shape stays as it is. */
export const removeJoin = (solid: Solid, index: number): Solid => ({
  ...solid,
  joins: solid.joins.toSpliced(index, 1),
});

/** The free face of a body and the free face of another that lie nearest to each other. */
export function nearestFreeFaces(solid: Solid, body: number): [BodyFace, BodyFace] | undefined {
  const free = freeFacesOf(solid);
  const gapOf = ([a, b]: BodyFace[]): number =>
    distance(middleOf(solid.bodies, a), middleOf(solid.bodies, b));
  return free
    .filter((own) => own.body === body)
    .flatMap((own) =>
      free
        .filter((other) => other.body !== body)
        .map((other): [BodyFace, BodyFace] => [own, other]),
    )
    .sort((a, b) => gapOf(a) - gapOf(b))
    .at(0);
}

/** Of the four ways that put the bodies on opposite sides, the one whose corners travel least. */
function leastTwisted(bodies: Body[], from: BodyFace, to: BodyFace): Join {
  const corners = parametersOnFace(from, () => [0, 1]);
  const travelOf = (join: Join): number =>
    corners.reduce((sum, corner) => {
      const there = bodies[to.body].volume.at(acrossJoin(join, corner));
      return sum + distance(bodies[from.body].volume.at(corner), there) ** 2;
    }, 0);
  const facesEachOther = ({ axisMappings: [a, b] }: Join): boolean =>
    (isOutward(bodies, from, a.from) !== isOutward(bodies, to, a.to)) ===
    (a.reversed === b.reversed);
  return orientationsOf(from, to)
    .map((axisMappings): Join => ({ from, to, continuity: 'position', axisMappings }))
    .filter(facesEachOther)
    .sort((a, b) => travelOf(a) - travelOf(b))[0];
}

/** Whether that axis of a face, crossed with its other one, points out of the body. */
function isOutward(bodies: Body[], { body, axis, end }: BodyFace, first: number): boolean {
  const [a, b, across] = [first, 3 - axis - first, axis].map((by) => {
    const derivative: Vec3 = [0, 0, 0];
    bodies[body].volume.evaluate(0.5, 0.5, 0.5, derivative, 0, by);
    return derivative;
  });
  return dot(cross(a, b), across) >= 0 === (end === 1);
}

/** Each axis takes the grading of the earliest body that it is tied to. */
function withMatchingGrading(solid: Solid): Solid {
  const references = referenceAxesOf(solid);
  const bodies = solid.bodies.map((each, at) => ({
    ...each,
    grading: perAxis((own) => {
      const { body, axis, sense } = references[at][own];
      return solid.bodies[body].grading[axis] ** sense;
    }),
  }));
  return { ...solid, bodies };
}

/** The second body with its face on the first's. The move fades to nothing at its opposite face. */
function stretched(bodies: Body[], join: Join): Body {
  const { body, axis, end } = join.to;
  const [target, { volume }] = [bodies[join.from.body].volume, bodies[body]];
  const points = volume.points.slice();
  const layers = volume.bases[axis].grevilleAbscissae();
  for (const { onFace } of pairsOf(bodies, join)) {
    const [there, here] = onFace.map(({ place }) => place);
    const move = subtract(
      pointAt(target.points, target.indexOf(...there)),
      pointAt(volume.points, volume.indexOf(...here)),
    );
    layers.forEach((t, layer) => {
      const at = 3 * volume.indexOf(...(here.with(axis, layer) as Vec3));
      move.forEach((by, c) => (points[at + c] += by * (end ? t : 1 - t)));
    });
  }
  return withPoints(bodies[body], points);
}

/** Both faces, and the first body unless it is joined to itself. */
function heldBy(bodies: Body[], join: Join): ControlPoint[] {
  const { body } = join.from;
  const first = body === join.to.body ? [] : placesOf(bodies[body].volume);
  const faces = pairsOf(bodies, join).flatMap(({ onFace }) => onFace);
  return [...faces, ...first.map((place) => ({ body, place }))];
}
