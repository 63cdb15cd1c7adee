import { Basis } from '../dmffd/basis.ts';
import type { CoonsBody } from '../dmffd/coons.ts';
import { SplineVolume } from '../dmffd/spline-volume.ts';
import type { UnitName } from '../femesh/units.ts';
import { boxAround, diagonalOf } from '../geometry/box.ts';
import type { Vec3 } from '../geometry/vector.ts';

/** The union of some Coons bodies. */
export interface Solid {
  name: string;
  unit: UnitName;
  bodies: Body[];
  joins: Join[];
}

export interface Body {
  name: string;
  kind: CoonsBody;
  volume: SplineVolume;
  /** For u, v and w: the spacing at the end 1 over that at the end 0. */
  grading: Vec3;
}

export interface BodyFace {
  /** Its index among the solid's bodies. */
  body: number;
  axis: number;
  end: number;
}

/** How an axis of one face lies in the other body. */
export interface AxisMapping {
  from: number;
  to: number;
  reversed: boolean;
}

export interface Join {
  from: BodyFace;
  to: BodyFace;
  continuity: 'position' | 'tangent';
  /** One for each of the two axes along the face. */
  axisMappings: AxisMapping[];
}

export const AXES = [0, 1, 2];
export const AXIS_NAMES = ['u', 'v', 'w'];

/** The range of a grading is from the inverse of this up to it. */
export const MAX_GRADING = 1000;

/** Boundaries meet if they are within this fraction of a body's size. */
const RELATIVE_TOLERANCE = 1e-5;

export const toleranceOf = (volumes: SplineVolume[]): number =>
  RELATIVE_TOLERANCE * Math.max(...volumes.map(({ points }) => diagonalOf(boxAround(points))));

export const perAxis = <T>(make: (axis: number) => T): [T, T, T] => [make(0), make(1), make(2)];

/** A solid that has passed between threads, which keeps its data but not its classes. */
export function revived(solid: Solid): Solid {
  const bodies = solid.bodies.map(({ volume: { bases, points }, ...body }) => {
    const basisOf = (axis: number): Basis => new Basis(bases[axis].degree, bases[axis].knots);
    return { ...body, volume: new SplineVolume(perAxis(basisOf), points) };
  });
  return { ...solid, bodies };
}
