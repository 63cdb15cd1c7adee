import { axesAlong, type Vec3 } from '../../geometry/vector.ts';
import { principalAxesOfNormals, principalAxesOfPoints } from '../principal-axes.ts';
import { longDirection, snapToGlobal, withinDegrees } from './axis-choice.ts';
import { Slicer } from './slicer.ts';
import type { FacePatch } from '../sheet/triangles.ts';
import { limitsOf, stationsOf } from './stations.ts';

/** The long direction, or a short tube's own axis. */
export function axisOfPart(patch: FacePatch, normals: Float64Array, areas: Float64Array): Vec3 {
  const { points, corners } = patch;
  const weights = new Float64Array(points.length / 3);
  corners.forEach((corner, at) => (weights[corner] += areas[at >> 2]));
  const spread = principalAxesOfPoints(points, weights);
  const normalAxes = principalAxesOfNormals(normals, areas);
  // No normal points along the direction of extrusion, which is ambiguous for a flat sheet.
  const extruded =
    normalAxes.variances[2] < 0.1 * normalAxes.variances[1] && normalAxes.variances[1] > 0.01;
  const refined = (axis: Vec3): Vec3 =>
    snapToGlobal(
      extruded && withinDegrees(axis, normalAxes.axes[2], 15) ? normalAxes.axes[2] : axis,
      points,
    );
  const long = refined(longDirection(spread, points));
  if (isTube(patch, long)) return long;
  const others = [normalAxes.axes[2], ...spread.axes.slice(1)].map(refined);
  return others.find((axis) => isTube(patch, axis)) ?? long;
}

/** Whether sections near both ends and in the middle are a ring, or a ring within a ring. */
function isTube(patch: FacePatch, axis: Vec3): boolean {
  const slicer = new Slicer(patch, axis);
  const [low, high] = slicer.limits;
  const across = axesAlong(axis).slice(0, 2);
  // Avoid round fractions, at which a regular mesh has its nodes.
  const counts = [0.21, 0.51, 0.81].map((fraction) => {
    const section = slicer.cut(low + fraction * (high - low));
    if (section.some((contour) => !contour.closed)) return 0;
    if (section.length !== 2) return section.length === 1 ? 1 : 0;
    // In both transverse directions, one ring's limits lie inside the other's.
    const nested = across.every((direction) => {
      const [a, b] = section.map((contour) => limitsOf(stationsOf(contour.points, direction)));
      return (a[0] - b[0]) * (a[1] - b[1]) < 0;
    });
    return nested ? 2 : 0;
  });
  return counts[0] > 0 && counts.every((count) => count === counts[0]);
}
