import type { UnitName } from '../femesh/units.ts';
import type { Vec3 } from '../geometry/vector.ts';
import type { Fit } from './fit-mesh.ts';
import { formatNumber } from './fit/section-topology.ts';
import { toleranceWarnings } from './fit/tolerance-warnings.ts';
import { largestOf, smoothShareOf, type Deviation, type FitSettings } from './fitted.ts';
import type { SectionSource } from './section-source.ts';
import { limitsOf, stationsOf } from './sources/stations.ts';

export interface SurfaceSummary {
  /** Skins along the straight `axis` or along the part's own `spine`, or trimmed `faces`. */
  method: 'axis' | 'spine' | 'faces';
  /** Skins or faces, without caps. */
  surfaces: number;
  /** 0 for faces. */
  sections: number;
  /** Of the first surface: in each section, and along the axis. */
  controlPoints: [number, number];
  /** Whether `cap` can make a solid of it. */
  closed: boolean;
  axis: Vec3;
  range: [number, number];
  unit: UnitName;
  tolerance: number;
  /** The share of the area, 0 to 1, in smooth faces that span 10 elements or more. */
  smoothShare: number;
  /** Between two faces, along the edge that they share. */
  largestGap: number;
  /** The worse of the two directions, as is `rmsDistance`. */
  largestDistance: number;
  rmsDistance: number;
  meshToSurface: Deviation;
  surfaceToMesh: Deviation;
  withinTolerance: boolean;
  warnings: string[];
}

export function summaryOf(
  fit: Fit,
  source: SectionSource,
  { tolerance, degree = 3 }: FitSettings,
  unit: UnitName,
): SurfaceSummary {
  const { shapeToSurface, surfaceToShape } = fit;
  const surfaces = (fit.method === 'faces' ? fit.faces : fit.walls).map(({ surface }) => surface);
  const [{ u, v }] = surfaces;
  const largestGap = fit.method === 'faces' ? fit.largestGap : 0;
  const warnings =
    fit.method === 'axis' ? [...fit.warnings] : toleranceWarnings(fit, source, tolerance);
  if (largestGap > tolerance)
    warnings.push(
      `Two faces are up to ${formatNumber(largestGap)} apart, which misses the tolerance.`,
    );
  // Contours and scans have no elements.
  const elementCount = (source.patch?.corners.length ?? Infinity) / 4 / surfaces.length;
  return {
    method: fit.method,
    surfaces: surfaces.length,
    sections: fit.method === 'axis' ? fit.stations.length : fit.method === 'spine' ? v.count : 0,
    controlPoints: [u.count, v.count],
    closed: fit.method === 'faces' ? fit.closed : surfaces.every(({ closed }) => closed),
    axis: source.axis,
    range: limitsOf(fit.method === 'axis' ? fit.stations : stationsOf(fit.points, source.axis)),
    unit,
    tolerance,
    smoothShare:
      fit.method === 'axis' ? smoothShareOf([{ area: 1, elementCount }], degree) : fit.smoothShare,
    largestGap,
    largestDistance: largestOf(fit),
    rmsDistance: Math.max(shapeToSurface.rms, surfaceToShape.rms),
    meshToSurface: shapeToSurface,
    surfaceToMesh: surfaceToShape,
    withinTolerance: fit.method === 'axis' ? fit.withinTolerance : warnings.length === 0,
    warnings,
  };
}
