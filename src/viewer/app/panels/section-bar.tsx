import type { JSX } from 'preact';
import { scale } from '../../../geometry/vector.ts';
import { unitAlong } from '../../editor/axes.ts';
import type { App } from '../app.ts';
import { Button } from '../controls/button.tsx';
import { Check, NumberField, Segments, setting, type Choice } from '../controls/fields.tsx';
import type { PlaneKind } from '../section-navigator.ts';

const PLANES: Choice<PlaneKind>[] = [
  { value: 'square', text: 'Square', label: 'Cut square to the sheets, across the flange' },
  { value: 0, text: 'X', label: 'Cut square to X' },
  { value: 1, text: 'Y', label: 'Cut square to Y' },
  { value: 2, text: 'Z', label: 'Cut square to Z' },
  { value: 'view', text: 'View', label: 'Cut square to the line of sight' },
  { value: 'points', text: '3 points', label: 'Cut through three nodes that you click' },
];

/** The section's controls, while there is one. */
export function SectionBar({ app: { editor, section } }: { app: App }): JSX.Element | null {
  const { plane, commands } = section;
  if (!plane) return null;
  const kind = section.kind.value;
  const millimetres = editor.millimetres.value;
  return (
    <div class="section-bar card" role="group" aria-label="Section">
      <div class="controls">
        <Segments
          label="The section's plane"
          of={setting(kind, (next) => section.choose(next))}
          choices={PLANES}
        />
        {typeof kind === 'number' && (
          <NumberField
            label={`${'XYZ'[kind]} of the plane, in mm`}
            unit="mm"
            of={setting(plane.origin[kind] * millimetres, (value) =>
              section.moveTo(scale(unitAlong(kind), value / millimetres)),
            )}
          />
        )}
        <Button {...commands.back} icon="next" />
        <Button {...commands.forward} icon="previous" />
        <Button label="Keep the other side of the plane" run={() => section.flip()}>
          Flip
        </Button>
        <Button {...commands.look}>Look</Button>
      </div>
      <div class="controls">
        <span class="caption">Thickness</span>
        <Segments
          label="Thickness in the section"
          of={editor.section.thickness}
          choices={[
            { value: 'contact', text: 'Contact', label: "Draw the rule's contact thickness" },
            { value: 'true', text: 'True', label: "Draw the sheets' own thickness" },
          ]}
        />
        <Check label={`${commands.opened.label} (O)`} of={editor.section.showsOpened}>
          As opened
        </Check>
        <Button
          label="Close the section"
          keys={['S']}
          icon="close"
          kind="quiet"
          run={() => section.close()}
        />
      </div>
    </div>
  );
}
