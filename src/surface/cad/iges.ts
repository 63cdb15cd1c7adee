import { Basis } from '../../dmffd/basis.ts';
import { MILLIMETRES_PER, type UnitName } from '../../femesh/units.ts';
import { along, axesAlong, distance, type Vec3 } from '../../geometry/vector.ts';
import { SplineSurface } from '../spline-surface.ts';
import { IgesFile, type Parameter } from './iges-file.ts';
import { lengthSpelling, real } from './real.ts';
import {
  surfaceOn,
  type Curve,
  type Edge,
  type BrepFace,
  type Loop,
  type Plane,
  type CadShape,
  type BrepSolid,
} from './topology.ts';

/** The entity numbers of IGES 5.3. */
const TYPE = {
  composite: 102,
  curve: 126,
  surface: 128,
  curveOnSurface: 142,
  trimmedSurface: 144,
  solid: 186,
  vertices: 502,
  edges: 504,
  loop: 508,
  face: 510,
  shell: 514,
};

/** The shape as an IGES file. One in decimetres is written in millimetres. */
export function igesText(shape: CadShape, name: string, unit: UnitName): string {
  const file = new IgesFile(name);
  const [written, scale] = unit === 'dm' ? (['mm', MILLIMETRES_PER.dm] as const) : [unit, 1];
  const writer = new ShapeWriter(file, scale, lengthSpelling(written));
  if ('solids' in shape) for (const solid of shape.solids) writer.solid(solid);
  else if ('shells' in shape) for (const face of shape.shells.flat()) writer.trimmed(face);
  else for (const sheet of shape.sheets) writer.sheet(sheet);
  return file.text(written, writer.maxCoordinate, scale * (shape.accuracy ?? 0));
}

class ShapeWriter {
  /** The largest coordinate so far. */
  maxCoordinate = 0;
  private readonly file: IgesFile;
  private readonly scale: number;
  private readonly length: (length: number) => string;

  constructor(file: IgesFile, scale: number, length: (length: number) => string) {
    this.length = length;
    this.file = file;
    this.scale = scale;
  }

  sheet(surface: SplineSurface): void {
    this.file.addRoot(TYPE.surface, this.spline(surface));
  }

  /** A face by itself, with each loop both in its parameters and in space. */
  trimmed(face: BrepFace): void {
    const { file } = this;
    const surface = this.surfaceOf(face);
    const [outer, ...holes] = face.loops.map((loop) => {
      const directed = (curve: Curve, forward: boolean): Curve =>
        forward ? curve : { basis: curve.basis.mirrored(), points: curve.points.toReversed() };
      const traces = loop.flatMap(({ edge, forward }) =>
        tracesOn(face, edge).map((trace) => this.trace(directed(trace, forward))),
      );
      const curves = loop.map(({ edge, forward }) => this.edge(directed(edge, forward)));
      const inParameters = file.addParametric(TYPE.composite, [traces.length, ...traces]);
      const inSpace = file.add(TYPE.composite, 0, [curves.length, ...curves]);
      const [projected, preferParameters] = [1, 1];
      const parameters = [projected, surface, inParameters, inSpace, preferParameters];
      return file.add(TYPE.curveOnSurface, 0, parameters);
    });
    file.addRoot(TYPE.trimmedSurface, [surface, 1, holes.length, outer, ...holes]);
  }

  solid({ shell, cavities }: BrepSolid): void {
    const voids = cavities.flatMap((faces) => [this.shell(faces), 0]);
    this.file.addRoot(TYPE.solid, [this.shell(shell), 1, cavities.length, ...voids]);
  }

  private shell(faces: BrepFace[]): number {
    const { file } = this;
    const edges = [...new Set(faces.flatMap(({ loops }) => loops.flat().map(({ edge }) => edge)))];
    const edgeList = this.edgeList(edges);
    const places = new Map(edges.map((edge, at) => [edge, at + 1]));
    const loopOf = (loop: Loop, face: BrepFace): number => {
      // Each use: it is an edge, its list, its place there, its sense, and its curves in u, v.
      const uses = loop.flatMap(({ edge, forward }) => {
        const traces = tracesOn(face, edge).flatMap((trace) => [0, this.trace(trace)]);
        return [0, edgeList, places.get(edge) ?? 0, Number(forward), traces.length / 2, ...traces];
      });
      return file.add(TYPE.loop, 1, [loop.length, ...uses]);
    };
    const uses = faces.flatMap((face) => {
      const geometry = this.surfaceOf(face);
      const loops = face.loops.map((loop) => loopOf(loop, face));
      return [file.add(TYPE.face, 1, [geometry, loops.length, 1, ...loops]), 1];
    });
    return file.add(TYPE.shell, 1, [faces.length, ...uses]);
  }

  private edgeList(edges: Edge[]): number {
    const { file } = this;
    const vertices = [...new Set(edges.flatMap(({ from, to }) => [from, to]))];
    const list = file.add(TYPE.vertices, 1, [vertices.length, ...this.lengths(vertices.flat())]);
    const entries = edges.flatMap((edge) => [
      this.edge(edge, edge.from === edge.to),
      ...[edge.from, edge.to].flatMap((vertex) => [list, vertices.indexOf(vertex) + 1]),
    ]);
    return file.add(TYPE.edges, 1, [edges.length, ...entries]);
  }

  private surfaceOf({ surface, loops }: BrepFace): number {
    const spline = surface instanceof SplineSurface ? surface : patchUnder(loops[0], surface);
    return this.file.add(TYPE.surface, 0, this.spline(spline));
  }

  private edge({ basis, points }: Curve, closed = false): number {
    return this.file.add(TYPE.curve, 0, curveOf(basis, this.lengths(points.flat()), closed));
  }

  private trace({ basis, points }: Curve): number {
    return this.file.addParametric(TYPE.curve, curveOf(basis, points.flat().map(real), false));
  }

  private spline({ u, v, points, closed }: SplineSurface): Parameter[] {
    const [polynomial, periodic] = [1, 0];
    return [
      ...[u.count - 1, v.count - 1, u.degree, v.degree],
      ...[Number(closed), 0, polynomial, periodic, periodic],
      ...[...u.knots, ...v.knots].map(real),
      ...weights(u.count * v.count),
      ...this.lengths(points),
      ...[0, 1, 0, 1].map(real),
    ];
  }

  private lengths(values: Iterable<number>): string[] {
    return Array.from(values, (value) => {
      this.maxCoordinate = Math.max(this.maxCoordinate, Math.abs(value * this.scale));
      return this.length(value * this.scale);
    });
  }
}

const tracesOn = (face: BrepFace, { traces = [] }: Edge): Curve[] =>
  traces.filter(({ surface }) => surface === face.surface);

function curveOf(basis: Basis, coordinates: string[], closed: boolean): Parameter[] {
  const [planar, polynomial, periodic] = [0, 1, 0];
  return [
    ...[basis.count - 1, basis.degree, planar, Number(closed), polynomial, periodic],
    ...Array.from(basis.knots, real),
    ...weights(basis.count),
    ...coordinates,
    ...[0, 1].map(real),
  ];
}

const weights = (count: number): string[] => new Array<string>(count).fill(real(1));

/** A square of the plane that holds the loop: more readers know splines than IGES's own plane. */
function patchUnder(loop: Loop, { origin, normal }: Plane): SplineSurface {
  const points = loop.flatMap(({ edge }) => edge.points);
  const half = 1.1 * points.reduce((max, point) => Math.max(max, distance(point, origin)), 0);
  const [across, up] = axesAlong(normal);
  const rowAt = (height: number): Vec3[] =>
    [-half, half].map((offset) => along(along(origin, up, height), across, offset));
  return surfaceOn(Basis.bezier(2), Basis.bezier(2), [rowAt(-half), rowAt(half)], false);
}
