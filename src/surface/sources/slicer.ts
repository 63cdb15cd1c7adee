import { along, pointAt, subtract, type Vec3 } from '../../geometry/vector.ts';
import type { Contour } from '../section-source.ts';
import type { FacePatch } from '../sheet/triangles.ts';
import { contourThrough, ChainBuilder } from './chains.ts';
import { limitsOf, stationsOf } from './stations.ts';

/** Cuts a patch with planes normal to one axis. */
export class Slicer {
  /** Of each point. */
  readonly stations: Float64Array;
  readonly limits: [number, number];
  /** The first and last station of each face, so that a cut skips most faces quickly. */
  readonly lows: Float64Array;
  readonly highs: Float64Array;
  private readonly patch: FacePatch;

  constructor(patch: FacePatch, axis: Vec3) {
    const { corners } = patch;
    this.patch = patch;
    this.stations = stationsOf(patch.points, axis);
    this.limits = limitsOf(this.stations);
    this.lows = new Float64Array(corners.length / 4).fill(Infinity);
    this.highs = new Float64Array(corners.length / 4).fill(-Infinity);
    for (let at = 0; at < corners.length; at++) {
      this.lows[at >> 2] = Math.min(this.lows[at >> 2], this.stations[corners[at]]);
      this.highs[at >> 2] = Math.max(this.highs[at >> 2], this.stations[corners[at]]);
    }
  }

  /** A point in the plane counts as beyond it, so a triangle has two crossed edges or none. */
  cut(station: number): Contour[] {
    const { stations, lows, highs } = this;
    const { points, corners } = this.patch;
    const count = stations.length;
    const isBefore = (point: number): boolean => stations[point] < station;
    // A crossed edge's key is made of its two points, and each crossed triangle links two.
    const links = new ChainBuilder();
    for (let face = 0; face < lows.length; face++) {
      if (lows[face] >= station || highs[face] < station) continue;
      for (let half = 1; half <= 2; half++) {
        const triangle = [0, half, half + 1].map((corner) => corners[4 * face + corner]);
        const crossed: number[] = [];
        triangle.forEach((a, k) => {
          const b = triangle[(k + 1) % 3];
          if (isBefore(a) === isBefore(b)) return;
          crossed.push(Math.min(a, b) * count + Math.max(a, b));
        });
        if (crossed.length > 0) links.add(crossed[0], crossed[1]);
      }
    }
    const crossing = (edge: number): Vec3 => {
      const [a, b] = [Math.floor(edge / count), edge % count];
      const weight = (station - stations[a]) / (stations[b] - stations[a]);
      return along(pointAt(points, a), subtract(pointAt(points, b), pointAt(points, a)), weight);
    };
    const tolerance = 1e-6 * (this.limits[1] - this.limits[0]);
    return links
      .takeChains()
      .flatMap(({ keys, closed }) => contourThrough(keys.map(crossing), closed, tolerance));
  }
}
