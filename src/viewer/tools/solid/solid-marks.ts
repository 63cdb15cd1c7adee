import { boxAround, centreOf } from '../../../geometry/box.ts';
import type { Vec3 } from '../../../geometry/vector.ts';
import type { Solid } from '../../../solid/index.ts';
import { parametersOnFace } from '../../../solid/joins.ts';
import { AXES, type BodyFace } from '../../../solid/solid.ts';
import { Strokes } from '../../drawing/strokes.ts';
import { drawNet, NET_COLOURS } from '../net/net-strokes.ts';
import type { Net } from '../net/net.ts';

/** Of the face that stays, and of the one that comes to it. */
export const JOIN_COLOURS = ['#7fe0ff', '#d9a0ff'];

const KINDS = ['coons0', 'coons1', 'coons2'] as const;
/** A marked face has lines at these parameters, each of so many segments. */
const FACE_LINES = [0, 0.25, 0.5, 0.75, 1];
const SEGMENTS = 24;

export const centreOfSolid = ({ bodies }: Solid): Vec3 =>
  centreOf(boxAround(bodies.flatMap(({ volume }) => volume.at([0.5, 0.5, 0.5]))));

export function netStrokes(solid: Solid, body: number, net: Net, selected: number[]): Strokes {
  const strokes = new Strokes({ onTop: true });
  drawNet(strokes, net, {
    kind: KINDS[solid.bodies[body].kind],
    colour: NET_COLOURS.free,
    selected,
  });
  return strokes;
}

/** The two faces that are about to be joined. */
export function joinStrokes({ bodies }: Solid, faces: BodyFace[]): Strokes {
  const strokes = new Strokes({ onTop: true });
  const steps = Array.from({ length: SEGMENTS + 1 }, (_, step) => step / SEGMENTS);
  faces.forEach((face, side) => {
    for (const running of AXES.filter((axis) => axis !== face.axis)) {
      for (const level of FACE_LINES) {
        const line = parametersOnFace(face, (axis) => (axis === running ? steps : [level]));
        const points = line.flatMap((uvw) => bodies[face.body].volume.at(uvw));
        const width = level === 0 || level === 1 ? 3.5 : 1.5;
        strokes.polyline(points, { colour: JOIN_COLOURS[side], width });
      }
    }
  });
  return strokes;
}
