import type { JSX } from 'preact';
import {
  joinFaces,
  nearestFreeFaces,
  removeJoin,
  setContinuity,
} from '../../../solid/editing/index.ts';
import { faceName, freeFacesOf, isSameFace } from '../../../solid/joins.ts';
import type { BodyFace, Join, Solid } from '../../../solid/solid.ts';
import { JOIN_COLOURS } from '../../tools/solid/solid-marks.ts';
import { Button } from '../controls/button.tsx';
import { Row, Select, setting, type Choice } from '../controls/fields.tsx';
import type { SolidProps } from './solid-body-rows.tsx';

const CONTINUITIES: Choice<Join['continuity']>[] = [
  { value: 'position', text: 'Position', label: 'Join the faces, and let them meet at an angle' },
  { value: 'tangent', text: 'Tangent', label: 'Join the faces, with no kink across them' },
];

const SIDES = [
  { name: 'Keep', label: 'The face that stays' },
  { name: 'Bring', label: 'The face that comes to it' },
];

const faceText = ({ bodies }: Solid, face: BodyFace): string =>
  `${bodies[face.body].name} ${faceName(face)}`;

const pairText = (solid: Solid, faces: BodyFace[]): string =>
  faces.map((face) => faceText(solid, face)).join(' – ');

/** The joins of the body that is edited, and a new one. */
export function JoinRows({ tool, solid }: SolidProps): JSX.Element {
  const body = tool.body.value;
  const faces = tool.joining.value;
  const free = freeFacesOf(solid);
  const begin = (): void => {
    // The body that is being edited is the one to give way.
    tool.joining.value = nearestFreeFaces(solid, body)?.toReversed() ?? free.slice(0, 2);
  };
  return (
    <>
      {solid.joins.map(
        ({ from, to }, index) =>
          (from.body === body || to.body === body) && (
            <JoinRow tool={tool} solid={solid} index={index} />
          ),
      )}
      {faces ? (
        <NewJoinRows tool={tool} solid={solid} faces={faces} />
      ) : (
        <Button label="Choose two faces to join" disabled={free.length < 2} run={begin}>
          Join faces…
        </Button>
      )}
    </>
  );
}

function JoinRow({ tool, solid, index }: SolidProps & { index: number }): JSX.Element {
  const { from, to, continuity } = solid.joins[index];
  const text = pairText(solid, [from, to]);
  const change = (next: Join['continuity']): boolean =>
    tool.edit(`Join ${text} by ${next}`, (now) => setContinuity(now, index, next));
  return (
    <div class="controls join">
      <span title={text}>{text}</span>
      <Select
        label={`Continuity of ${text}`}
        of={setting(continuity, change)}
        choices={CONTINUITIES}
      />
      <Button
        label={`Remove the join ${text}`}
        icon="close"
        kind="quiet"
        run={() => tool.edit(`Remove the join ${text}`, (now) => removeJoin(now, index))}
      />
    </div>
  );
}

function NewJoinRows({ tool, solid, faces }: SolidProps & { faces: BodyFace[] }): JSX.Element {
  const free = freeFacesOf(solid);
  const choices = free.map((face, value) => ({ value, text: faceText(solid, face) }));
  const join = (continuity: Join['continuity']): boolean =>
    tool.edit(`Join ${pairText(solid, faces)} by ${continuity}`, (now) =>
      joinFaces(now, faces[0], faces[1], continuity),
    );
  return (
    <>
      {SIDES.map(({ name, label }, side) => (
        <Row name={name}>
          <span class="face-colour" style={{ background: JOIN_COLOURS[side] }} />
          <Select
            label={label}
            choices={choices}
            of={setting(
              free.findIndex((face) => isSameFace(face, faces[side])),
              (chosen) => (tool.joining.value = faces.with(side, free[chosen])),
            )}
          />
        </Row>
      ))}
      <Row name="Join by">
        {CONTINUITIES.map(({ value, text, label = text }) => (
          <Button label={label} run={() => join(value)}>
            {text}
          </Button>
        ))}
        <Button label="Join nothing" keys={['Esc']} run={() => tool.cancel()}>
          Cancel
        </Button>
      </Row>
    </>
  );
}
