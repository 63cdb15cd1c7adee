import { coonsTerms, fillCoons, isGiven } from '../../dmffd/coons.ts';
import { gridOf, SplineVolume } from '../../dmffd/spline-volume.ts';
import { boxAround, diagonalOf } from '../../geometry/box.ts';
import type { Vec3 } from '../../geometry/vector.ts';
import { acrossJoin, parametersOnFace } from '../joins.ts';
import { AXES, perAxis, type Body, type BodyFace, type Join, type Solid } from '../solid.ts';
import type { LinearConstraint } from './least-change.ts';

/** Of a body's size. Rounding to these keeps 49.99999999999999 out of the file. */
const DIGITS = 12;

/** A control point, by its body and its i, j and k. */
export interface ControlPoint {
  body: number;
  place: Vec3;
}

/** The control points that matter to a join at one place of its faces. */
export interface JoinedPair {
  /** On the first face and on the second. */
  onFace: ControlPoint[];
  /** One layer inside each. They set the tangents. */
  behind: ControlPoint[];
  /** Not on an edge of the faces. */
  isInner: boolean;
}

const upTo = (count: number): number[] => [...Array(count).keys()];

/** The i, j and k of each control point, in the order of the points. */
export const placesOf = ({ counts }: SplineVolume): Vec3[] => gridOf(counts.map(upTo));

/** For bodies that have the same bases along the join. */
export function pairsOf(bodies: Body[], join: Join): JoinedPair[] {
  const faces = [join.from, join.to];
  const [counts, otherCounts] = faces.map(({ body }) => bodies[body].volume.counts);
  const otherLast = perAxis((axis) => otherCounts[axis] - 1);
  const inward = ({ body, axis, end }: BodyFace, place: Vec3): ControlPoint => ({
    body,
    place: place.with(axis, place[axis] + (end ? -1 : 1)) as Vec3,
  });
  const { axis: across } = join.from;
  return parametersOnFace(join.from, (axis) => upTo(counts[axis]), counts[across] - 1).map(
    (place) => {
      const places = [place, acrossJoin(join, place, otherLast)];
      return {
        onFace: faces.map(({ body }, side) => ({ body, place: places[side] })),
        behind: faces.map((face, side) => inward(face, places[side])),
        isInner: AXES.every(
          (axis) => axis === across || (place[axis] > 0 && place[axis] < counts[axis] - 1),
        ),
      };
    },
  );
}

/**
 * For each control point of a body, 1 if the user places it. The others follow from the Coons
 * formula, or lie inside a face with a tangent join, which that join decides.
 */
export function movableOf({ bodies, joins }: Solid, body: number): Uint8Array {
  const { kind, volume } = bodies[body];
  const movable = Uint8Array.from(placesOf(volume), (at) => +isGiven(kind, volume.counts, ...at));
  const tangent = joins.filter(({ continuity }) => continuity === 'tangent');
  for (const { onFace, isInner } of tangent.flatMap((join) => pairsOf(bodies, join))) {
    for (const point of onFace)
      if (isInner && point.body === body) movable[volume.indexOf(...point.place)] = 0;
  }
  return movable;
}

/** The body on these control points, with those that it derives brought up to date. */
export function withPoints(body: Body, points: Float64Array, bases = body.volume.bases): Body {
  const magnitude = Math.ceil(Math.log10(diagonalOf(boxAround(points)) || 1));
  const decimals = Math.min(Math.max(DIGITS - magnitude, 0), 100);
  const volume = new SplineVolume(
    bases,
    points.map((value) => Number(value.toFixed(decimals)) + 0),
  );
  fillCoons(volume, body.kind);
  return { ...body, volume };
}

/** Numbers the control points of all bodies in one list. */
export class PointNumbering {
  private readonly bodies: Body[];
  private readonly starts = [0];
  private readonly terms: ReturnType<typeof coonsTerms>[];

  constructor(bodies: Body[]) {
    this.bodies = bodies;
    this.terms = bodies.map(({ volume, kind }) => coonsTerms(volume, kind));
    bodies.forEach(({ volume }, at) =>
      this.starts.push(this.starts[at] + volume.points.length / 3),
    );
  }

  indexOf({ body, place }: ControlPoint): number {
    return this.starts[body] + this.bodies[body].volume.indexOf(...place);
  }

  points(): Float64Array {
    const points = new Float64Array(3 * this.starts[this.bodies.length]);
    this.bodies.forEach(({ volume }, at) => points.set(volume.points, 3 * this.starts[at]));
    return points;
  }

  /** A body whose points are as they were stays the same object. */
  bodiesOn(points: Float64Array): Body[] {
    return this.bodies.map((body, at) => {
      const own = points.subarray(3 * this.starts[at], 3 * this.starts[at + 1]);
      return own.every((value, k) => value === body.volume.points[k])
        ? body
        : withPoints(body, own);
    });
  }

  /** That the weighted sum is 0. A derived point is replaced by the given ones that make it. */
  constraint(points: ControlPoint[], weights: number[]): LinearConstraint {
    const constraint: LinearConstraint = new Map();
    points.forEach(({ body, place }, at) => {
      const { kind, volume } = this.bodies[body];
      const add = (index: number, weight: number): void => {
        const point = this.starts[body] + index;
        constraint.set(point, (constraint.get(point) ?? 0) + weight * weights[at]);
      };
      if (isGiven(kind, volume.counts, ...place)) add(volume.indexOf(...place), 1);
      else this.terms[body](place, add);
    });
    return constraint;
  }
}
