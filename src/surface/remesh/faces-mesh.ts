import { spanOf, subdivide } from '../../dmffd/breaks.ts';
import { InputError } from '../../feedback/input-error.ts';
import { distance, type Vec3 } from '../../geometry/vector.ts';
import { curvePoint } from '../cad/topology.ts';
import { edgesOf, type SewnEdge, type TrimmedFace } from '../faces/sew.ts';
import { lengthOf } from '../polyline.ts';
import { meshFace, type FaceMesh } from './face-mesh.ts';

export interface ShellMesh {
  positions: Float64Array;
  /** Four for each element; a triangle repeats its third. */
  nodes: Int32Array;
}

/** The nodes of an edge, which all its faces share. */
type Division = { t: number; point: Vec3 }[];

/** A node of a face's border, and the stretch of an edge that follows it. */
interface BorderNode {
  point: Vec3;
  uv: [number, number];
  edge: SewnEdge;
  middle: number;
}

/** Each round halves the stretches of border that a face's mesh could not follow. */
const MAX_ROUNDS = 12;

/** Mostly quads of about that size, with shared nodes where faces meet. */
export function meshFaces(faces: TrimmedFace[], size: number): ShellMesh {
  const divisions = new Map(edgesOf(faces).map((edge) => [edge, divided(edge, size)]));
  const meshes = new Map<TrimmedFace, FaceMesh & { border: Vec3[] }>();
  for (let round = 0; meshes.size < faces.length; round++) {
    if (round === MAX_ROUNDS)
      throw new InputError('A face is too narrow to be meshed. Write STEP or IGES, and mesh that.');
    for (const face of faces.filter((each) => !meshes.has(each))) {
      const loops = borderOf(face, divisions);
      const border = loops.flat();
      const parameters = loops.map((loop) => loop.map(({ uv }) => uv));
      const mesh = loops.some((loop) => loop.length < 3)
        ? [...border.keys()]
        : meshFace(face.surface, parameters, size);
      if (!Array.isArray(mesh)) {
        meshes.set(face, { ...mesh, border: border.map(({ point }) => point) });
        continue;
      }
      for (const { edge, middle } of mesh.map((node) => border[node])) {
        const division = divisions.get(edge) ?? [];
        const before = spanOf(
          division.map(({ t }) => t),
          middle,
        );
        division.splice(before + 1, 0, { t: middle, point: curvePoint(edge, middle) });
        for (const other of meshes.keys())
          if (edge.traces.some(({ surface }) => surface === other.surface)) meshes.delete(other);
      }
    }
  }
  const numbers = new Map<Vec3, number>();
  const nodes = [...meshes.values()].flatMap(({ border, inner, elements }) =>
    elements.flat().map((node) => {
      const point = border[node] ?? inner[node - border.length];
      const number = numbers.get(point) ?? numbers.size;
      numbers.set(point, number);
      return number;
    }),
  );
  return {
    positions: Float64Array.from([...numbers.keys()].flat()),
    nodes: Int32Array.from(nodes),
  };
}

function divided(edge: SewnEdge, size: number): Division {
  const { line, from, to } = edge;
  const length = lengthOf(line.parameters.map(line.at));
  // Two bent edges between the same vertices must not become one line.
  const isBent = length > 1.001 * distance(from, to);
  const count = Math.max(Math.round(length / size), isBent ? 2 : 1);
  return subdivide([0, 1], count).map((t) => ({
    t,
    point: t === 0 ? from : t === 1 ? to : curvePoint(edge, t),
  }));
}

function borderOf(
  { surface, loops }: TrimmedFace,
  divisions: Map<SewnEdge, Division>,
): BorderNode[][] {
  return loops.map((loop) =>
    loop.flatMap(({ edge, forward }) => {
      const [trace] = edge.traces.filter((each) => each.surface === surface);
      const division = divisions.get(edge) ?? [];
      const ordered = forward ? division : division.toReversed();
      return ordered.slice(0, -1).map(({ t, point }, k): BorderNode => {
        const [u, v] = curvePoint(trace, t);
        return { point, uv: [u, v], edge, middle: (t + ordered[k + 1].t) / 2 };
      });
    }),
  );
}
