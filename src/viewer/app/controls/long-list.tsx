import { Fragment, type JSX } from 'preact';
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';

export interface ListRow {
  key: string | number;
  /** Gives exactly one `li`, without margins. */
  render(): JSX.Element;
}

/** In pixels. */
const TWO_LINES = 42;
/** Rendered beyond each end of the view, in pixels, so that a quick scroll meets no blank. */
const MARGIN = 800;
/** The rendered rows change only when the list has scrolled by so many pixels. */
const SCROLL_STEP = 200;

interface Props {
  rows: ListRow[];
  /** The key of a row that is scrolled into view when it becomes current. */
  current: ListRow['key'] | undefined;
  /** In pixels, for a row that has not been shown yet. */
  usualHeight?: number;
}

/** A list of rows of any height, of which only those in or near the view are in the page. */
export function LongList({ rows, current, usualHeight = TWO_LINES }: Props): JSX.Element {
  const element = useRef<HTMLUListElement>(null);
  const [scrolled, setScrolled] = useState(0);
  const [focused, setFocused] = useState<ListRow['key']>();
  const [, setMeasured] = useState({});
  const ranks = useMemo(() => new Map(rows.map(({ key }, rank) => [key, rank])), [rows]);
  const heights = useRef(new Map<ListRow['key'], number>()).current;
  const rankOf = (key: Props['current']): number => ranks.get(key ?? NaN) ?? NaN;
  const [currentRank, focusedRank] = [rankOf(current), rankOf(focused)];

  // A number is the height of a run of rows that are left out.
  const shown: (ListRow | number)[] = [];
  const [from, to] = [scrolled - MARGIN, scrolled + innerHeight + MARGIN];
  let [top, skipped] = [0, 0];
  rows.forEach((row, rank) => {
    const height = heights.get(row.key) ?? usualHeight;
    // The focus must outlast a scroll, and Tab must find the rows beside it.
    const isNeeded = rank === currentRank || Math.abs(rank - focusedRank) <= 2;
    if (isNeeded || (top + height >= from && top <= to)) {
      if (skipped > 0) shown.push(skipped);
      shown.push(row);
      skipped = 0;
    } else skipped += height;
    top += height;
  });
  if (skipped > 0) shown.push(skipped);

  const items = (): Element[] => [...(element.current?.children ?? [])];
  const noteScroll = (): void =>
    setScrolled(SCROLL_STEP * Math.round((element.current?.scrollTop ?? 0) / SCROLL_STEP));
  useLayoutEffect(() => {
    items().forEach((item, k) => {
      const row = shown[k];
      if (typeof row !== 'object') return;
      const { height } = item.getBoundingClientRect();
      if (height === 0 || Math.abs(height - (heights.get(row.key) ?? usualHeight)) < 0.5) return;
      heights.set(row.key, height);
      setMeasured({});
    });
  });
  useEffect(() => {
    for (const key of heights.keys()) if (!ranks.has(key)) heights.delete(key);
  }, [heights, ranks]);
  const currentPlace = useRef(-1);
  currentPlace.current = shown.indexOf(rows[currentRank]);
  useLayoutEffect(() => {
    element.current?.children.item(currentPlace.current)?.scrollIntoView({ block: 'nearest' });
  }, [current]);

  const noteFocus = ({ target }: FocusEvent): void => {
    const row = shown[items().findIndex((item) => item.contains(target as Node))];
    if (typeof row === 'object') setFocused(row.key);
  };
  return (
    <ul class="list" ref={element} onScroll={noteScroll} onFocusIn={noteFocus}>
      {shown.map((row, k) =>
        typeof row === 'number' ? (
          <li key={`left out ${k}`} class="left-out" style={{ height: `${row}px` }} aria-hidden />
        ) : (
          <Fragment key={row.key}>{row.render()}</Fragment>
        ),
      )}
    </ul>
  );
}
