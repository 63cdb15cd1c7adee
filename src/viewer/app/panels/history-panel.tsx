import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { Editor } from '../../editor/editor.ts';
import { Panel } from '../controls/containers.tsx';

/** Steps listed on each side of the present one; a jump brings further ones into reach. */
const WINDOW = 150;

export function HistoryPanel({ editor }: { editor: Editor }): JSX.Element {
  const { steps, done, goTo } = editor.shownHistory.value;
  const list = useRef<HTMLOListElement>(null);
  useEffect(() => {
    list.current?.querySelector('.current')?.scrollIntoView({ block: 'nearest' });
  }, [steps, done]);
  const states = [{ label: 'As opened', serial: 0 }, ...steps]
    .map((step, count) => ({ ...step, count }))
    .filter(
      ({ count }) => count === 0 || count === steps.length || Math.abs(count - done) <= WINDOW,
    );
  return (
    <Panel title="History" name="history">
      <ol class="list" ref={list}>
        {states.map(({ label, serial, count }) => (
          <li key={serial} class={count === done ? 'current' : count > done ? 'dim' : ''}>
            <button
              type="button"
              class="name"
              title={`Go to this state: ${label}`}
              aria-current={count === done}
              onClick={() => goTo(count)}
            >
              <span class="id">{count}</span> {label}
            </button>
          </li>
        ))}
      </ol>
    </Panel>
  );
}
