import type { JSX } from 'preact';
import { subtract } from '../../../geometry/vector.ts';
import { MeasureTool } from '../../tools/measure-tool.ts';
import type { Reading } from '../../worker/services/measure-service.ts';
import { Button } from '../controls/button.tsx';
import { Row, Segments } from '../controls/fields.tsx';
import { defineTool, type PanelProps } from './define-tool.tsx';

export const MEASURE = defineTool({
  name: 'Measure',
  label: 'Measure distances and clearances',
  key: 'M',
  create: ({ editor }) => new MeasureTool(editor),
  Panel: MeasurePanel,
});

/** For the first click and for the second. */
const PROMPTS = {
  nodes: ['Click a node.', 'Click the other node.'],
  face: ['Click a node.', 'Click the face. U reaches one that is covered.'],
  parts: ['Click a part.', 'Click the other part. U reaches one that is covered.'],
};

function MeasurePanel({ tool, editor }: PanelProps<MeasureTool>): JSX.Element {
  const kind = tool.kind.value;
  return (
    <>
      <div class="form">
        <Row name="Measure">
          <Segments
            label="What to measure"
            of={tool.kind}
            choices={[
              { value: 'nodes', text: 'Nodes', label: 'The distance between two nodes' },
              { value: 'face', text: 'Node to face', label: 'From a node to a face' },
              { value: 'parts', text: 'Parts', label: 'The least clearance between two parts' },
            ]}
          />
        </Row>
        <p class="note">{PROMPTS[kind][tool.first.value ? 1 : 0]}</p>
        {kind === 'parts' && editor.parts.selectedIds.value.length === 2 && (
          <Button
            label="The clearance between the selected parts"
            run={() => tool.measureSelected()}
          >
            Measure the two selected
          </Button>
        )}
      </div>
      {tool.measurements.value.map((measurement) => (
        <div class="form measurement" role="group" aria-label={measurement.title}>
          <div class="controls">
            <span>{measurement.title}</span>
            <Button
              label="Remove this measurement"
              icon="close"
              kind="quiet"
              run={() => tool.remove(measurement)}
            />
          </div>
          {tool.readings.value.has(measurement) && (
            <Figures tool={tool} reading={tool.readings.value.get(measurement)} />
          )}
        </div>
      ))}
    </>
  );
}

const MEETINGS = { crossing: 'They cross each other.', 'shared nodes': 'They share nodes.' };

function Figures({ tool, reading }: { tool: MeasureTool; reading?: Reading }): JSX.Element {
  if (!reading) return <p class="note">One of them has no faces.</p>;
  const { ends, distance, net, meeting } = reading;
  if (meeting) return <p class="warning">{MEETINGS[meeting]}</p>;
  const figure = (length: number): string => tool.millimetresText(length);
  return (
    <dl>
      <dt>{net === undefined ? 'Distance' : 'Mid-surface distance'}</dt>
      <dd>{figure(distance)} mm</dd>
      {net !== undefined && (
        <>
          <dt>Net of thickness</dt>
          <dd class={net < 0 ? 'warning' : undefined}>{figure(net)} mm</dd>
        </>
      )}
      <dt>dx, dy, dz</dt>
      <dd>{subtract(ends[1], ends[0]).map(figure).join(', ')}</dd>
    </dl>
  );
}
