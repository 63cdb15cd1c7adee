import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { counted } from '../../../feedback/number-text.ts';
import { scale, type Vec3 } from '../../../geometry/vector.ts';
import type { Editor } from '../../editor/editor.ts';
import type { NetHandles } from '../../tools/net/net-handles.ts';
import { scaling, shifting, turning } from '../../tools/net/net.ts';
import { Button } from '../controls/button.tsx';
import { AXIS_CHOICES, NumberField, Row, Segments, setting } from '../controls/fields.tsx';

interface HandleProps {
  handles: NetHandles;
  editor: Editor;
}

/** Picking the control points of a lattice or a body, and moving them. */
export function NetRows({
  handles,
  editor,
  axisNames,
}: HandleProps & { axisNames: string[] }): JSX.Element {
  const { selected, rectangleFor, selectWithin } = handles;
  const count = selected.value.length;
  const picks = rectangleFor.value === selectWithin;
  return (
    <>
      <Row name="Select">
        <Button
          label="Drag a rectangle around points; with Ctrl it adds them"
          pressed={picks}
          run={() => (rectangleFor.value = picks ? undefined : selectWithin)}
        >
          Rectangle
        </Button>
        <Button {...handles.commands.selectAll}>Every point</Button>
      </Row>
      <Row name="Plane">
        {axisNames.map((name, axis) => (
          <Button
            label={`Select the points with the same ${name} as the one picked last; with Ctrl, add them`}
            disabled={count === 0}
            run={({ ctrlKey, metaKey }) => handles.selectPlane(axis, ctrlKey || metaKey)}
          >
            {name}
          </Button>
        ))}
      </Row>
      <p class="note">
        {count === 0
          ? 'Click or drag a point; Ctrl adds more.'
          : `${counted(count, 'point')} selected`}
      </p>
      <Row name="Drag">
        <Segments
          label="Drag along"
          of={handles.dragAxis}
          choices={[{ value: -1, text: 'Screen' }, ...AXIS_CHOICES]}
        />
      </Row>
      <TypedMotion handles={handles} editor={editor} />
    </>
  );
}

type MotionKind = 'Move' | 'Turn' | 'Scale';

const FIELD_LABELS: Record<MotionKind, (axis: string) => string> = {
  Move: (axis) => `Move along ${axis}, in mm`,
  Turn: (axis) => `Turn about ${axis}, in degrees`,
  Scale: (axis) => `Scale along ${axis}, as a factor`,
};

function TypedMotion({ handles, editor }: HandleProps): JSX.Element {
  const { millimetres } = editor;
  const [kind, setKind] = useState<MotionKind>('Move');
  const [typed, setTyped] = useState<Record<MotionKind, Vec3>>({
    Move: [0, 0, 0],
    Turn: [0, 0, 0],
    Scale: [1, 1, 1],
  });
  const motions = {
    Move: shifting(scale(typed.Move, 1 / millimetres.value)),
    Turn: turning(typed.Turn),
    Scale: scaling(typed.Scale),
  };
  return (
    <>
      <div class="controls">
        <Segments<MotionKind>
          label="Typed values"
          of={setting<MotionKind>(kind, setKind)}
          choices={[
            { value: 'Move', text: 'Move', label: 'Move by millimetres' },
            { value: 'Turn', text: 'Turn', label: "Turn by degrees about the group's centre" },
            { value: 'Scale', text: 'Scale', label: "Scale from the group's centre" },
          ]}
        />
        <Button
          label={`${kind} the selected points by these values`}
          kind="primary"
          disabled={handles.selected.value.length === 0}
          run={() => handles.apply(motions[kind])}
        >
          Apply
        </Button>
      </div>
      <div class="controls">
        {['x', 'y', 'z'].map((name, axis) => (
          <NumberField
            key={kind + name}
            label={FIELD_LABELS[kind](name)}
            unit={name}
            of={setting(typed[kind][axis], (value) =>
              setTyped({ ...typed, [kind]: typed[kind].with(axis, value) }),
            )}
          />
        ))}
      </div>
    </>
  );
}
