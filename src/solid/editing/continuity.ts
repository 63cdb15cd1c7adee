// Keeps joins after an edit, by the least move of the control points that the user did not place.
//
// Faces agree where their control points do. They are tangent where, at each of those, the step to
// the next layer on one side is a multiple of the step on the other. Given the multiples, both
// conditions are linear, and so is the Coons formula for the points that a body derives.
import { InputError } from '../../feedback/input-error.ts';
import { distance, pointAt, type Vec3 } from '../../geometry/vector.ts';
import { referenceAxesOf } from '../grading.ts';
import { describeFace, isTangent, kinkOf, MAX_KINK_DEGREES } from '../joins.ts';
import { toleranceOf, type Body, type BodyFace, type Join, type Solid } from '../solid.ts';
import { pairsOf, PointNumbering, type ControlPoint } from './control-points.ts';
import { leastChange, type LinearConstraint } from './least-change.ts';

/** A kink that grows by less than this, in degrees, is rounding. */
const KINK_ROUNDING = 1e-3;
/** Of the tolerance of a join. It is tight, as a short tangent turns a small gap into a kink. */
const SOLVER_TOLERANCE = 1e-5;

/** For each pair of a join: the length of the step behind its second face over that of its first. */
interface StepRatios {
  ratios: number[];
  /** Only one ratio for the whole face is tangent whatever the steps' directions. */
  isUniform: boolean;
}

/**
 * The edited solid with every join kept. The `held` points stay, unless they contradict a join.
 * Both solids have the same nets, which agree along each join.
 */
export function withJoinsKept(edited: Solid, before: Solid, held: ControlPoint[]): Solid {
  if (edited.joins.length === 0) return edited;
  const system = new JoinSystem(edited, held);
  const tangent = edited.joins.filter(({ continuity }) => continuity === 'tangent');
  const limits = tangent.map((join) => kinkLimitOf(before.bodies, join));
  // A join is constrained only as far as it must be, so that a small edit has a small effect.
  const imposed = new Map<Join, StepRatios>();
  for (;;) {
    const bodies = system.solve(imposed);
    const kinked = tangent.filter((join, at) => !(kinkOf(bodies, join) <= limits[at]));
    if (kinked.length === 0) return { ...edited, bodies };
    const open = kinked.filter((join) => !imposed.get(join)?.isUniform);
    if (open.length === 0) throw cannotKeep(bodies, kinked[0]);
    for (const join of open) {
      if (imposed.has(join) || !isTangent(before.bodies, join))
        imposeUniform(before, join, imposed);
      else imposed.set(join, presentRatios(before.bodies, join));
    }
  }
}

function kinkLimitOf(bodies: Body[], join: Join): number {
  const kink = kinkOf(bodies, join);
  return kink > MAX_KINK_DEGREES ? KINK_ROUNDING : Math.min(kink + KINK_ROUNDING, MAX_KINK_DEGREES);
}

const cannotKeep = (bodies: Body[], { from, to }: Join): InputError =>
  new InputError(
    `The join of ${describeFace(bodies, from)} and ${describeFace(bodies, to)} cannot be tangent in that shape. Keep the next layer of points away from the face, or join by position.`,
  );

/** For each pair, the length of the step behind each of its two faces. */
function stepsOf(bodies: Body[], join: Join): number[][] {
  const at = ({ body, place }: ControlPoint): Vec3 =>
    pointAt(bodies[body].volume.points, bodies[body].volume.indexOf(...place));
  return pairsOf(bodies, join).map(({ onFace, behind }) =>
    onFace.map((point, side) => distance(at(point), at(behind[side]))),
  );
}

const ratioOf = ([first, second]: number[]): number => (first && second ? second / first : 1);

const presentRatios = (bodies: Body[], join: Join): StepRatios => ({
  ratios: stepsOf(bodies, join).map(ratioOf),
  isUniform: false,
});

/** Tangent joins that lie side by side share the points of an edge, and so need the same ratio. */
function imposeUniform(solid: Solid, join: Join, imposed: Map<Join, StepRatios>): void {
  const references = referenceAxesOf(solid);
  const layerOf = ({ body, axis, end }: BodyFace): string => {
    const reference = references[body][axis];
    return [reference.body, reference.axis, reference.sense < 0 ? 1 - end : end].join();
  };
  const layers = [join.from, join.to].map(layerOf);
  const sideBySide = solid.joins.flatMap((other) => {
    const sides = [other.from, other.to].map((face) => layers.indexOf(layerOf(face)));
    const isBeside = other === join || sides.toSorted().join() === '0,1';
    if (!isBeside || other.continuity !== 'tangent') return [];
    return { other, isFlipped: sides[0] === 1, steps: stepsOf(solid.bodies, other) };
  });
  const sums = [0, 1].map((side) =>
    sideBySide
      .flatMap(({ steps, isFlipped }) => steps.map((step) => step[isFlipped ? 1 - side : side]))
      .reduce((sum, step) => sum + step),
  );
  for (const { other, isFlipped, steps } of sideBySide) {
    const ratio = ratioOf(isFlipped ? sums.toReversed() : sums);
    imposed.set(other, { ratios: steps.map(() => ratio), isUniform: true });
  }
}

/** The joins of a solid as linear constraints on its control points. */
class JoinSystem {
  private readonly solid: Solid;
  private readonly numbering: PointNumbering;
  private readonly held: Set<number>;
  private readonly positionConstraints: LinearConstraint[];
  /** The points once the faces agree. */
  private readonly closed: Float64Array;

  constructor(solid: Solid, held: ControlPoint[]) {
    this.solid = solid;
    const numbering = (this.numbering = new PointNumbering(solid.bodies));
    this.held = this.indicesOf(held);
    this.positionConstraints = solid.joins
      .flatMap((join) => pairsOf(solid.bodies, join))
      .map(({ onFace }) => numbering.constraint(onFace, [1, -1]));
    this.closed = this.firstSolution(numbering.points(), this.positionConstraints, [
      (point) => !this.held.has(point),
    ]);
  }

  solve(imposed: Map<Join, StepRatios>): Body[] {
    const { numbering, held } = this;
    const pairs = [...imposed].flatMap(([join, { ratios }]) =>
      pairsOf(this.solid.bodies, join).map((pair, at) => ({ ...pair, ratio: ratios[at] })),
    );
    const tangentConstraints = pairs.map(({ onFace, behind, ratio }) => {
      const [first, second] = [ratio / (1 + ratio), 1 / (1 + ratio)];
      return numbering.constraint([...behind, ...onFace], [first, second, -first, -second]);
    });
    const onFaces = this.indicesOf(pairs.flatMap(({ onFace }) => onFace));
    const behind = this.indicesOf(pairs.flatMap((pair) => pair.behind));
    // A body's inside follows from its faces, so the tangents inside a joined face can be set only
    // by that face's own inner points. They are hidden, and the outer shape does not feel them.
    const hidden = this.indicesOf(pairs.flatMap(({ onFace, isInner }) => (isInner ? onFace : [])));
    const constraints = [...this.positionConstraints, ...tangentConstraints];
    const points = this.firstSolution(this.closed, constraints, [
      (point) =>
        hidden.has(point) || (behind.has(point) && !onFaces.has(point) && !held.has(point)),
      (point) => hidden.has(point) || !held.has(point),
    ]);
    return numbering.bodiesOn(points);
  }

  /** By the first choice of free points that has a solution. With all of them free there is one. */
  private firstSolution(
    points: Float64Array,
    constraints: LinearConstraint[],
    choices: ((point: number) => boolean)[],
  ): Float64Array {
    const ofJoins = toleranceOf(this.solid.bodies.map(({ volume }) => volume));
    const farthest = points.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
    const tolerance = SOLVER_TOLERANCE * ofJoins + 100 * Number.EPSILON * farthest;
    for (const isFree of [...choices, () => true]) {
      const solution = leastChange(points, constraints, isFree, tolerance);
      if (solution) return solution;
    }
    throw new InputError('The joins cannot all be kept in that shape. Remove one of them first.');
  }

  private indicesOf(points: ControlPoint[]): Set<number> {
    return new Set(points.map((point) => this.numbering.indexOf(point)));
  }
}
