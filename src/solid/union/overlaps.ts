// Which bodies overlap. Facets only propose points, and the true shapes decide: the facets of two
// bodies that touch on a curved face would cross.
import { curvedEmbedding, type Embedding } from '../../dmffd/embedding.ts';
import { gridOf, type SplineVolume } from '../../dmffd/spline-volume.ts';
import { BoxTree } from '../../geometry/box-tree.ts';
import { boxAround, boxesOverlap, type Box } from '../../geometry/box.ts';
import { castRay } from '../../geometry/tree-search.ts';
import { along, cross, dot, length, pointAt, subtract, type Vec3 } from '../../geometry/vector.ts';
import { AXES, perAxis, toleranceOf, type Solid } from '../solid.ts';

/** The steps of the grid on a face, along each axis. */
const STEPS = { perControlPoint: 4, min: 16, max: 48 };
/** In tolerances of a join. Joined faces may lie one of those inside each other. */
const MIN_DEPTH = 2;
/** Of a grid line's length: the next crossing is looked for this far beyond the last. */
const RAY_ADVANCE = 1e-9;

/** Two bodies, by their indices. */
export type Overlap = [number, number];

/** The pairs of bodies that share some volume. Those that only touch are not among them. */
export function overlapsOf({ bodies }: Solid): Overlap[] {
  const boxes = bodies.map(({ volume }) => boxAround(volume.points));
  const boundaries: Boundary[] = [];
  const boundaryOf = (body: number): Boundary =>
    (boundaries[body] ??= new Boundary(bodies[body].volume));
  const overlaps: Overlap[] = [];
  for (let first = 0; first < bodies.length; first++) {
    for (let second = first + 1; second < bodies.length; second++) {
      if (!boxesOverlap(boxes[first], boxes[second])) continue;
      const [a, b] = [boundaryOf(first), boundaryOf(second)];
      const depth = MIN_DEPTH * toleranceOf([a.volume, b.volume]);
      if (a.reachesInto(b, depth) || b.reachesInto(a, depth)) overlaps.push([first, second]);
    }
  }
  return overlaps;
}

/** A grid on each face of a body. */
class Boundary {
  readonly volume: SplineVolume;
  private readonly box: Box;
  private readonly parameters: Vec3[] = [];
  private readonly positions: Float64Array;
  /** Two grid points each. */
  private readonly lines: [number, number][] = [];
  private readonly tree: BoxTree;
  private readonly embed: Embedding;

  constructor(volume: SplineVolume) {
    this.volume = volume;
    this.box = boxAround(volume.points);
    this.embed = curvedEmbedding(volume);
    const samples = volume.counts.map((count) => {
      const steps = Math.min(Math.max(STEPS.perControlPoint * count, STEPS.min), STEPS.max);
      return Array.from({ length: steps + 1 }, (_, step) => step / steps);
    });
    const quads: number[] = [];
    const grids = AXES.flatMap((across) =>
      [0, 1].map((end) => {
        const [rows, columns] = samples.toSpliced(across, 1).map(({ length }) => length);
        this.connect(this.parameters.length, rows, columns, quads);
        const onFace = samples.with(across, [end]);
        this.parameters.push(...gridOf(onFace));
        return [...volume.onGrid(onFace)];
      }),
    );
    const positions = (this.positions = Float64Array.from(grids.flat()));
    this.tree = new BoxTree({ positions, corners: Int32Array.from(quads), cornersEach: 4 });
  }

  /**
   * Where two bodies overlap, the boundary of one runs inside the other, or they are the same. A
   * thin body may pass between the grid's points, so its lines are followed too.
   */
  reachesInto(other: Boundary, depth: number): boolean {
    const { volume, parameters, positions } = this;
    const isInside = (point: Vec3): boolean => other.depthOf(point) > depth;
    return (
      isInside(volume.at([0.5, 0.5, 0.5])) ||
      parameters.some((_, point) => isInside(pointAt(positions, point))) ||
      this.lines.some(([from, to]) =>
        other
          .betweenCrossings(pointAt(positions, from), pointAt(positions, to))
          .map((t) => along(parameters[from], subtract(parameters[to], parameters[from]), t))
          .some((uvw) => isInside(volume.at(uvw))),
      )
    );
  }

  private connect(first: number, rows: number, columns: number, quads: number[]): void {
    for (let row = 0, at = first; row < rows; row++) {
      for (let column = 0; column < columns; column++, at++) {
        const [hasBelow, hasBeside] = [row + 1 < rows, column + 1 < columns];
        if (hasBelow) this.lines.push([at, at + columns]);
        if (hasBeside) this.lines.push([at, at + 1]);
        if (hasBelow && hasBeside) quads.push(at, at + 1, at + columns + 1, at + columns);
      }
    }
  }

  /** The middle of each piece into which this boundary cuts a line, from 0 to 1. None if it is whole. */
  private betweenCrossings(origin: Vec3, end: Vec3): number[] {
    const ray = { origin, direction: subtract(end, origin), near: 0, far: 1 };
    const middles: number[] = [];
    for (let hit; (hit = castRay(this.tree, ray)); ray.near = hit.distance + RAY_ADVANCE) {
      middles.push((ray.near + hit.distance) / 2);
    }
    return middles.length > 0 ? [...middles, Math.min((ray.near + 1) / 2, 1)] : [];
  }

  /** How far a point lies inside the nearest face, to first order; 0 outside. */
  private depthOf(point: Vec3): number {
    const uvw: Vec3 = [0, 0, 0];
    if (!boxesOverlap(this.box, { min: point, max: point })) return 0;
    if (!this.embed(Float64Array.from(point), 0, uvw)) return 0;
    const derivatives = perAxis((axis) => {
      const derivative: Vec3 = [0, 0, 0];
      this.volume.evaluate(...uvw, derivative, 0, axis);
      return derivative;
    });
    const depths = uvw.map((t, axis) => {
      const normal = cross(derivatives[(axis + 1) % 3], derivatives[(axis + 2) % 3]);
      return (Math.min(t, 1 - t) * Math.abs(dot(normal, derivatives[axis]))) / length(normal);
    });
    return Math.min(...depths);
  }
}
