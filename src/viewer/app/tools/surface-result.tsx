import type { JSX } from 'preact';
import { counted } from '../../../feedback/number-text.ts';
import type { Deviation } from '../../../surface/fitted.ts';
import type { SurfaceSummary } from '../../../surface/summary.ts';
import { COLOUR_MAP } from '../../drawing/colours.ts';
import type { Editor } from '../../editor/editor.ts';
import type { SurfaceTool } from '../../tools/surface-tool.ts';
import { Button } from '../controls/button.tsx';
import { Check, isPositive, NumberField, Row } from '../controls/fields.tsx';
import { SOLVER_FORMATS, type Saving } from '../saving.ts';

const CAD_FORMATS = { STEP: 'step', IGES: 'igs' };

interface ResultProps {
  surface: SurfaceTool;
  editor: Editor;
  saving: Saving;
}

/** How good the last fit is, what to show of it, and its export. */
export function SurfaceResult({ surface, editor, saving }: ResultProps): JSX.Element | null {
  const { fit, stale, shows, scaleTop, cap, elementSize } = surface;
  if (!fit.value) return null;
  const { summary } = fit.value;
  const hasFaces = summary.method === 'faces';
  const distances = ({ largest, rms }: Deviation): string =>
    `${editor.lengthText(largest)}, RMS ${editor.lengthText(rms)}`;
  return (
    <div class="form" role="group" aria-label="Fitted surface">
      {stale.value ? (
        <p class="warning">Out of date: the mesh or the settings have changed. Fit again.</p>
      ) : (
        <p class={summary.withinTolerance ? undefined : 'warning'}>
          {summary.withinTolerance ? 'Within' : 'Not within'} {editor.lengthText(summary.tolerance)}
          : {formOf(summary)}.
        </p>
      )}
      <p class="note">
        To surface: {distances(summary.meshToSurface)}
        <br />
        To mesh: {distances(summary.surfaceToMesh)}
        {hasFaces && summary.surfaces > 1 && (
          <>
            <br />
            Between faces: {editor.lengthText(summary.largestGap)}
          </>
        )}
      </p>
      {summary.warnings.map((warning) => (
        <p class="warning">{warning}</p>
      ))}
      <div class="controls" style={{ flexWrap: 'wrap' }}>
        <Check
          label={hasFaces ? 'Show the edges of the faces' : 'Show the contours'}
          of={shows.contours}
        >
          {hasFaces ? 'Edges' : 'Contours'}
        </Check>
        {!hasFaces && (
          <Check label="Show the control net" of={shows.net}>
            Net
          </Check>
        )}
        <Check label="Show lines on the surface" of={shows.isoLines}>
          Surface
        </Check>
        <Check label="Colour the mesh's points by distance" of={shows.distances}>
          Distance
        </Check>
      </div>
      {shows.distances.value && <DistanceScale top={scaleTop.value} />}
      <Row name="CAD">
        <Exports surface={surface} saving={saving} formats={CAD_FORMATS} />
        {summary.closed && (
          <Check label="Cap the ends, to make a solid" of={cap}>
            Cap
          </Check>
        )}
      </Row>
      <Row name="Quads">
        <NumberField
          label="Element size of the quad mesh"
          unit="mm"
          of={elementSize}
          accepts={isPositive}
        />
      </Row>
      <div class="controls">
        <Exports surface={surface} saving={saving} formats={SOLVER_FORMATS} />
      </div>
    </div>
  );
}

function formOf({
  method,
  surfaces,
  sections,
  controlPoints,
  smoothShare,
}: SurfaceSummary): string {
  if (method === 'faces')
    return `${counted(surfaces, 'trimmed face')}, ${Math.floor(100 * smoothShare)}% of the area smooth`;
  const course = method === 'spine' ? " along the part's spine" : '';
  const several = surfaces > 1 ? `, ${surfaces} surfaces` : '';
  return `${sections} sections${course}, ${controlPoints.join(' × ')} points${several}`;
}

function DistanceScale({ top }: { top: number }): JSX.Element {
  return (
    <div class="controls note" role="img" aria-label={`Distances from 0 to ${top} mm`}>
      0
      <div style={{ display: 'flex', flex: 1, height: '10px' }}>
        {COLOUR_MAP.map((background) => (
          <div style={{ flex: 1, background }} />
        ))}
      </div>
      {Number(top.toPrecision(3))} mm
    </div>
  );
}

function Exports({
  surface,
  saving,
  formats,
}: Omit<ResultProps, 'editor'> & { formats: Record<string, string> }): JSX.Element {
  const save = async (extension: string): Promise<void> => {
    const file = await surface.write(extension);
    const missed = surface.fit.value?.summary.withinTolerance ? [] : ['It misses the tolerance.'];
    saving.deliver(file && { ...file, notes: [...missed, ...file.notes] });
  };
  return (
    <>
      {Object.entries(formats).map(([name, extension]) => (
        <Button
          label={`Write the surface as ${name}`}
          disabled={surface.stale.value || surface.fitting.value}
          run={() => save(extension)}
        >
          {name}
        </Button>
      ))}
    </>
  );
}
