import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { ViewProjection } from '../../drawing/view-projection.ts';
import type { Editor } from '../../editor/editor.ts';
import type { Label } from '../../editor/labels.ts';

/** From a label's point to its box, in CSS pixels, so that the box does not hide the point. */
const OFFSET = 7;

/** The labels of the model, over the view. They are placed anew with each frame that is drawn. */
export function ViewLabels({ editor: { labels, stage } }: { editor: Editor }): JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  const all = labels.all.value;
  useLayoutEffect(() => {
    const update = (): void => {
      const { projection } = stage;
      if (holder.current && projection) place(holder.current, all, projection);
    };
    if (all.length === 0) return;
    update();
    const observer = stage.scene.onAfterRenderObservable.add(update);
    return () => observer.remove();
  }, [all, stage]);
  return (
    <div class="view-labels" ref={holder}>
      {all.map(({ text, kind }) => (
        <span class="view-label" data-kind={kind}>
          {text}
        </span>
      ))}
    </div>
  );
}

type Rectangle = Record<'left' | 'top' | 'width' | 'height', number>;

const overlap = (a: Rectangle, b: Rectangle): boolean =>
  a.left < b.left + b.width &&
  b.left < a.left + a.width &&
  a.top < b.top + b.height &&
  b.top < a.top + a.height;

/** Puts each label at the first corner of its point that is in the view and free of earlier labels. */
function place(holder: HTMLElement, labels: Label[], projection: ViewProjection): void {
  const elements = [...holder.querySelectorAll<HTMLElement>('.view-label')];
  // All sizes are read before any style is written, so the page is laid out once.
  const { clientWidth, clientHeight } = holder;
  const sizes = elements.map((each) => ({ width: each.offsetWidth, height: each.offsetHeight }));
  const taken: Rectangle[] = [];
  labels.forEach(({ at }, rank) => {
    const { style } = elements[rank];
    const clip = projection.project(at);
    const isInView = clip.every((coordinate) => Math.abs(coordinate) <= 1);
    style.visibility = isInView ? '' : 'hidden';
    if (!isInView) return;
    const [x, y] = [(clientWidth * (1 + clip[0])) / 2, (clientHeight * (1 - clip[1])) / 2];
    const { width, height } = sizes[rank];
    const corners = [y - OFFSET - height, y + OFFSET].flatMap((top) =>
      [x + OFFSET, x - OFFSET - width].map((left) => ({ left, top, width, height })),
    );
    const inside = corners.filter(
      ({ left, top }) =>
        left >= 0 && top >= 0 && left + width <= clientWidth && top + height <= clientHeight,
    );
    const free = inside.find((corner) => !taken.some((other) => overlap(corner, other)));
    const chosen = free ?? inside.at(0) ?? corners[0];
    taken.push(chosen);
    style.translate = `${Math.round(chosen.left)}px ${Math.round(chosen.top)}px`;
  });
}
