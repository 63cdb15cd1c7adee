import { gather } from '../../../edit/change.ts';
import type { Deck } from '../../../femesh/deck/deck.ts';
import { SourceFile } from '../../../femesh/deck/source-file.ts';
import type { Model } from '../../../femesh/model.ts';
import { plainModel } from '../../../femesh/plain-model.ts';
import type { UnitName } from '../../../femesh/units.ts';
import { applyAffine, compose, invert, type Affine } from '../../../geometry/affine.ts';
import { sequence } from '../../../geometry/buckets.ts';
import { intList } from '../../../geometry/typed-list.ts';
import { Workbench } from '../../../hammer/workbench.ts';
import { mapPoints } from './map-points.ts';
import { SceneMesh, type MeshData, type MeshPatch } from './scene-mesh.ts';

/** A host's meshes as one model in the scene's coordinates, a part for each. */
export class SceneModel {
  readonly bench: Workbench;
  private readonly meshes: SceneMesh[];
  /** The nodes of part k run from entry k up to entry k + 1. */
  private readonly firstNodes = [0];

  constructor(meshes: MeshData[], units?: UnitName) {
    this.meshes = meshes.map((data) => new SceneMesh(data));
    this.meshes.forEach(({ nodeCount }, part) =>
      this.firstNodes.push(this.firstNodes[part] + nodeCount),
    );
    this.bench = new Workbench(filelessDeck(this.joined()));
    if (units) this.bench.setUnit(units);
  }

  /** Takes a part to where the host has put its mesh, with all its earlier and undone shapes. */
  place(part: number, placement: Affine): void {
    const { bench } = this;
    const mesh = this.meshes[part];
    if (JSON.stringify(placement) === JSON.stringify(mesh.placement)) return;
    bench.catchUp();
    const move = compose(invert(mesh.placement), placement);
    mesh.placement = placement;
    const [first, end] = this.firstNodes.slice(part, part + 2);
    mapPoints(move, bench.deck.opened.subarray(3 * first, 3 * end));
    const { steps } = bench.history;
    const repairs = steps.flatMap((step) => step.repairs ?? []);
    const { id } = bench.deck.model.parts[part];
    // A site between two meshes goes with the first.
    for (const repair of repairs)
      if (repair.parts[0] === id) repair.at = applyAffine(move, repair.at);
    for (const { change } of [...steps, ...repairs]) {
      const inPart = (k: number): boolean => change.nodes[k] >= first && change.nodes[k] < end;
      mapPoints(move, change.before, inPart);
      mapPoints(move, change.after, inPart);
    }
    const before = bench.deck.model.positions.slice(3 * first, 3 * end);
    const after = before.slice();
    mapPoints(move, after);
    bench.apply({ nodes: sequence(end - first).map((node) => first + node), before, after });
  }

  /** What the host must write into its meshes now that these nodes have moved. */
  patchesFor(moved: Int32Array): MeshPatch[] {
    const { model, opened } = this.bench.deck;
    return this.meshes.flatMap((mesh, part) => {
      const [first, end] = this.firstNodes.slice(part, part + 2);
      const nodes = moved.filter((node) => node >= first && node < end);
      if (nodes.length === 0) return [];
      const from = gather(opened, nodes);
      const displacements = gather(model.positions, nodes).map((value, at) => value - from[at]);
      const own = nodes.map((node) => node - first);
      return { part, ...mesh.reshape(own, displacements) };
    });
  }

  private joined(): Model {
    const { meshes, firstNodes } = this;
    const positions = new Float64Array(3 * firstNodes[meshes.length]);
    const [nodes, parts] = [intList(), intList()];
    meshes.forEach((mesh, part) => {
      positions.set(mesh.nodePositions(), 3 * firstNodes[part]);
      const triangles = mesh.triangles();
      for (let at = 0; at < triangles.length; at += 3) {
        for (let k = 0; k < 4; k++) nodes.push(firstNodes[part] + triangles[at + Math.min(k, 2)]);
        parts.push(part);
      }
    });
    return plainModel({
      positions,
      quads: { nodes: nodes.copy(), parts: parts.copy() },
      partNames: meshes.map(({ name }) => name),
    });
  }
}

function filelessDeck(model: Model): Deck {
  const file = new SourceFile('meshes', new Uint8Array(0));
  return {
    format: 'meshes',
    model,
    opened: model.positions.slice(),
    unit: { name: 'm', source: 'inferred' },
    warnings: [],
    files: [file],
    root: '',
    absolutePaths: [],
    entries: {
      origins: [{ file, syntax: (_bytes, _start, stored) => ({ patches: [], readBack: stored }) }],
      originOf: new Int32Array(model.nodeIds.length),
      starts: new Uint32Array(model.nodeIds.length),
      repeats: new Uint32Array(0),
      duplicates: new Map(),
    },
    unsavable: "The scene's meshes are changed in place, so there is no file to save.",
  };
}
