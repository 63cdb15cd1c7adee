import type { JSX, TargetedPointerEvent } from 'preact';
import { useRef } from 'preact/hooks';
import { along, dot, scale } from '../../../geometry/vector.ts';
import { dragAlong } from '../../tools/dragging.ts';
import type { App } from '../app.ts';
import { Icon } from '../controls/icon.tsx';

/** From the plane's origin, so that the handle does not cover what is looked at. */
const OFFSET_PIXELS = 170;
/** In clip space. Beyond it are the view's other controls. */
const EDGE = 0.6;
const LABEL = 'Drag to move the section (PageUp, PageDown)';

/** A handle in the section's plane, by which the plane is dragged along its normal. */
export function SectionHandle({
  app: { editor, views, section },
}: {
  app: App;
}): JSX.Element | null {
  const last = useRef<[number, number] | undefined>(undefined);
  const { plane } = section;
  // Reading the pose redraws this with the camera.
  const projection = plane && views.orbit.pose.value && editor.stage.projection;
  if (!plane || !projection) return null;
  const pixel = projection.pixelSizeAt(plane.origin);
  const [x, y] = projection
    .project(along(plane.origin, plane.up, OFFSET_PIXELS * pixel))
    .map((coordinate) => Math.max(-EDGE, Math.min(coordinate, EDGE)));

  const press = (event: TargetedPointerEvent<HTMLElement>): void => {
    event.currentTarget.setPointerCapture(event.pointerId);
    last.current = [event.clientX, event.clientY];
  };
  const drag = ({ clientX, clientY }: PointerEvent): void => {
    if (!last.current) return;
    const [right, up] = [clientX - last.current[0], last.current[1] - clientY];
    last.current = [clientX, clientY];
    const across = along(scale(projection.right, right * pixel), projection.up, up * pixel);
    section.moveBy(dot(dragAlong(projection, across, plane.normal), plane.normal));
  };
  return (
    <button
      type="button"
      class="section-handle"
      title={LABEL}
      aria-label={LABEL}
      style={{ left: `${50 * (1 + x)}%`, top: `${50 * (1 - y)}%` }}
      onPointerDown={press}
      onPointerMove={drag}
      onLostPointerCapture={() => (last.current = undefined)}
    >
      <Icon name="drag" />
    </button>
  );
}
