import type { Basis } from '../../dmffd/basis.ts';
import { spanOf, subdivide } from '../../dmffd/breaks.ts';
import { dot, type Vec3 } from '../../geometry/vector.ts';
import type { SplineSurface } from '../spline-surface.ts';
import { PointInversion } from './point-inversion.ts';
import { clamp, PolylineSearch } from './polyline-search.ts';

/** Parameters through every knot span: `steps` in each, and at least `minCount` in all. */
export function parametersOn(basis: Basis, steps: number, minCount: number): number[] {
  const breaks = basis.breaks();
  return subdivide(breaks, Math.max(steps, Math.ceil(minCount / (breaks.length - 1))));
}

/** Projects points onto a surface. A distance is to a point on it, so it is an upper bound. */
export class Projector {
  private readonly surface: SplineSurface;
  private readonly axis: Vec3;
  private readonly inversion: PointInversion;
  /** A table of the surface, in which searches start: a row for each of `vs`, made on demand. */
  private readonly us: number[];
  private readonly vs: number[];
  private readonly stations: number[];
  private readonly rows: (PolylineSearch | undefined)[];

  constructor(surface: SplineSurface, axis: Vec3, tolerance: number) {
    this.surface = surface;
    this.axis = axis;
    this.inversion = new PointInversion(surface, tolerance);
    this.us = parametersOn(surface.u, 1, 96);
    this.vs = parametersOn(surface.v, 1, 64);
    const across = subdivide([0, 1], 8);
    this.stations = this.vs.map(
      (v) => across.reduce((sum, u) => sum + dot(surface.at(u, v), axis), 0) / across.length,
    );
    this.rows = this.vs.map(() => undefined);
  }

  /** Starts from the row at the point's station, and from `extraRows` on each side. */
  distanceTo(x: number, y: number, z: number, extraRows = 0): number {
    const { axis, stations, us, vs } = this;
    const station = x * axis[0] + y * axis[1] + z * axis[2];
    const span = spanOf(stations, station);
    const weight = clamp((station - stations[span]) / (stations[span + 1] - stations[span] || 1));
    const middle = span + Math.round(weight);
    let best = Infinity;
    for (let k = Math.max(middle - extraRows, 0); k <= middle + extraRows && k < vs.length; k++) {
      const row = this.rows[k] ?? this.tabulate(k);
      row.distanceTo(x, y, z);
      const segment = Math.min(Math.floor(row.position), us.length - 2);
      const u = us[segment] + (row.position - segment) * (us[segment + 1] - us[segment]);
      const v = extraRows ? vs[k] : vs[span] + weight * (vs[span + 1] - vs[span]);
      best = Math.min(best, this.inversion.distanceFrom(u, v, x, y, z));
    }
    return best;
  }

  private tabulate(k: number): PolylineSearch {
    return (this.rows[k] = new PolylineSearch(this.us.map((u) => this.surface.at(u, this.vs[k]))));
  }
}
