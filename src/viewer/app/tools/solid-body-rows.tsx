import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import type { CoonsBody } from '../../../dmffd/coons.ts';
import { boxAround, centreOf } from '../../../geometry/box.ts';
import type { Vec3 } from '../../../geometry/vector.ts';
import { MAX_CONTROL_POINTS, PIECE_KINDS } from '../../../solid/boundary.ts';
import { addBody, refineNet, removeBody, setKind } from '../../../solid/editing/index.ts';
import type { Solid } from '../../../solid/index.ts';
import { AXIS_NAMES } from '../../../solid/solid.ts';
import type { Editor } from '../../editor/editor.ts';
import { coordinatesOf, placeOf, type Net } from '../../tools/net/net.ts';
import type { SolidTool } from '../../tools/solid/solid-tool.ts';
import { Button } from '../controls/button.tsx';
import { NumberField, Row, Segments, setting } from '../controls/fields.tsx';
import { NetRows } from './net-rows.tsx';
import { NameRow } from './solid-name-row.tsx';

export interface SolidProps {
  tool: SolidTool;
  solid: Solid;
}

const KINDS = ['Corners', 'Edges', 'Faces'].map((text, kind) => ({
  value: kind as CoonsBody,
  text,
  label: `Shape the body by its ${PIECE_KINDS[kind]}; the rest follows from them`,
}));

const isWithin = (low: number, high: number) => (value: number) =>
  Number.isInteger(value) && value >= low && value <= high;

/** Which body is edited, adding and removing one, and its net. */
export function BodyRows({ tool, solid, onAdd }: SolidProps & { onAdd: () => void }): JSX.Element {
  const body = tool.body.value;
  const { name, kind, volume } = solid.bodies[body];
  // As a key, it puts a field's text back when its value was refused.
  const refusals = useSignal(0);
  const add = (label: string, shape: 'block' | 'copy'): void => {
    tool.edit(label, (now) => addBody(now, body, shape));
    tool.chooseBody(solid.bodies.length);
    onAdd();
  };
  const refine = (axis: number, count: number): void => {
    const label = `${count} points along ${AXIS_NAMES[axis]} of ${name}`;
    if (!tool.edit(label, (now) => refineNet(now, body, axis, count))) refusals.value++;
  };
  const shapeBy = (next: CoonsBody): boolean =>
    tool.edit(`Shape ${name} by its ${PIECE_KINDS[next]}`, (now) =>
      next === kind ? now : setKind(now, body, next),
    );
  return (
    <>
      <NameRow tool={tool} solid={solid} />
      <Row name="">
        <Button label="Add a block beside the bodies" run={() => add('Add a block', 'block')}>
          Add block
        </Button>
        <Button label="Add a copy of this body" run={() => add(`Copy ${name}`, 'copy')}>
          Copy
        </Button>
        <Button
          label="Remove this body and its joins"
          disabled={solid.bodies.length === 1}
          run={() => tool.edit(`Remove ${name}`, (now) => removeBody(now, body))}
        >
          Remove
        </Button>
      </Row>
      <Row name="Net">
        {AXIS_NAMES.map((axisName, axis) => (
          <NumberField
            key={`${axis} ${refusals.value}`}
            label={`Control points along ${axisName}`}
            unit={axisName}
            accepts={isWithin(2, MAX_CONTROL_POINTS)}
            of={setting(volume.counts[axis], (count) => refine(axis, count))}
          />
        ))}
      </Row>
      <Row name="Shape by">
        <Segments label="Shape by" of={setting(kind, shapeBy)} choices={KINDS} />
      </Row>
    </>
  );
}

interface PointProps {
  tool: SolidTool;
  net: Net;
  editor: Editor;
}

/** Picking and moving control points, also by their numbers and coordinates. */
export function PointRows({ tool: { handles }, net, editor }: PointProps): JSX.Element {
  const selected = handles.selected.value;
  const last = selected.at(-1);
  const place = last === undefined ? undefined : placeOf(net.counts, last);
  const centre = centreOf(boxAround(coordinatesOf(net.points, selected)));
  const millimetres = editor.millimetres.value;
  const refusals = useSignal(0);
  const pick = (axis: number, number: number): void => {
    const [i, j, k] = (place ?? [0, 0, 0]).with(axis, number - 1);
    const point = (i * net.counts[1] + j) * net.counts[2] + k;
    if (net.movable[point]) return handles.select([point], false);
    editor.showMessage('That point follows from the others. Choose one that is drawn.', 'warning');
    refusals.value++;
  };
  const moveTo = (axis: number, value: number): void =>
    handles.apply(
      (point, middle) =>
        point.with(axis, value / millimetres + (point[axis] - middle[axis])) as Vec3,
    );
  return (
    <div class="form" role="group" aria-label="Control points">
      <Row name="Point">
        {AXIS_NAMES.map((name, axis) => (
          <NumberField
            key={`${axis} ${refusals.value}`}
            label={`Pick a point by its number along ${name}, from 1`}
            unit={name}
            accepts={isWithin(1, net.counts[axis])}
            of={setting(place ? place[axis] + 1 : NaN, (number) => pick(axis, number))}
          />
        ))}
      </Row>
      <NetRows handles={handles} axisNames={AXIS_NAMES} editor={editor} />
      <Row name="At">
        {['x', 'y', 'z'].map((name, axis) => (
          <NumberField
            label={`${name} of the point, or of the group's centre, in mm`}
            of={setting(Number((centre[axis] * millimetres).toFixed(3)), (value) =>
              moveTo(axis, value),
            )}
          />
        ))}
      </Row>
    </div>
  );
}
