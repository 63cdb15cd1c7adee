/** A point or direction. These helpers allocate, so inner loops use plain numbers instead. */
export type Vec3 = [x: number, y: number, z: number];

export const add = (a: Vec3, b: Vec3): Vec3 => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
export const subtract = (a: Vec3, b: Vec3): Vec3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const scale = (a: Vec3, by: number): Vec3 => [a[0] * by, a[1] * by, a[2] * by];
export const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const length = (a: Vec3): number => Math.hypot(a[0], a[1], a[2]);
export const distance = (a: Vec3, b: Vec3): number => length(subtract(a, b));

/** The point `amount` along `direction` from `start`. */
export const along = (start: Vec3, direction: Vec3, amount: number): Vec3 =>
  add(start, scale(direction, amount));

export function cross(a: Vec3, b: Vec3): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** Twice as long as the triangle's area. */
export const triangleNormal = ([a, b, c]: Vec3[]): Vec3 => cross(subtract(b, a), subtract(c, a));

/** The zero vector stays zero. */
export function normalize(a: Vec3): Vec3 {
  const size = length(a);
  return size > 0 ? [a[0] / size, a[1] / size, a[2] / size] : [0, 0, 0];
}

/** The component of `a` perpendicular to the unit vector `normal`. */
export const reject = (a: Vec3, normal: Vec3): Vec3 => along(a, normal, -dot(a, normal));

/** Point number `index` of a flat x, y, z array. */
export function pointAt(points: ArrayLike<number>, index: number): Vec3 {
  return [points[3 * index], points[3 * index + 1], points[3 * index + 2]];
}

/** How far apart a point is in two such lists. */
export function distanceBetween(first: Float64Array, second: Float64Array, index: number): number {
  let squared = 0;
  for (let at = 3 * index; at < 3 * index + 3; at++) squared += (first[at] - second[at]) ** 2;
  return Math.sqrt(squared);
}

/** Three unit vectors at right angles, right-handed. */
export type Axes = [u: Vec3, v: Vec3, w: Vec3];

/**
 * Axes with w along `direction` and u toward `hint`. Without a usable hint, u comes from the
 * global axis least aligned with w; ties go to x, then y.
 */
export function axesAlong(direction: Vec3, hint?: Vec3): Axes {
  const w = normalize(direction);
  let u = reject(normalize(hint ?? w), w);
  if (length(u) < 1e-9) {
    const alignment = w.map(Math.abs);
    const leastAligned: Vec3 = [0, 0, 0];
    leastAligned[alignment.indexOf(Math.min(...alignment))] = 1;
    u = reject(leastAligned, w);
  }
  u = normalize(u);
  return [u, cross(w, u), w];
}
