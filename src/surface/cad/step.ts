import type { Basis } from '../../dmffd/basis.ts';
import type { UnitName } from '../../femesh/units.ts';
import { axesAlong, type Vec3 } from '../../geometry/vector.ts';
import { SplineSurface } from '../spline-surface.ts';
import { lengthSpelling, real } from './real.ts';
import { isClosed } from './shells.ts';
import { StepFile, list, quoted } from './step-file.ts';
import {
  rowsOf,
  boundedFaceOf,
  type Edge,
  type BrepFace,
  type Loop,
  type Plane,
  type CadShape,
  type BrepSolid,
  type Trace,
} from './topology.ts';

const UNSPECIFIED = '.UNSPECIFIED.';

const logical = (value: boolean): string => (value ? '.T.' : '.F.');

/** The shape as a STEP file (AP214). */
export function stepText(shape: CadShape, name: string, unit: UnitName): string {
  const file = new StepFile();
  const writer = new ShapeWriter(file, unit);
  const origin = writer.placement({ origin: [0, 0, 0], normal: [0, 0, 1] }, [1, 0, 0]);
  if ('solids' in shape) {
    const solids = shape.solids.map((solid) => writer.solid(solid, name));
    return file.text(
      'ADVANCED_BREP_SHAPE_REPRESENTATION',
      [origin, ...solids],
      name,
      unit,
      shape.accuracy,
    );
  }
  const shells =
    'shells' in shape ? shape.shells : shape.sheets.map((sheet) => [boundedFaceOf(sheet).face]);
  const sheets = shells.map((shell) => writer.sheet(shell, name));
  return file.text(
    'MANIFOLD_SURFACE_SHAPE_REPRESENTATION',
    [origin, ...sheets],
    name,
    unit,
    shape.accuracy,
  );
}

/** Each method adds an entity with all that it needs, and gives its reference. */
class ShapeWriter {
  private readonly file: StepFile;
  private readonly shared = new Map<object, string>();
  private readonly length: (length: number) => string;
  private parameterSpace: string | undefined;

  constructor(file: StepFile, unit: UnitName) {
    this.length = lengthSpelling(unit);
    this.file = file;
  }

  solid({ shell, cavities }: BrepSolid, name: string): string {
    const outer = this.shell('CLOSED_SHELL', shell);
    if (cavities.length === 0) return this.file.add('MANIFOLD_SOLID_BREP', quoted(name), outer);
    const voids = cavities.map((faces) =>
      this.file.unnamed('ORIENTED_CLOSED_SHELL', '*', this.shell('CLOSED_SHELL', faces), '.F.'),
    );
    return this.file.add('BREP_WITH_VOIDS', quoted(name), outer, list(voids));
  }

  sheet(faces: BrepFace[], name: string): string {
    const shell = this.shell(isClosed(faces) ? 'CLOSED_SHELL' : 'OPEN_SHELL', faces);
    return this.file.add('SHELL_BASED_SURFACE_MODEL', quoted(name), list([shell]));
  }

  placement({ origin, normal }: Plane, across: Vec3): string {
    const directions = [normal, across].map((direction) =>
      this.file.unnamed('DIRECTION', list(direction.map(real))),
    );
    return this.file.unnamed('AXIS2_PLACEMENT_3D', this.point(origin), ...directions);
  }

  private shell(type: string, faces: BrepFace[]): string {
    return this.file.unnamed(type, list(faces.map((face) => this.face(face))));
  }

  private face({ surface, loops }: BrepFace): string {
    const bounds = loops.map((loop, index) =>
      this.file.unnamed(index === 0 ? 'FACE_OUTER_BOUND' : 'FACE_BOUND', this.loop(loop), '.T.'),
    );
    const geometry = surface instanceof SplineSurface ? this.surface(surface) : this.plane(surface);
    return this.file.unnamed('ADVANCED_FACE', list(bounds), geometry, '.T.');
  }

  private plane(plane: Plane): string {
    return this.file.unnamed('PLANE', this.placement(plane, axesAlong(plane.normal)[0]));
  }

  private surface(surface: SplineSurface): string {
    return this.once(surface, () => this.spline(surface));
  }

  private spline(surface: SplineSurface): string {
    const rows = rowsOf(surface);
    const columns = rows[0].map((_, i) => list(rows.map((row) => this.point(row[i]))));
    const [u, v] = [knotsOf(surface.u), knotsOf(surface.v)];
    return this.file.unnamed(
      'B_SPLINE_SURFACE_WITH_KNOTS',
      ...[surface.u.degree, surface.v.degree, list(columns), UNSPECIFIED],
      ...[surface.closed, false, false].map(logical),
      ...[u.multiplicities, v.multiplicities, u.values, v.values, UNSPECIFIED],
    );
  }

  private loop(loop: Loop): string {
    const uses = loop.map(({ edge, forward }) =>
      this.file.unnamed('ORIENTED_EDGE', '*', '*', this.edge(edge), logical(forward)),
    );
    return this.file.unnamed('EDGE_LOOP', list(uses));
  }

  private edge(edge: Edge): string {
    return this.once(edge, () => {
      const ends = [this.vertex(edge.from), this.vertex(edge.to)];
      return this.file.unnamed('EDGE_CURVE', ...ends, this.edgeGeometry(edge), '.T.');
    });
  }

  private edgeGeometry(edge: Edge): string {
    const points = edge.points.map((point) => this.point(point));
    const curve = this.curve(edge.basis, points, edge.from === edge.to);
    if (!edge.traces) return curve;
    // STEP has room for two. At a branch, the reader projects the edge onto the other faces.
    const traces = edge.traces.slice(0, 2).map((trace) => this.trace(trace));
    return this.file.unnamed('SURFACE_CURVE', curve, list(traces), '.CURVE_3D.');
  }

  private trace({ surface, basis, points }: Trace): string {
    const { file } = this;
    this.parameterSpace ??= file.complex(
      'GEOMETRIC_REPRESENTATION_CONTEXT(2)',
      'PARAMETRIC_REPRESENTATION_CONTEXT()',
      "REPRESENTATION_CONTEXT('','2D')",
    );
    const net = points.map(([u, v]) => file.unnamed('CARTESIAN_POINT', list([real(u), real(v)])));
    const curves = list([this.curve(basis, net, false)]);
    const definition = file.unnamed('DEFINITIONAL_REPRESENTATION', curves, this.parameterSpace);
    return file.unnamed('PCURVE', this.surface(surface), definition);
  }

  private curve(basis: Basis, points: string[], closed: boolean): string {
    const { multiplicities, values } = knotsOf(basis);
    return this.file.unnamed(
      'B_SPLINE_CURVE_WITH_KNOTS',
      ...[basis.degree, list(points), UNSPECIFIED],
      ...[closed, false].map(logical),
      ...[multiplicities, values, UNSPECIFIED],
    );
  }

  private vertex(point: Vec3): string {
    return this.once(point, () => this.file.unnamed('VERTEX_POINT', this.point(point)));
  }

  private point(point: Vec3): string {
    return this.file.unnamed('CARTESIAN_POINT', list(point.map(this.length)));
  }

  private once(item: object, write: () => string): string {
    const reference = this.shared.get(item) ?? write();
    this.shared.set(item, reference);
    return reference;
  }
}

/** The distinct knots, and their multiplicities. */
function knotsOf(basis: Basis): { values: string; multiplicities: string } {
  const { knots } = basis;
  const values = basis.breaks();
  const multiplicities = values.map((knot) => knots.lastIndexOf(knot) - knots.indexOf(knot) + 1);
  return { values: list(values.map(real)), multiplicities: list(multiplicities) };
}
