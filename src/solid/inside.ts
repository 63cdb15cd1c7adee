import { curvedEmbedding } from '../dmffd/embedding.ts';
import { distance, pointAt, type Vec3 } from '../geometry/vector.ts';
import type { Solid } from './solid.ts';

/** Along each axis of a body, in the search for the nearest one. */
const SAMPLES = Array.from({ length: 33 }, (_, step) => step / 32);

/** A test of whether a point lies in any of the solid's bodies, or on its boundary. */
export function insideTest({ bodies }: Solid): (point: Vec3) => boolean {
  const embeddings = bodies.map(({ volume }) => curvedEmbedding(volume));
  return (point) => embeddings.some((embed) => embed(Float64Array.from(point), 0, [0, 0, 0]));
}

/** The index of the body that comes nearest to a point, to about a thirtieth of its size. */
export function bodyNearest({ bodies }: Solid, point: Vec3): number {
  const gaps = bodies.map(({ volume }) => {
    const samples = volume.onGrid([SAMPLES, SAMPLES, SAMPLES]);
    let gap = Infinity;
    for (let at = 0; at < samples.length / 3; at++)
      gap = Math.min(gap, distance(pointAt(samples, at), point));
    return gap;
  });
  return gaps.indexOf(Math.min(...gaps));
}
