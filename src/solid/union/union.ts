// The outer surface of overlapping bodies, by Manifold's boolean.
import type { Manifold, ManifoldToplevel, Mesh } from 'manifold-3d';
import { InputError } from '../../feedback/input-error.ts';
import { facesOf, type Faces } from '../../femesh/faces.ts';
import type { Model } from '../../femesh/model.ts';
import { plainModel } from '../../femesh/plain-model.ts';
import { boxAround, centreOf, diagonalOf } from '../../geometry/box.ts';
import { pointAt, type Vec3 } from '../../geometry/vector.ts';
import { perAxis, type Solid } from '../solid.ts';
import type { Overlap } from './overlaps.ts';
import { closedShells, trianglesOf } from './shells.ts';
import { withoutShortEdges } from './short-edges.ts';
import { surfaceOf, type Triangle, type Vertex } from './surface.ts';

/** Single precision has this many bits after the leading one. */
const FRACTION_BITS = 23;
/** In steps of single precision: a thinner piece or hollow, or a shorter edge, is due to rounding. */
const MIN_STEPS = 8;

/** From one number in single precision to the next. */
const stepAt = (value: number): number =>
  2 ** (Math.floor(Math.log2(Math.abs(value))) - FRACTION_BITS);

let loading: Promise<ManifoldToplevel> | undefined;

function loadManifold(): Promise<ManifoldToplevel> {
  return (loading ??= import('./manifold.ts')
    .then(async ({ default: instantiate }) => {
      const library = await instantiate();
      library.setup();
      return library;
    })
    .catch((error: unknown) => {
      loading = undefined;
      throw new InputError(
        `The module that unites bodies could not be loaded (${String(error)}). In a browser, reload the page.`,
      );
    }));
}

/**
 * One closed surface around a solid's hexahedra, with a part for each body. Faces that no other
 * body cuts stay quads, on the mesh's own nodes.
 */
export async function unionOf(solid: Solid, mesh: Model, overlaps: Overlap[]): Promise<Model> {
  const library = await loadManifold();
  const faces = facesOf(mesh);
  const grid = new PrecisionGrid(mesh.positions);
  // WebAssembly's memory is not collected.
  const owned: Manifold[] = [];
  const own = (manifold: Manifold): Manifold => (owned.push(manifold), manifold);
  try {
    const shells = closedShells(solid, faces, overlaps).map((shell) =>
      own(new library.Manifold(meshOf(library, faces, shell, grid))),
    );
    const triangles = own(library.Manifold.union(shells))
      .decompose()
      .map(own)
      .filter((piece) => Math.abs(piece.volume()) > MIN_STEPS * grid.step * piece.surfaceArea())
      .flatMap((piece) => trianglesIn(piece.getMesh(), grid));
    const { positions, nodes, sources } = surfaceOf(
      withoutShortEdges(triangles, MIN_STEPS * grid.resolution),
      grid.resolution,
    );
    const quads = { nodes, parts: sources.map((face) => faces.parts[face]) };
    return plainModel({ positions, quads, partNames: solid.bodies.map(({ name }) => name) });
  } finally {
    for (const manifold of owned) manifold.delete();
  }
}

function meshOf(
  library: ManifoldToplevel,
  faces: Faces,
  shell: number[],
  grid: PrecisionGrid,
): Mesh {
  const vertexOf = new Map<number, number>();
  const corners: number[] = [];
  const sources: number[] = [];
  for (const face of shell) {
    for (const triangle of trianglesOf(faces, face)) {
      for (const node of triangle) {
        const vertex = vertexOf.get(node) ?? vertexOf.size;
        vertexOf.set(node, vertex);
        corners.push(vertex);
      }
      sources.push(face);
    }
  }
  return new library.Mesh({
    numProp: 3,
    vertProperties: Float32Array.from([...vertexOf.keys()].flatMap((node) => grid.snapped(node))),
    triVerts: Uint32Array.from(corners),
    faceID: Uint32Array.from(sources),
  });
}

function trianglesIn({ vertProperties, triVerts, faceID }: Mesh, grid: PrecisionGrid): Triangle[] {
  const vertices = Array.from({ length: vertProperties.length / 3 }, (_, vertex) =>
    grid.restored(pointAt(vertProperties, vertex)),
  );
  return Array.from(faceID, (source, at) => ({
    source,
    corners: [0, 1, 2].map((corner) => vertices[triVerts[3 * at + corner]]),
  }));
}

/**
 * Manifold takes and gives single precision. Around the solid's centre, and on an even grid, that
 * is fine enough anywhere in a car, and faces in one plane of x, y or z stay exactly in it.
 */
class PrecisionGrid {
  readonly step: number;
  /** A length that single precision tells from 0, also about the origin, as in STL. */
  readonly resolution: number;
  private readonly positions: Float64Array;
  private readonly centre: Vec3;
  private readonly nodeAt = new Map<string, number>();

  constructor(positions: Float64Array) {
    const box = boxAround(positions);
    this.positions = positions;
    this.centre = centreOf(box);
    this.step = stepAt(diagonalOf(box));
    this.resolution = Math.max(this.step, ...[...box.min, ...box.max].map(stepAt));
  }

  snapped(node: number): Vec3 {
    const { positions, centre, step } = this;
    const point = perAxis((c) => step * Math.round((positions[3 * node + c] - centre[c]) / step));
    this.nodeAt.set(point.join(), node);
    return point;
  }

  /** A node that comes back gets all its digits again. */
  restored(point: Vec3): Vertex {
    const node = this.nodeAt.get(point.join());
    return node === undefined
      ? { point: perAxis((c) => point[c] + this.centre[c]), isCut: true }
      : { point: pointAt(this.positions, node), isCut: false };
  }
}
