import type { MeshIndex } from '../../femesh/mesh-index.ts';
import type { Plane } from '../../geometry/plane.ts';
import { segmentToSegment } from '../../geometry/segment.ts';
import {
  along,
  axesAlong,
  distance,
  dot,
  normalize,
  scale,
  subtract,
  type Vec3,
} from '../../geometry/vector.ts';
import { shareNode } from '../broad-phase.ts';
import type { ContactRule } from '../rule/contact-rule.ts';
import type { Trace } from './cut.ts';

/** A trace at its sheet's mid-surface, with the sheet's thickness around it. */
export interface Band extends Trace {
  part: number;
  /** Half the thickness, square to the sheet: toward `across`, and away from it. */
  halves: [number, number];
  /** For each end, whether it is a free edge that the contact gap reaches round. */
  caps: boolean[];
}

/** Two bands that are near each other. */
export interface BandPair {
  a: Band;
  b: Band;
  /** The nearest points of their middle lines. */
  nearest: [Vec3, Vec3];
  /** The sides, as indices into `halves`, with which they face each other. */
  sides: [number, number];
  /** Between the sheets, so an oblique plane does not stretch it. */
  distance: number;
  /** The distance that they must keep. */
  gap: number;
}

/** A sheet that is cut at under 15° would give a band so wide as to hide the joint. It gives a line. */
const MAX_WIDENING = 4;
const LINE = { half: 0, offset: 0, isRound: false };

/** With a rule they have its contact thickness and offsets, and otherwise the shells' own. */
export function bandsOf(mesh: MeshIndex, traces: Trace[], rule?: ContactRule): Band[] {
  const { shells } = mesh.model;
  const meeting = new Map<number, number>();
  for (const { ends } of traces)
    for (const end of ends) meeting.set(end, (meeting.get(end) ?? 0) + 1);
  return traces.map((trace) => {
    const { face, ends, normal, across } = trace;
    const isLine = !(trace.widening <= MAX_WIDENING);
    const { half, offset, isRound } = isLine
      ? LINE
      : (rule?.surfaceOf(face) ?? {
          half: face < shells.count ? shells.thickness[face] / 2 : 0,
          offset: shells.offsets?.[face] ?? 0,
          isRound: false,
        });
    const widening = isLine ? 1 : trace.widening;
    // Spelled out, since a spread of the trace takes three times as long.
    return {
      face,
      ends,
      normal,
      across,
      widening,
      from: along(trace.from, across, offset * widening),
      to: along(trace.to, across, offset * widening),
      part: mesh.faces.parts[face],
      halves: [half, half],
      caps: ends.map((end) => isRound && meeting.get(end) === 1),
    };
  });
}

/** Its four corners: first the side toward `across`. */
export function cornersOfBand(band: Band, halves = band.halves): Vec3[] {
  const { from, to, across, widening } = band;
  const [front, back] = [halves[0] * widening, -halves[1] * widening];
  return [
    along(from, across, front),
    along(to, across, front),
    along(to, across, back),
    along(from, across, back),
  ];
}

/** Of a half circle. */
const CAP_STEPS = 12;

/** Its corners, and between them the points of its caps. */
export function outlineOf(band: Band, halves = band.halves): Vec3[] {
  const [a, b, c, d] = cornersOfBand(band, halves);
  const capOf = (end: number, from: Vec3, to: Vec3): Vec3[] => {
    if (!band.caps[end]) return [];
    const outward = scale(normalize(subtract(band.to, band.from)), end === 0 ? -1 : 1);
    return Array.from({ length: CAP_STEPS - 1 }, (_, k) => {
      const angle = (Math.PI * (k + 1)) / CAP_STEPS;
      const onEnd = along(from, subtract(to, from), (1 - Math.cos(angle)) / 2);
      return along(onEnd, outward, (Math.sin(angle) * (halves[0] + halves[1])) / 2);
    });
  };
  return [a, b, ...capOf(1, b, c), c, d, ...capOf(0, d, a)];
}

/** The pairs that may overlap, of two parts or of one in `foldedParts`. */
export function nearPairs(
  mesh: MeshIndex,
  bands: Band[],
  plane: Plane,
  foldedParts: ReadonlySet<number>,
): BandPair[] {
  // A sweep along an oblique line, since whole walls of a car stand square to the axes.
  const [u, v] = axesAlong(plane.normal);
  const axes = [along(scale(u, 0.8), v, 0.6), along(scale(u, -0.6), v, 0.8)];
  const boxes = bands.map((band) => {
    const reach = Math.max(...band.halves) * band.widening;
    const [p, q, r, s] = axes.flatMap((axis) => [dot(band.from, axis), dot(band.to, axis)]);
    const [left, right] = [Math.min(p, q) - reach, Math.max(p, q) + reach];
    return { band, left, right, low: Math.min(r, s) - reach, high: Math.max(r, s) + reach };
  });
  boxes.sort((p, q) => p.left - q.left);
  const pairs: BandPair[] = [];
  boxes.forEach(({ band: a, right, low, high }, k) => {
    for (let next = k + 1; next < boxes.length && boxes[next].left <= right; next++) {
      const { band: b } = boxes[next];
      if (boxes[next].low > high || boxes[next].high < low) continue;
      if (a.part !== b.part) pairs.push(pairOf(a, b));
      else if (foldedParts.has(a.part) && !shareNode(mesh, a.face, b.face)) {
        const pair = pairOf(a, b);
        if (isFaceToFace(pair)) pairs.push(pair);
      }
    }
  });
  return pairs;
}

/**
 * A contact's gap belongs to a pair, and floors, caps and several contacts keep it from being the
 * sum of two halves. So where sheets face each other, their sides shrink until they add up to it.
 */
export function fitToGaps(pairs: BandPair[], rule: ContactRule): void {
  const tested = pairs.filter((pair) => rule.matchFaces(pair.a.face, pair.b.face) > 0);
  const shrunk = tested.flatMap((pair) => {
    const sum = pair.gap;
    pair.gap = rule.gap(pair.a.face, pair.b.face);
    if (pair.gap >= sum) return [];
    return [pair.a, pair.b].map(({ halves }, k) => {
      const side = pair.sides[k];
      return { halves, side, half: (halves[side] * pair.gap) / sum };
    });
  });
  for (const { halves, side, half } of shrunk) halves[side] = Math.min(halves[side], half);
}

const ends = new Float64Array(12);
const fractions = new Float64Array(2);

function pairOf(a: Band, b: Band): BandPair {
  [a.from, a.to, b.from, b.to].forEach((point, k) => ends.set(point, 3 * k));
  const inPlane = Math.sqrt(segmentToSegment(ends, 0, 1, 2, 3, fractions));
  const [p, q] = [a, b].map(({ from, to }, k) => along(from, subtract(to, from), fractions[k]));
  const span = subtract(q, p);
  const sides: BandPair['sides'] = [+(dot(span, a.across) < 0), +(dot(span, b.across) > 0)];
  const gap = a.halves[sides[0]] + b.halves[sides[1]];
  return {
    a,
    b,
    nearest: [p, q],
    sides,
    distance: inPlane / Math.min(a.widening, b.widening),
    gap,
  };
}

/** Within 45° of a normal. Two places along one sheet are near each other too, but edge to edge. */
function isFaceToFace({ a, b, nearest: [p, q] }: BandPair): boolean {
  const least = Math.SQRT1_2 * distance(p, q);
  return [a, b].every(({ across }) => Math.abs(dot(subtract(q, p), across)) >= least);
}
