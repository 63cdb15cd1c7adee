import { boxAround, centreOf, type Box } from '../../../geometry/box.ts';
import { along, dot, length, pointAt, type Vec3 } from '../../../geometry/vector.ts';
import type { ClipPoint, ViewProjection } from '../../drawing/view-projection.ts';
import { unitAlong } from '../../editor/axes.ts';
import { dragAcross, dragAlong, HANDLE_PIXELS, pixelsBetween } from '../dragging.ts';
import { movablePoints, type Net } from './net.ts';

/** Two opposite corners. */
export type Rectangle = [ClipPoint, ClipPoint];

/** Points this close on the screen hide one another. */
const OVERLAP_PIXELS = 3;
/** The fraction of the model's depth that a drawn box adds before and behind it. */
const DEPTH_MARGIN = 0.05;

const cornersOfRectangle = ([a, b]: Rectangle): ClipPoint[] => [a, [b[0], a[1]], b, [a[0], b[1]]];

function projected(
  projection: ViewProjection,
  net: Net,
): { index: number; at: ClipPoint; depth: number }[] {
  return movablePoints(net).flatMap((index) => {
    const [x, y, depth] = projection.project(pointAt(net.points, index));
    return Math.abs(depth) <= 1 ? { index, at: [x, y] as ClipPoint, depth } : [];
  });
}

/** The movable points within `HANDLE_PIXELS` that are nearest to a spot of the screen, the foremost first. */
export function pointsUnder(projection: ViewProjection, net: Net, spot: ClipPoint): number[] {
  const near = projected(projection, net)
    .map((point) => ({ ...point, gap: Math.hypot(...pixelsBetween(projection, spot, point.at)) }))
    .filter(({ gap }) => gap <= HANDLE_PIXELS);
  const nearest = Math.min(...near.map(({ gap }) => gap));
  return near
    .filter(({ gap }) => gap <= nearest + OVERLAP_PIXELS)
    .sort((a, b) => a.depth - b.depth)
    .map(({ index }) => index);
}

export const pointsWithin = (projection: ViewProjection, net: Net, [a, b]: Rectangle): number[] =>
  projected(projection, net)
    .filter(({ at }) => at.every((value, axis) => (value - a[axis]) * (value - b[axis]) <= 0))
    .map(({ index }) => index);

/** How far a point goes with the pointer: along a global axis, or for -1 in the screen's plane. */
export function draggedBy(
  projection: ViewProjection,
  point: Vec3,
  [from, to]: Rectangle,
  axis: number,
): Vec3 {
  const across = dragAcross(projection, point, from, to);
  if (axis >= 0) return dragAlong(projection, across, unitAlong(axis));
  // The camera's rounding must not lift a flat model out of its plane.
  return across.map((part) => (Math.abs(part) > 1e-6 * length(across) ? part : 0)) as Vec3;
}

/** The rectangle as a closed line in the screen's plane through a point. */
export function outlineOf(
  projection: ViewProjection,
  rectangle: Rectangle,
  through: Vec3,
): number[] {
  const corners = cornersOn(projection, rectangle, through, projection.back);
  return [...corners, corners[0]].flat();
}

/** The box that a rectangle cuts through the model, along the global axis nearest to the view. */
export function boxBehind(projection: ViewProjection, rectangle: Rectangle, model: Box): Box {
  const slopes = projection.back.map(Math.abs);
  const axis = slopes.indexOf(Math.max(...slopes));
  const normal = unitAlong(axis);
  const box = boxAround(cornersOn(projection, rectangle, centreOf(model), normal).flat());
  const margin = DEPTH_MARGIN * (model.max[axis] - model.min[axis]);
  box.min[axis] = model.min[axis] - margin;
  box.max[axis] = model.max[axis] + margin;
  return box;
}

function cornersOn(
  projection: ViewProjection,
  rectangle: Rectangle,
  through: Vec3,
  normal: Vec3,
): Vec3[] {
  return cornersOfRectangle(rectangle).map((corner) => {
    const { origin, direction } = projection.ray(...corner);
    const reach = (dot(through, normal) - dot(origin, normal)) / dot(direction, normal);
    return along(origin, direction, reach);
  });
}
