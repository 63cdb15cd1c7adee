// Breaks are increasing numbers that divide a line into spans, as a spline's distinct knots do.

/** Uniform steps through each span between `breaks`, and the last break. */
export function subdivide(breaks: number[], steps: number): number[] {
  const points: number[] = [];
  for (let span = 0; span + 1 < breaks.length; span++) {
    for (let k = 0; k < steps; k++)
      points.push(breaks[span] + ((breaks[span + 1] - breaks[span]) * k) / steps);
  }
  points.push(breaks[breaks.length - 1]);
  return points;
}

/** The index of the span of the rising `breaks` that holds the value, or of the nearest span. */
export function spanOf(breaks: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = breaks.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (value >= breaks[middle]) low = middle;
    else high = middle;
  }
  return low;
}

/** Piecewise linear interpolation of (from, to), at a value of `from`. */
export function remap(from: ArrayLike<number>, to: ArrayLike<number>, value: number): number {
  const k = spanOf(from, value);
  return to[k] + ((to[k + 1] - to[k]) * (value - from[k])) / (from[k + 1] - from[k] || 1);
}
