import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { cross } from '../../../geometry/vector.ts';
import { COLOUR_MAP, SIDE_COLOURS } from '../../drawing/colours.ts';
import type { Editor } from '../../editor/editor.ts';
import type { Views } from '../../editor/views.ts';
import type { App } from '../app.ts';
import { Button } from '../controls/button.tsx';
import { SectionBar } from './section-bar.tsx';
import { SectionHandle } from './section-handle.tsx';

import { ShapeBanner } from '../review/shape-banner.tsx';
import { TargetLabel } from './target-label.tsx';
import { ViewActions } from './view-actions.tsx';
import { ViewBar } from './view-bar.tsx';
import { ViewLabels } from './view-labels.tsx';

export function ViewPane({ app }: { app: App }): JSX.Element {
  const { editor, viewport } = app;
  const holder = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => holder.current?.append(viewport.canvas), [viewport]);
  return (
    <main class="view">
      <div class="canvas" ref={holder} />
      <ViewLabels editor={editor} />
      <TargetLabel app={app} />
      <ViewBar app={app} />
      {app.surroundings.showsAxes.value && <Axes views={app.views} />}
      <SectionBar app={app} />
      <SectionHandle app={app} />
      <Legend editor={editor} />
      <ViewActions app={app} />
      <Hint app={app} />
      <ShapeBanner app={app} />
      <Progress editor={editor} />
    </main>
  );
}

const AXIS_COLOURS = ['#f0907f', '#9bd48a', '#7fb2f5'];

function Axes({ views }: { views: Views }): JSX.Element {
  const { back, up } = views.orbit.pose.value;
  const right = cross(up, back);
  return (
    <svg class="axes" viewBox="-44 -44 88 88" role="img" aria-label="The directions of x, y and z">
      {AXIS_COLOURS.map((colour, axis) => (
        <g stroke={colour} fill={colour}>
          <line x2={26 * right[axis]} y2={-26 * up[axis]} />
          <text x={36 * right[axis]} y={-36 * up[axis]}>
            {'XYZ'[axis]}
          </text>
        </g>
      ))}
    </svg>
  );
}

function Legend({ editor }: { editor: Editor }): JSX.Element | null {
  const legend = editor.display.legend.value;
  if (!legend) return null;
  const { title, low, high, scale } = legend;
  if (legend.of === 'sides') return <SidesLegend title={title} />;
  const ticks = COLOUR_MAP.map(
    (_, stop) => scale * (high + ((low - high) * stop) / (COLOUR_MAP.length - 1)),
  );
  return (
    <figure class="legend card">
      <figcaption>{title}</figcaption>
      <div class="bar" style={{ background: `linear-gradient(to top, ${COLOUR_MAP.join()})` }} />
      <div class="ticks">
        {ticks.map((value) => (
          <span>{Number(value.toPrecision(3))}</span>
        ))}
      </div>
    </figure>
  );
}

const SIDE_NAMES = ['Neither', 'Secondary', 'Main', 'Both'];

function SidesLegend({ title }: { title: string }): JSX.Element {
  return (
    <figure class="legend sides card">
      <figcaption>{title}</figcaption>
      {[1, 2, 3, 0].map((side) => (
        <>
          <span class="swatch" style={{ background: SIDE_COLOURS[side] }} />
          <span>{SIDE_NAMES[side]}</span>
        </>
      ))}
    </figure>
  );
}

/** What to do first. It leaves once the user has done it. */
function Hint({ app: { editor, loader, hammer } }: { app: App }): JSX.Element | null {
  if (editor.jobs.shown.value || editor.history.value.steps.length > 0) return null;
  if (editor.tool.value !== hammer || editor.display.sectionPlane.value) return null;
  if (!editor.deck.value)
    return <p class="hint card">Drop a deck, its folder or a zip here, or press Open.</p>;
  return (
    <p class="hint card">
      {loader.isSample.value ? (
        <>
          Point at a patch that pokes through the pillar, and press <kbd>5</kbd> to knock it in.
        </>
      ) : (
        <>
          {!!editor.faults.list.value?.length && 'Click a fault in the list to go there. '}
          Point at the model and press <kbd>1</kbd> … <kbd>0</kbd> to push it.
        </>
      )}{' '}
      With <kbd>Shift</kbd> it pulls. <kbd>R</kbd> repairs a fault for you, and <kbd>S</kbd> cuts a
      section through it.
    </p>
  );
}

function Progress({ editor }: { editor: Editor }): JSX.Element | null {
  const job = editor.jobs.shown.value;
  if (!job) return null;
  return (
    <div class="progress card">
      <p>
        {job.task}…{job.timeLeft && <span class="note time-left">{job.timeLeft}</span>}
      </p>
      <progress value={job.fraction} aria-label={job.task} />
      <Button {...editor.commands.cancel}>Cancel</Button>
    </div>
  );
}
