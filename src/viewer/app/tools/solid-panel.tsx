import type { JSX } from 'preact';
import { boxAround } from '../../../geometry/box.ts';
import type { SolidTool } from '../../tools/solid/solid-tool.ts';
import type { SolidFindings } from '../../worker/services/solid-service.ts';
import { Button } from '../controls/button.tsx';
import { Segments, type Choice } from '../controls/fields.tsx';
import { defineTool, type PanelProps } from './define-tool.tsx';
import { BodyRows, PointRows } from './solid-body-rows.tsx';
import { BlendRows, DownloadRows, InteriorRows } from './solid-interior-rows.tsx';
import { JoinRows } from './solid-join-rows.tsx';
import { SourceRow } from './solid-source-row.tsx';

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
    <div class="form findings">
      <p class={failure ? 'warning' : 'note'}>
        {failure ?? `Shown as a union. These overlap: ${pairs}.`}
      </p>
    </div>
  );
}
