import * as v from 'valibot';
import type { JSX } from 'preact';
import { counted } from '../../../feedback/number-text.ts';
import { wholeNumber } from '../../../feedback/validation.ts';
import type { Box } from '../../../geometry/box.ts';
import type { Vec3 } from '../../../geometry/vector.ts';
import type { LatticeSpec, LatticeView } from '../../../hammer/operations/lattice/lattice.ts';
import { LatticeTool } from '../../tools/lattice/lattice-tool.ts';
import { Button } from '../controls/button.tsx';
import {
  Check,
  NumberField,
  Row,
  Segments,
  Select,
  setting,
  type Choice,
} from '../controls/fields.tsx';
import { stored } from '../stored-settings.ts';
import { defineTool, type PanelProps } from './define-tool.tsx';
import { LatticePoints, type LatticeProps } from './lattice-points.tsx';

const KINDS: Choice<LatticeSpec['kind']>[] = [
  { value: 'bezier', text: 'Bézier lattice' },
  { value: 'bspline', text: 'B-spline lattice' },
  { value: 'coons0', text: 'Coons box: corners' },
  { value: 'coons1', text: 'Coons box: edges' },
  { value: 'coons2', text: 'Coons box: faces' },
];

const isCount = (value: number): boolean => Number.isInteger(value) && value >= 2;

export const LATTICE = defineTool({
  name: 'Lattice',
  label: 'Reshape a region with a control lattice or a curved box',
  create: ({ editor }) => new LatticeTool(editor),
  Panel: LatticePanel,
  storedSettings: ({ settings }) => {
    const count = wholeNumber(2, 1000);
    return {
      // Released storage keys, which keep their names.
      cageKind: stored(settings.kind, v.picklist(KINDS.map(({ value }) => value))),
      cagePoints: stored(settings.counts, v.strictTuple([count, count, count])),
    };
  },
});

function LatticePanel({ tool: lattice, editor }: PanelProps<LatticeTool>): JSX.Element {
  const { kind, counts, fit, scope, hold, box } = lattice.settings;
  const view = lattice.live.view.value;
  const { rectangleFor } = lattice.handles;
  const draws = rectangleFor.value === lattice.fitBehind;
  return (
    <>
      <div class="form">
        <Row name="Lattice">
          <Select label="Kind of lattice" of={kind} choices={KINDS} />
        </Row>
        <Row name="Points">
          {['i', 'j', 'k'].map((name, axis) => (
            <NumberField
              label={`Control points along ${name}`}
              unit={name}
              accepts={isCount}
              of={setting(
                counts.value[axis],
                (count) => (counts.value = counts.value.with(axis, count) as Vec3),
              )}
            />
          ))}
        </Row>
        <Row name="Parts">
          <Segments
            label="Scope"
            of={scope}
            choices={[
              { value: 'all', text: 'All', label: 'Reshape every part' },
              { value: 'selected', text: 'Selected', label: 'Reshape the selected parts' },
              { value: 'others', text: 'Others', label: 'Leave the selected parts out' },
            ]}
          />
        </Row>
        <Row name="Fit">
          <Select
            label="How the lattice is fitted"
            of={fit}
            choices={[
              { value: 'axes', text: 'Along the axes' },
              { value: 'own', text: "Along the parts' own directions" },
              { value: 'curved', text: 'Curved with the parts' },
              {
                get value() {
                  return box ?? lattice.bounds();
                },
                text: 'Exactly this box',
              },
            ]}
          />
        </Row>
        {box && <BoxRows lattice={lattice} editor={editor} box={box} />}
        <Check label="Hold the outer layers where the lattice cuts through a part" of={hold}>
          Hold the layers at a cut
        </Check>
        <div class="controls">
          <Button
            label="Put a fresh lattice around the parts as they are now"
            kind={view ? undefined : 'primary'}
            run={() => lattice.fit()}
          >
            Fit lattice
          </Button>
          <Button
            label="Drag a rectangle; the box runs through the model behind it"
            pressed={draws}
            run={() => (rectangleFor.value = draws ? undefined : lattice.fitBehind)}
          >
            Draw box
          </Button>
          <Button
            label="Remove the lattice; the mesh stays"
            disabled={!view}
            run={() => lattice.remove()}
          >
            Remove
          </Button>
        </div>
        {view ? (
          <LatticeNotes view={view} holds={hold.value} />
        ) : (
          <p class="note">
            Fit a lattice or draw a box, then drag its points to reshape what is inside.
          </p>
        )}
      </div>
      {view && <LatticePoints lattice={lattice} editor={editor} />}
    </>
  );
}

function BoxRows({ lattice, editor, box }: LatticeProps & { box: Box }): JSX.Element {
  const millimetres = editor.millimetres.value;
  const field = (end: keyof Box, axis: number): JSX.Element => (
    <NumberField
      label={`${end === 'min' ? 'Minimum' : 'Maximum'} ${'xyz'[axis]} of the box, in mm`}
      unit="mm"
      of={setting(box[end][axis] * millimetres, (value) => {
        lattice.settings.fit.value = {
          ...box,
          [end]: box[end].with(axis, value / millimetres),
        };
      })}
    />
  );
  return (
    <>
      {['x', 'y', 'z'].map((name, axis) => (
        <Row name={`Box ${name}`}>
          {field('min', axis)}
          {field('max', axis)}
        </Row>
      ))}
    </>
  );
}

function LatticeNotes({ view, holds }: { view: LatticeView; holds: boolean }): JSX.Element {
  const { captured, counts, cutsThrough, folds, movable } = view;
  const warnings = [
    folds && 'The lattice folds over itself, which can turn elements inside out.',
    cutsThrough && !holds && 'The lattice cuts through a part, which may tear or kink there.',
    !movable.includes(1) && 'Every point is held. Add points, or let go of the layers at the cut.',
  ].filter((text) => text !== false);
  return (
    <>
      <p class="note">
        {counted(captured, 'node')} captured · {counts.join('×')} points
        {cutsThrough && holds && ' · blue ones are held'}
      </p>
      {warnings.map((text) => (
        <p role="alert" class="warning">
          {text}
        </p>
      ))}
    </>
  );
}
