import type { JSX } from 'preact';
import { dot, scale } from '../../../geometry/vector.ts';
import { unitAlong } from '../../editor/axes.ts';
import type { App } from '../app.ts';
import { Button } from '../controls/button.tsx';
import { Menu } from '../controls/containers.tsx';
import { AXIS_CHOICES, Check, Colour, Row, Segments, Select } from '../controls/fields.tsx';

export function ViewBar({ app }: { app: App }): JSX.Element {
  const { views, editor, colourMaps } = app;
  const lookAlong = (axis: number): void => {
    const direction = unitAlong(axis);
    const there = dot(views.orbit.pose.value.back, direction) > 0.999;
    views.lookFrom(scale(direction, there ? -1 : 1));
  };
  return (
    <div class="view-bar">
      <Button {...views.commands.fit} icon="fit" />
      <Button
        {...views.commands.fitSelected}
        icon="fitSelected"
        disabled={editor.parts.selectedIds.value.length === 0}
      />
      <div class="segments" role="group" aria-label="Views">
        {AXIS_CHOICES.map(({ value, text }) => (
          <Button
            label={`Look along ${text}; again for the other side`}
            run={() => lookAlong(value)}
          >
            {text}
          </Button>
        ))}
        <Button label="Look from a corner" run={() => views.lookFromCorner()}>
          Iso
        </Button>
      </div>
      <Select
        label="What the colours show"
        of={editor.display.colourBy}
        choices={Object.entries(colourMaps.choices).map(([value, text]) => ({
          value,
          text: `Colour: ${text}`,
        }))}
      />
      <Button {...app.section.commands.toggle} pressed={!!app.section.plane}>
        Section
      </Button>
      {app.tools.map(
        ({ name, tool, opener }) =>
          opener && (
            <Button {...opener} pressed={editor.tool.value === tool}>
              {name}
            </Button>
          ),
      )}
      <DisplayMenu app={app} />
    </div>
  );
}

function DisplayMenu({ app: { editor, views, surroundings } }: { app: App }): JSX.Element {
  const { shading, edges } = editor.display;
  return (
    <Menu title="Display" label="Shading, projection and scenery">
      <Segments
        label="Shading"
        of={shading}
        choices={[
          { value: 'smooth', text: 'Smooth' },
          { value: 'flat', text: 'Flat' },
          { value: 'wireframe', text: 'Wireframe' },
          { value: 'points', text: 'Points' },
        ]}
      />
      <Segments
        label="Projection"
        of={views.orbit.orthographic}
        choices={[
          { value: false, text: 'Perspective' },
          { value: true, text: 'Orthographic' },
        ]}
      />
      <Check label="Draw the edges of the elements" of={edges}>
        Element edges
      </Check>
      <Check label="Show the axes in the corner" of={surroundings.showsAxes}>
        Axes
      </Check>
      <Check label="Show a grid under the model" of={surroundings.showsGrid}>
        Ground grid
      </Check>
      <Check label="Show the box around the model" of={surroundings.showsBox}>
        Bounding box
      </Check>
      <Row name="Background">
        <Colour label="Background colour" of={surroundings.background} />
      </Row>
    </Menu>
  );
}
