import { TypedList } from '../../geometry/typed-list.ts';
import type { Vec3 } from '../../geometry/vector.ts';
import { rgbOf } from './colours.ts';

export interface Pen {
  /** `#rrggbb` */
  colour: string;
  /** In CSS pixels. */
  width: number;
  opacity?: number;
}

/** Numbers for one stroke: each end's x, y, z and width, then red, green, blue and opacity. */
export const STROKE_NUMBERS = 12;

/** Numbers for one fill: each corner's x, y, z and a spare, then red, green, blue and opacity. */
export const FILL_NUMBERS = 20;

/** Lines, dots, arrows and fills in the deck's coordinates, to be drawn with the model. */
export class Strokes {
  /** They show through whatever stands before them. */
  readonly onTop: boolean;
  /** They are drawn before all other overlays. */
  readonly first: boolean;
  readonly numbers = new TypedList<Float64Array>(Float64Array);
  /** They lie beneath the lines. */
  readonly fills = new TypedList<Float64Array>(Float64Array);

  constructor({ onTop = false, first = false } = {}) {
    this.onTop = onTop;
    this.first = first;
  }

  /** A flat quad for each four points. */
  fill(points: ArrayLike<number>, { colour, opacity = 1 }: Omit<Pen, 'width'>): this {
    const rgba = [...rgbOf(colour), opacity];
    for (let from = 0; from < points.length; from += 12) {
      const at = this.fills.extend(FILL_NUMBERS);
      const { items } = this.fills;
      for (let k = 0; k < 12; k++) items[at + k + Math.floor(k / 3)] = points[from + k];
      items.set(rgba, at + 16);
    }
    return this;
  }

  line(from: Vec3, to: Vec3, pen: Pen): this {
    return this.lines([...from, ...to], pen);
  }

  /** A line for each pair of points. */
  lines(points: ArrayLike<number>, pen: Pen): this {
    return this.add(points, 6, 3, pen, pen.width, pen.width);
  }

  /** A line from each point to the next. */
  polyline(points: ArrayLike<number>, pen: Pen): this {
    return this.add(points, 3, 3, pen, pen.width, pen.width);
  }

  dots(points: ArrayLike<number>, pen: Pen): this {
    return this.add(points, 3, 0, pen, pen.width, pen.width);
  }

  /** A triangle as wide as the pen at `base`. */
  arrowhead(base: Vec3, tip: Vec3, pen: Pen): this {
    return this.add([...base, ...tip], 6, 3, pen, -pen.width, 1);
  }

  private add(
    points: ArrayLike<number>,
    stride: number,
    toEnd: number,
    { colour, opacity = 1 }: Pen,
    firstWidth: number,
    lastWidth: number,
  ): this {
    if (points.length === 0) return this;
    const rgba = [...rgbOf(colour), opacity];
    for (let from = 0; from + toEnd < points.length; from += stride) {
      const at = this.numbers.extend(STROKE_NUMBERS);
      const { items } = this.numbers;
      for (let axis = 0; axis < 3; axis++) {
        items[at + axis] = points[from + axis];
        items[at + 4 + axis] = points[from + toEnd + axis];
      }
      items[at + 3] = firstWidth;
      items[at + 7] = lastWidth;
      for (let k = 0; k < 4; k++) items[at + 8 + k] = rgba[k];
    }
    return this;
  }
}
