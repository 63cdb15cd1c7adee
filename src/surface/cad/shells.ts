// Sewn faces as shells, and as solids.
import { Basis } from '../../dmffd/basis.ts';
import { subdivide } from '../../dmffd/breaks.ts';
import { InputError } from '../../feedback/input-error.ts';
import { coordinates } from '../../feedback/number-text.ts';
import type { Vec3 } from '../../geometry/vector.ts';
import { heightOver, isStarShaped, planeOf } from './end-boundary.ts';
import {
  curvePoint,
  surfaceOn,
  type BrepFace,
  type BrepSolid,
  type Edge,
  type Loop,
} from './topology.ts';

type EdgeUse = Loop[number];

const startOf = ({ edge, forward }: EdgeUse): Vec3 => (forward ? edge.from : edge.to);
const endOf = ({ edge, forward }: EdgeUse): Vec3 => (forward ? edge.to : edge.from);

/** The faces in groups that edges connect. */
export function shellsOf<Face extends BrepFace>(faces: Face[]): Face[][] {
  const facesAt = new Map<Edge, Face[]>();
  for (const face of faces) {
    for (const { edge } of face.loops.flat())
      facesAt.set(edge, [...(facesAt.get(edge) ?? []), face]);
  }
  const left = new Set(faces);
  const shells: Face[][] = [];
  for (const seed of left) {
    const shell = new Set([seed]);
    for (const face of shell) {
      left.delete(face);
      for (const { edge } of face.loops.flat()) facesAt.get(edge)?.forEach((at) => shell.add(at));
    }
    shells.push([...shell]);
  }
  return shells;
}

/** Whether every edge has two faces, which run along it in opposite directions. */
export function isClosed(shell: BrepFace[]): boolean {
  return [...usesByEdge(shell).values()].every(
    (uses) => uses.length === 2 && uses[0].forward !== uses[1].forward,
  );
}

function usesByEdge(shell: BrepFace[]): Map<Edge, EdgeUse[]> {
  const uses = new Map<Edge, EdgeUse[]>();
  for (const use of shell.flatMap(({ loops }) => loops.flat()))
    uses.set(use.edge, [...(uses.get(use.edge) ?? []), use]);
  return uses;
}

/** The shell with a cap on each opening. An opening within `tolerance` of a plane gets a flat one. */
export function capped(shell: BrepFace[], tolerance: number, notes: string[]): BrepSolid {
  const caps = openingsOf(shell).flatMap((loop): BrepFace[] => {
    const ring = ringOf(loop);
    const plane = planeOf(ring);
    if (ring.every((point) => Math.abs(heightOver(plane, point)) <= tolerance))
      return [{ surface: plane, loops: [loop] }];
    const problem = `The opening near (${coordinates(plane.origin).join(', ')}) is not flat`;
    if (!isStarShaped(ring))
      throw new InputError(`${problem}, and no cap fits it. Write the surface without caps.`);
    notes.push(`${problem}, so its cap is a fan of straight lines from its centre.`);
    return fanOver(loop, plane.origin);
  });
  return { shell: [...shell, ...caps], cavities: [] };
}

/** Points along a loop, in its direction. */
export function ringOf(loop: Loop): Vec3[] {
  return loop.flatMap(({ edge, forward }) => {
    const parameters = subdivide(edge.basis.breaks(), 4);
    return (forward ? parameters : parameters.reverse()).slice(1).map((t) => curvePoint(edge, t));
  });
}

/** The free edges as loops, in the direction that a cap needs. */
function openingsOf(shell: BrepFace[]): Loop[] {
  const left = new Set(
    [...usesByEdge(shell).values()]
      .filter((uses) => uses.length === 1)
      .map(([{ edge, forward }]) => ({ edge, forward: !forward })),
  );
  const loops: Loop[] = [];
  for (const first of left) {
    const loop: Loop = [];
    for (let use: EdgeUse | undefined = first; use;) {
      left.delete(use);
      loop.push(use);
      const end = endOf(use);
      use = end === startOf(first) ? undefined : [...left].find((next) => startOf(next) === end);
    }
    loops.push(loop);
  }
  return loops;
}

/** A ruled face from each edge to the apex. */
function fanOver(loop: Loop, apex: Vec3): BrepFace[] {
  const line = Basis.bezier(2);
  const spokes = loop
    .map(startOf)
    .map((from) => ({ basis: line, points: [from, apex], from, to: apex }));
  return loop.map((use, k) => {
    const rows = [use.edge.points, use.edge.points.map(() => apex)];
    const up = { edge: spokes[(k + 1) % spokes.length], forward: true };
    return {
      surface: surfaceOn(use.edge.basis, line, use.forward ? rows : rows.reverse(), false),
      loops: [[use, up, { edge: spokes[k], forward: false }]],
    };
  });
}
