import type { JSX } from 'preact';
import { stemOf } from '../../../femesh/deck/paths.ts';
import { boxAround } from '../../../geometry/box.ts';
import type { Vec3 } from '../../../geometry/vector.ts';
import { setGrading } from '../../../solid/editing/index.ts';
import { AXIS_NAMES } from '../../../solid/solid.ts';
import type { SolidTool } from '../../tools/solid/solid-tool.ts';
import type { SolidFindings } from '../../worker/services/solid-service.ts';
import { SKIN } from '../../worker/services/solid-sheets.ts';
import { Button } from '../controls/button.tsx';
import {
  Check,
  NumberField,
  Row,
  Segments,
  setting,
  Slider,
  type Choice,
} from '../controls/fields.tsx';
import { PlaybackRows } from '../controls/playback-rows.tsx';
import { MESH_FORMATS } from '../saving.ts';
import { defineTool, type PanelProps } from './define-tool.tsx';
import { BodyRows, PointRows, type SolidProps } from './solid-body-rows.tsx';
import { JoinRows } from './solid-join-rows.tsx';
import { SourceRow } from './solid-source-row.tsx';

/** The grading at the upper end of its slider, and the inverse of that at the lower. */
const SLIDER_RATIO = 10;

const PAGES: Choice<SolidTool['page']['value']>[] = [
  { value: 'shape', text: 'Shape', label: 'Edit the bodies, their control points and their joins' },
  { value: 'interior', text: 'Interior and mesh', label: 'Grade, blend and export the solid' },
];

type Props = PanelProps<SolidTool>;

export const SOLID = defineTool({
  name: 'Solid',
  label: 'Model, grade and mesh a Coons solid',
  create: ({ solids }) => solids.tool,
  Panel: SolidPanel,
});

function SolidPanel(props: Props): JSX.Element {
  const { tool, solids, editor, views } = props;
  const [solid, net] = [tool.solid.value, tool.net.value];
  const source = (
    <SourceRow name="Solid" chosen={solids.name.value} take={(file) => solids.open(file)}>
      <Button label="Start a solid from a block" run={() => solids.startFromBlock()}>
        New
      </Button>
    </SourceRow>
  );
  if (!solid || !tool.isModelling.value) {
    return (
      <div class="form">
        {source}
        <Advice {...props} />
      </div>
    );
  }
  const showAll = (): void => {
    const bodies = tool.solid.value?.bodies ?? [];
    views.flyTo(boxAround(bodies.flatMap(({ volume }) => [...volume.points])));
  };
  return (
    <>
      <div class="form">
        {source}
        <Segments label="What to work on" of={tool.page} choices={PAGES} />
        {tool.page.value === 'shape' ? (
          <>
            <BodyRows tool={tool} solid={solid} onAdd={showAll} />
            <JoinRows tool={tool} solid={solid} />
          </>
        ) : (
          <>
            <InteriorRows {...props} solid={solid} />
            <BlendRows {...props} />
            <DownloadRows {...props} />
          </>
        )}
      </div>
      {net && <PointRows tool={tool} net={net} editor={editor} />}
      <Findings {...tool.display.findings.value} />
    </>
  );
}

function Advice({ solids }: Props): JSX.Element {
  if (!solids.name.value) {
    return (
      <p class="note">
        Start from a block, or open a solid or a sample. It takes the place of the open deck.
      </p>
    );
  }
  return (
    <>
      <p class="note">Other tools have edited the solid's surfaces, which the solid cannot keep.</p>
      <Button label="Draw the surfaces anew from the solid" run={() => solids.dropDeckEdits()}>
        Back to the solid
      </Button>
    </>
  );
}

function Findings({ overlaps, failure }: SolidFindings): JSX.Element | null {
  if (!failure && overlaps.length === 0) return null;
  const pairs = overlaps.map((names) => names.join(' and ')).join('; ');
  return (
    <div class="form">
      <p class={failure ? 'warning' : 'note'}>
        {failure ?? `Shown as a union. These overlap: ${pairs}.`}
      </p>
    </div>
  );
}

function InteriorRows({ tool, solid, editor: { parts } }: Props & SolidProps): JSX.Element {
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

function BlendRows({ tool, solids }: Props): JSX.Element {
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

function DownloadRows({ tool, solids, saving, editor }: Props): JSX.Element {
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
