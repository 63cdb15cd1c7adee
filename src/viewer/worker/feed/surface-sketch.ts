// A fit as lines and dots, for the main thread to draw.
import { boxAround, diagonalOf } from '../../../geometry/box.ts';
import {
  along,
  axesAlong,
  cross,
  dot,
  pointAt,
  scale,
  type Vec3,
} from '../../../geometry/vector.ts';
import { subdivide } from '../../../dmffd/breaks.ts';
import { curvePoint } from '../../../surface/cad/topology.ts';
import { isoLinesOf } from '../../../surface/faces/iso-lines.ts';
import { edgesOf, type TrimmedFace } from '../../../surface/faces/sew.ts';
import type { Fit } from '../../../surface/fit-mesh.ts';
import type { FittedWall } from '../../../surface/fitted.ts';
import type { Contour, SectionSource } from '../../../surface/section-source.ts';
import type { SplineSurface } from '../../../surface/spline-surface.ts';

/** Lines are pairs of points. */
export interface SurfaceSketch {
  /** The sections of a skin, or the edges of trimmed faces. */
  contours: Float64Array;
  net: Float64Array;
  isoLines: Float64Array;
  /** Some of the shape's points, each with its distance from the surface. */
  points: Float64Array;
  distances: Float64Array;
}

const ISO_LINES = 24;
const STEPS_PER_CONTROL_POINT = 4;
const MAX_DOTS = 50_000;
/** Of the shape's diagonal. */
const FRAME_MARGIN = 0.02;

export function sketchOf(fit: Fit): SurfaceSketch {
  const { points, distances } = fit;
  const shown = worstOfEachRun(distances);
  return {
    ...(fit.method === 'faces' ? linesOfFaces(fit.faces, fit.area) : linesOfWalls(fit.walls)),
    points: Float64Array.from(shown.flatMap((index) => pointAt(points, index))),
    distances: Float64Array.from(shown, (index) => distances[index]),
  };
}

type Lines = Pick<SurfaceSketch, 'contours' | 'net' | 'isoLines'>;

const linesOfWalls = (walls: FittedWall[]): Lines => ({
  contours: pairsOf(walls.flatMap((wall) => wall.contours.map(contourLine))),
  net: pairsOf(walls.flatMap((wall) => netLines(wall.surface))),
  isoLines: pairsOf(walls.flatMap((wall) => isoLines(wall.surface))),
});

/** A face's net reaches far past its edges, and would hide the others, so it is left out. */
const linesOfFaces = (faces: TrimmedFace[], area: number): Lines => ({
  contours: pairsOf(
    edgesOf(faces).map((edge) =>
      subdivide(edge.basis.breaks(), STEPS_PER_CONTROL_POINT).map((t) => curvePoint(edge, t)),
    ),
  ),
  net: new Float64Array(0),
  isoLines: pairsOf(faces.flatMap((face) => isoLinesOf(face, Math.sqrt(area) / ISO_LINES))),
});

/** A rectangle round the shape in the plane of each station. */
export function planeFrames({ axis, points }: SectionSource, stations: number[]): Float64Array {
  const margin = FRAME_MARGIN * diagonalOf(boxAround(points));
  const [across] = axesAlong(axis).filter((each) => Math.abs(dot(each, axis)) < 0.5);
  const up = cross(axis, across);
  const [[left, right], [bottom, top]] = [across, up].map(([x, y, z]) => {
    let [low, high] = [Infinity, -Infinity];
    for (let at = 0; at < points.length; at += 3) {
      const reach = x * points[at] + y * points[at + 1] + z * points[at + 2];
      low = Math.min(low, reach);
      high = Math.max(high, reach);
    }
    return [low - margin, high + margin];
  });
  const corners = [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
    [left, bottom],
  ];
  return pairsOf(
    stations.map((station) =>
      corners.map(([a, b]) => along(along(scale(axis, station), across, a), up, b)),
    ),
  );
}

/** Thins a scan out to what can be drawn, without hiding its largest distances. */
function worstOfEachRun(distances: Float64Array): number[] {
  const run = Math.ceil(distances.length / MAX_DOTS);
  const worst: number[] = [];
  for (let start = 0; start < distances.length; start += run) {
    let found = -1;
    for (let at = start; at < Math.min(start + run, distances.length); at++) {
      if (distances[at] >= (found < 0 ? 0 : distances[found])) found = at;
    }
    if (found >= 0) worst.push(found);
  }
  return worst;
}

const series = <T>(length: number, item: (k: number) => T): T[] =>
  Array.from({ length }, (_, k) => item(k));

function contourLine({ points, closed }: Contour): Vec3[] {
  const count = points.length / 3;
  return series(closed ? count + 1 : count, (k) => pointAt(points, k % count));
}

function netLines({ u, v, points }: SplineSurface): Vec3[][] {
  const at = (i: number, j: number): Vec3 => pointAt(points, j * u.count + i);
  return [
    ...series(v.count, (j) => series(u.count, (i) => at(i, j))),
    ...series(u.count, (i) => series(v.count, (j) => at(i, j))),
  ];
}

function isoLines(surface: SplineSurface): Vec3[][] {
  const family = (count: number, at: (line: number, step: number) => Vec3): Vec3[][] => {
    const steps = STEPS_PER_CONTROL_POINT * count;
    return series(ISO_LINES + 1, (line) =>
      series(steps + 1, (step) => at(line / ISO_LINES, step / steps)),
    );
  };
  return [
    ...family(surface.u.count, (v, u) => surface.at(u, v)),
    ...family(surface.v.count, (u, v) => surface.at(u, v)),
  ];
}

const pairsOf = (lines: Vec3[][]): Float64Array =>
  Float64Array.from(lines.flatMap((line) => line.slice(1).flatMap((to, k) => [...line[k], ...to])));
