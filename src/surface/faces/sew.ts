// Trims patches to their regions, and joins them by shared edges and vertices.
import { spanOf } from '../../dmffd/breaks.ts';
import {
  add,
  along,
  distance,
  pointAt,
  scale,
  subtract,
  type Vec3,
} from '../../geometry/vector.ts';
import { curvePoint, type Edge, type Loop, type Trace } from '../cad/topology.ts';
import { PointInversion } from '../fit/point-inversion.ts';
import type { Patch } from '../patch/fit-patch.ts';
import { arcLengthsOf } from '../polyline.ts';
import type { Sheet } from '../sheet/sheet.ts';
import type { SplineSurface } from '../spline-surface.ts';
import { borderLoopsOf, type Border } from './borders.ts';
import { fitCurve } from './fit-curve.ts';

/** The mesh's own line along an edge, by chord length from 0 to 1. */
export interface MeshLine {
  /** Of its nodes, and where it crosses a knot line of a face. Between them, all is smooth. */
  parameters: number[];
  at: (t: number) => Vec3;
}

export interface SewnEdge extends Edge {
  traces: Trace[];
  line: MeshLine;
}

export interface TrimmedFace {
  surface: SplineSurface;
  /** The outer loop, then the holes. */
  loops: Loop<SewnEdge>[];
}

/**
 * As fractions of the tolerance: how far a face's border may lie from the mesh's line, where it is
 * free and where faces meet; how far a trace may stray within its surface; and how far an edge may
 * lie from the middle between its faces.
 */
const ALLOWANCES = { free: 0.93, shared: 0.48, trace: 0.3, edge: 0.1 };

export const edgesOf = (faces: TrimmedFace[]): SewnEdge[] => [
  ...new Set(faces.flatMap(({ loops }) => loops.flat().map(({ edge }) => edge))),
];

export function imageOf(trace: Trace, t: number): Vec3 {
  const [u, v] = curvePoint(trace, t);
  return trace.surface.at(u, v);
}

/** One face for each patch. */
export function* sew(
  sheet: Sheet,
  patches: Patch[],
  tolerance: number,
  degree: number,
): Generator<void, TrimmedFace[]> {
  const regions = patches.map(({ chart }) => chart.region);
  const loops = borderLoopsOf(sheet, regions);
  const traced = new Map<Border, Pick<SewnEdge, 'line' | 'traces'>>();
  const images = new Map<number, Vec3[]>();
  for (const border of new Set(loops.flat(2).map((use) => use.border))) {
    yield;
    const { nodes, sides } = border;
    const points = nodes.map((node) => pointAt(sheet.points, node));
    const lengths = arcLengthsOf(points);
    const parameters = lengths.map((each) => each / lengths[lengths.length - 1]);
    const inCharts = sides.map(({ face, corners }) => {
      const [us, vs] = patches[face].chart.uv;
      return corners.map((at): Vec3 => [us[at], vs[at], 0]);
    });
    const crossings = sides.flatMap(({ face }, side) =>
      knotCrossings(patches[face], parameters, inCharts[side]),
    );
    const line = {
      parameters: [...parameters, ...crossings].sort((a, b) => a - b),
      at: polyline(parameters, points),
    };
    const limit = tolerance * (sides.length > 1 ? ALLOWANCES.shared : ALLOWANCES.free);
    const slack = tolerance * ALLOWANCES.trace;
    const traces = sides.map(({ face }, side) =>
      traceOf(
        patches[face].surface,
        polyline(parameters, inCharts[side]),
        line,
        { limit, slack },
        degree,
      ),
    );
    traced.set(border, { line, traces });
    endsOf(border).forEach((node, end) =>
      images.set(node, [...(images.get(node) ?? []), ...traces.map((each) => imageOf(each, end))]),
    );
  }
  const vertices = new Map([...images].map(([node, points]) => [node, meanOf(points)]));
  const edges = new Map<Border, SewnEdge>();
  for (const [border, { line, traces }] of traced) {
    yield;
    const [from, to] = endsOf(border).map((node, end) => vertices.get(node) ?? line.at(end));
    const at = middleOf(traces, from, to);
    const accepts = (t: number, point: Vec3): boolean =>
      distance(point, at(t)) <= ALLOWANCES.edge * tolerance;
    const curve = fitCurve({ at, corners: line.parameters, accepts }, degree);
    edges.set(border, { ...curve, from, to, line, traces });
  }
  return patches.map(({ surface }, face) => ({
    surface,
    loops: loops[face].map((loop) =>
      loop.flatMap(({ border, forward }) => {
        const edge = edges.get(border);
        return edge ? { edge, forward } : [];
      }),
    ),
  }));
}

const endsOf = ({ nodes }: Border): number[] => [nodes[0], nodes[nodes.length - 1]];

const meanOf = (points: Vec3[]): Vec3 => scale(points.reduce(add), 1 / points.length);

function polyline(parameters: number[], points: Vec3[]): (t: number) => Vec3 {
  return (t) => {
    const k = spanOf(parameters, t);
    const weight = (t - parameters[k]) / (parameters[k + 1] - parameters[k]);
    return along(scale(points[k], 1 - weight), points[k + 1], weight);
  };
}

function knotCrossings({ breaks }: Patch, parameters: number[], inChart: Vec3[]): number[] {
  return inChart.slice(1).flatMap((to, k) =>
    breaks.flatMap((knots, axis) =>
      knots
        .map((knot) => (knot - inChart[k][axis]) / (to[axis] - inChart[k][axis]))
        .filter((fraction) => fraction > 0 && fraction < 1)
        .map((fraction) => parameters[k] + fraction * (parameters[k + 1] - parameters[k])),
    ),
  );
}

/** The rounds of a fit ask for the same parameters again. */
function cached(at: (t: number) => Vec3): (t: number) => Vec3 {
  const known = new Map<number, Vec3>();
  return (t) => {
    const point = known.get(t) ?? at(t);
    known.set(t, point);
    return point;
  };
}

/** The mesh's line, projected onto a patch. */
function traceOf(
  surface: SplineSurface,
  inChart: (t: number) => Vec3,
  line: MeshLine,
  { limit, slack }: { limit: number; slack: number },
  degree: number,
): Trace {
  // Both edges at a vertex must end at the very same parameters, so the precision is fixed.
  const inversion = new PointInversion(surface, 0);
  const at = cached((t) => {
    const [u, v] = inChart(t);
    inversion.distanceFrom(u, v, ...line.at(t));
    return [inversion.u, inversion.v, 0];
  });
  const accepts = (t: number, [u, v]: Vec3): boolean => {
    const offset = ([atU, atV]: Vec3): number => distance(surface.at(atU, atV), line.at(t));
    const own = offset([u, v, 0]);
    if (own <= slack) return true;
    // No curve comes nearer than the surface does.
    const least = offset(at(t));
    return own <= Math.max(Math.min(Math.hypot(least, slack), limit), 1.02 * least);
  };
  return { surface, ...fitCurve({ at, corners: line.parameters, accepts }, degree) };
}

/** The line midway between the faces, shifted to end at the vertices. */
function middleOf(traces: Trace[], from: Vec3, to: Vec3): (t: number) => Vec3 {
  const middle = (t: number): Vec3 => meanOf(traces.map((trace) => imageOf(trace, t)));
  const [first, last] = [subtract(from, middle(0)), subtract(to, middle(1))];
  return cached((t) => {
    if (t === 0 || t === 1) return t ? to : from;
    return along(along(middle(t), first, (1 - t) ** 3), last, t ** 3);
  });
}
