// The edits of a solid's bodies. Each gives a new solid, and leaves the old one as it was.
import { Basis } from '../../dmffd/basis.ts';
import type { CoonsBody } from '../../dmffd/coons.ts';
import { SplineVolume } from '../../dmffd/spline-volume.ts';
import { InputError } from '../../feedback/input-error.ts';
import { MAX_MAGNITUDE } from '../../feedback/validation.ts';
import { boxAround, type Box } from '../../geometry/box.ts';
import { regraded } from '../grading.ts';
import { MAX_GRADING, perAxis, type Body, type BodyFace, type Solid } from '../solid.ts';
import { withJoinsKept } from './continuity.ts';
import { placesOf, withPoints } from './control-points.ts';
import { bodiesJoinedTo, withMatchingNets } from './nets.ts';

/** A new body stands clear of the others, by this fraction of its length. */
const GAP = 0.5;

function blockOf(name: string, { min, max }: Box): Body {
  const line = Basis.bezier(2);
  const volume = SplineVolume.from([line, line, line], (uvw) =>
    perAxis((axis) => (uvw[axis] ? max : min)[axis]),
  );
  return { name, kind: 0, volume, grading: [1, 1, 1] };
}

/** A cube of 100 mm around the origin, with u, v and w along x, y and z. */
export function newBlock(): Solid {
  const body = blockOf('Body 1', { min: [-50, -50, -50], max: [50, 50, 50] });
  return { name: 'Block', unit: 'mm', bodies: [body], joins: [] };
}

/** Adds a block as large as the box around a body, or a copy of it, beyond all others along x. */
export function addBody(solid: Solid, like: number, shape: 'block' | 'copy'): Solid {
  const { bodies } = solid;
  const boxes = bodies.map(({ volume }) => boxAround(volume.points));
  const { min, max } = boxes[like];
  const shift = Math.max(...boxes.map((box) => box.max[0])) + GAP * (max[0] - min[0]) - min[0];
  let number = bodies.length + 1;
  while (bodies.some(({ name }) => name === `Body ${number}`)) number++;
  const name = `Body ${number}`;
  const body = shape === 'copy' ? { ...bodies[like], name } : blockOf(name, boxes[like]);
  const points = body.volume.points.map((value, at) => (at % 3 === 0 ? value + shift : value));
  return { ...solid, bodies: [...bodies, withPoints(body, points)] };
}

/** Its joins go with it. */
export function removeBody(solid: Solid, body: number): Solid {
  if (solid.bodies.length === 1) throw new InputError('A solid needs a body. Add another first.');
  const renumbered = (face: BodyFace): BodyFace =>
    face.body > body ? { ...face, body: face.body - 1 } : face;
  const joins = solid.joins
    .filter(({ from, to }) => from.body !== body && to.body !== body)
    .map((join) => ({ ...join, from: renumbered(join.from), to: renumbered(join.to) }));
  return { ...solid, bodies: solid.bodies.toSpliced(body, 1), joins };
}

/**
 * Puts a group of a body's control points where they stand in `points`. Both go by the net that
 * `withMatchingNets` gives. Other points follow as far as the joins need.
 */
export function movePoints(
  given: Solid,
  body: number,
  group: number[],
  points: Float64Array,
): Solid {
  const solid = withMatchingNets(given);
  const { volume } = solid.bodies[body];
  const moved = volume.points.slice();
  for (const index of group) moved.set(points.subarray(3 * index, 3 * index + 3), 3 * index);
  if (!moved.every((value) => Math.abs(value) <= MAX_MAGNITUDE)) {
    throw new InputError('That moves a point out of range. Give a smaller value.');
  }
  if (moved.every((value, at) => value === volume.points[at])) return given;
  const places = placesOf(volume);
  const bodies = solid.bodies.with(body, withPoints(solid.bodies[body], moved));
  const held = group.map((index) => ({ body, place: places[index] }));
  return withJoinsKept({ ...solid, bodies }, solid, held);
}

/** Makes a body, and all that are joined to it, follow from their corners, edges or faces. */
export function setKind(given: Solid, body: number, kind: CoonsBody): Solid {
  const solid = withMatchingNets(given);
  const joined = bodiesJoinedTo(solid, body);
  const bodies = solid.bodies.map((each, at) =>
    joined.has(at) ? withPoints({ ...each, kind }, each.volume.points) : each,
  );
  return withJoinsKept({ ...solid, bodies }, solid, []);
}

/** Gives the first body that grading along an axis, and changes the others' in proportion. */
export function setGrading(solid: Solid, axis: 0 | 1 | 2, ratio: number): Solid {
  const { bodies } = regraded(solid, axis, Math.log10(ratio / solid.bodies[0].grading[axis]));
  const inRange = (value: number): number =>
    Math.min(Math.max(Number(value.toPrecision(9)), 1 / MAX_GRADING), MAX_GRADING);
  return {
    ...solid,
    bodies: bodies.map((body) => ({ ...body, grading: perAxis((a) => inRange(body.grading[a])) })),
  };
}
