import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { ViewProjection } from '../../drawing/view-projection.ts';
import type { Editor } from '../../editor/editor.ts';
import type { Label } from '../../editor/labels.ts';

/** From a label's point to its box, in CSS pixels, so that the box does not hide the point. */
const OFFSET = 7;
/** Where labels crowd, one stands up to this many rows further from its point. */
const MAX_ROWS = 6;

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
      <svg aria-hidden="true">
        {all.map(() => (
          <line />
        ))}
      </svg>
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

/** The places around a point where a label of that size may stand, the nearest first. */
function placesAround([x, y]: number[], width: number, height: number): Rectangle[] {
  const rises = Array.from({ length: MAX_ROWS }, (_, row) => OFFSET + row * (height + 2));
  return rises
    .flatMap((rise) => [y - rise - height, y + rise])
    .flatMap((top) =>
      [x + OFFSET, x - OFFSET - width].map((left) => ({ left, top, width, height })),
    );
}

/** Puts each label where it covers no point and no earlier label, with a line to its own point. */
function place(holder: HTMLElement, labels: Label[], projection: ViewProjection): void {
  const elements = [...holder.querySelectorAll<HTMLElement>('.view-label')];
  const lines = holder.querySelectorAll('line');
  // All sizes are read before any style is written, so the page is laid out once.
  const { clientWidth, clientHeight } = holder;
  const sizes = elements.map((each) => [each.offsetWidth, each.offsetHeight] as const);
  const points = labels.map(({ at }) => {
    const clip = projection.project(at);
    if (!clip.every((coordinate) => Math.abs(coordinate) <= 1)) return undefined;
    return [(clientWidth * (1 + clip[0])) / 2, (clientHeight * (1 - clip[1])) / 2];
  });
  const taken = points.flatMap((point): Rectangle[] =>
    point
      ? [{ left: point[0] - OFFSET / 2, top: point[1] - OFFSET / 2, width: OFFSET, height: OFFSET }]
      : [],
  );
  points.forEach((point, rank) => {
    const [{ style }, line] = [elements[rank], lines[rank]];
    style.visibility = line.style.visibility = point ? '' : 'hidden';
    if (!point) return;
    const places = placesAround(point, ...sizes[rank]);
    const inView = places.filter(
      ({ left, top, width, height }) =>
        left >= 0 && top >= 0 && left + width <= clientWidth && top + height <= clientHeight,
    );
    const free = inView.find((each) => !taken.some((other) => overlap(each, other)));
    const chosen = free ?? inView.at(0) ?? places[0];
    taken.push(chosen);
    const { left, top, width, height } = chosen;
    style.translate = `${Math.round(left)}px ${Math.round(top)}px`;
    const [x1, y1] = point;
    const ends = { x1, y1, x2: left > x1 ? left : left + width, y2: top > y1 ? top : top + height };
    for (const [name, value] of Object.entries(ends)) line.setAttribute(name, String(value));
  });
}
