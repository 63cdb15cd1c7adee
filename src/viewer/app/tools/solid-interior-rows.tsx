import type { JSX } from 'preact';
import { stemOf } from '../../../femesh/deck/paths.ts';
import type { Vec3 } from '../../../geometry/vector.ts';
import { setGrading } from '../../../solid/editing/index.ts';
import { AXIS_NAMES } from '../../../solid/solid.ts';
import type { SolidTool } from '../../tools/solid/solid-tool.ts';
import { SKIN } from '../../worker/services/solid-sheets.ts';
import { Button } from '../controls/button.tsx';
import { Check, NumberField, Row, setting, Slider } from '../controls/fields.tsx';
import { PlaybackRows } from '../controls/playback-rows.tsx';
import { MESH_FORMATS } from '../saving.ts';
import type { PanelProps } from './define-tool.tsx';
import type { SolidProps } from './solid-body-rows.tsx';
import { SourceRow } from './solid-source-row.tsx';

/** The grading at the upper end of its slider, and the inverse of that at the lower. */
const SLIDER_RATIO = 10;

type Props = PanelProps<SolidTool>;

export function InteriorRows({ tool, solid, editor: { parts } }: Props & SolidProps): JSX.Element {
  const fractionOf = (ratio: number): number => (Math.log(ratio) / Math.log(SLIDER_RATIO) + 1) / 2;
  const grade = (axis: 0 | 1 | 2, fraction: number): boolean =>
    tool.edit(
      `Density along ${AXIS_NAMES[axis]}`,
      (now) => setGrading(now, axis, SLIDER_RATIO ** (2 * fraction - 1)),
      { isSliding: true },
    );
  return (
    <>
      <Row name="Surfaces">
        {AXIS_NAMES.map((name, axis) => (
          <Check
            label={`Show the surfaces of constant ${name}`}
            of={setting(parts.all.value.at(SKIN + 1 + axis)?.hidden === false, (shown) =>
              parts.set(SKIN + 1 + axis, { hidden: !shown }),
            )}
          >
            {name}
          </Check>
        ))}
      </Row>
      {([0, 1, 2] as const).map((axis) => (
        <Row name={`Density ${AXIS_NAMES[axis]}`}>
          <Slider
            label={`Density along ${AXIS_NAMES[axis]}`}
            of={setting(fractionOf(solid.bodies[0].grading[axis]), (to) => grade(axis, to))}
          />
        </Row>
      ))}
    </>
  );
}

export function BlendRows({ tool, solids }: Props): JSX.Element {
  const second = tool.second.value;
  const keep = (): boolean =>
    tool.edit(`Blend toward ${second?.name}`, (now) => tool.shape.value ?? now);
  return (
    <>
      <SourceRow name="Toward" chosen={second?.name} take={(file) => solids.openSecond(file)} />
      {second && <PlaybackRows playback={tool.playback} />}
      {second && (
        <Button
          label="Make the blend that is shown a step of the history"
          disabled={tool.playback.at.value === 0}
          run={keep}
        >
          Keep this shape
        </Button>
      )}
    </>
  );
}

export function DownloadRows({ tool, solids, saving, editor }: Props): JSX.Element {
  const cells = tool.cells.value;
  const stem = stemOf(solids.name.value ?? '');
  const downloadMesh = async (): Promise<void> => {
    const lines = ['OBJ and STL hold the outer faces, united where bodies overlap.'];
    const extension = await saving.askFormat('Write the hexahedral mesh', lines, MESH_FORMATS);
    const [shape, name] = [tool.shape.value, `${stem}-mesh.${extension}`];
    if (!extension || !shape) return;
    saving.deliver(await editor.ask(({ solid }) => solid.mesh(shape, name, tool.cells.value)));
  };
  const downloadShape = (): void =>
    tool.shape.value && solids.download(tool.shape.value, `${stem}-shaped.json`);
  return (
    <>
      <Row name="Cells">
        {AXIS_NAMES.map((name, axis) => (
          <NumberField
            label={`Cells along ${name}`}
            unit={name}
            of={setting(cells[axis], (n) => (tool.cells.value = cells.with(axis, n) as Vec3))}
            accepts={(count) => Number.isInteger(count) && count > 0}
          />
        ))}
      </Row>
      <Row name="Export">
        <Button label="Download the solid as a mesh" run={downloadMesh}>
          Mesh…
        </Button>
        <Button label="Download the solid as it is shown, with the blend" run={downloadShape}>
          JSON
        </Button>
      </Row>
    </>
  );
}
