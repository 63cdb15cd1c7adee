import { proxy, transfer, type ProxyMarked, type Remote } from 'comlink';
import { gather } from '../../edit/change.ts';
import { Scope, type ScopeOptions } from '../../edit/scope.ts';
import { InputError } from '../../feedback/input-error.ts';
import type { Progress } from '../../feedback/task.ts';
import type { DeckInfo } from '../../femesh/deck/deck-info.ts';
import { stemOf } from '../../femesh/deck/paths.ts';
import { hasMoved } from '../../femesh/deck/save.ts';
import { typicalFaceSize } from '../../femesh/face-geometry.ts';
import type { UnitName } from '../../femesh/units.ts';
import { sequence } from '../../geometry/buckets.ts';
import type { Vec3 } from '../../geometry/vector.ts';
import { planHit } from '../../hammer/operations/hit/hit-options.ts';
import { Workbench } from '../../hammer/workbench.ts';
import type { DrawingData } from './feed/drawing-feed.ts';
import { blobOf, downloadOf, type Download } from './files/download.ts';
import { fileTreeOf, type FileBranch } from './files/file-tree.ts';
import { numberingOf } from './files/numbering.ts';
import { mainFileCandidates, sourceOf, unzipped, type OfferedFile } from './files/offered-files.ts';
import type { MeshData } from './host/scene-mesh.ts';
import { SceneModel } from './host/scene-model.ts';
import type { Footprint } from './picking/footprint.ts';
import { hitAt, type HitSettings } from './picking/hit-settings.ts';
import { partsAlong, probe, type PickRay, type Probe } from './picking/probe.ts';
import type { ServiceDefinition, Services } from './services/service.ts';
import { buffersOf, Workspace, type Edited, type Outcome } from './workspace.ts';

export interface OpenRequest {
  files: OfferedFile[];
  /** Default: the file that no other one includes. */
  main?: string;
  units?: UnitName;
  case?: number;
  /** The unit in which earlier work was done. It counts as a choice only if it differs. */
  formerUnit?: UnitName;
  /** The files are the sheets that show a solid. */
  showsSolid?: boolean;
}

/** The meshes of a host's scene, in place of a deck. */
export interface MeshRequest {
  meshes: MeshData[];
  units?: UnitName;
}

export interface OpenedDeck {
  info: DeckInfo;
  /** The id of each part, by the index that drawing and picking use. */
  partIds: number[];
  nodeSets: { id: number; name: string; size: number }[];
  /** The main file. Absent for a host's meshes. */
  fileTree: FileBranch | undefined;
  /** The same for decks whose nodes and parts have the same ids, wherever the nodes stand. */
  numbering: string;
  elementSize: number;
  /** False where the mesh can only be written in another format. */
  savable: boolean;
  /** As it was requested. */
  showsSolid?: boolean;
  /** It is a new state of the deck before it, so the view stays. */
  isRevision?: boolean;
}

interface Opening {
  deck: OpenedDeck;
  drawing: DrawingData;
}

export interface Preview {
  direction: Vec3;
  footprint: Footprint;
}

/** The session as the main thread sees it, with each service under its name. */
export type RemoteSession = Remote<
  Session & { [Name in keyof Services]: Services[Name] & ProxyMarked }
>;

/** The worker's side of the viewer: one `Workbench`, with picking and what there is to draw. */
export class Session {
  private opened: Workspace | undefined;
  private readonly services: ServiceDefinition[];

  constructor(services: ServiceDefinition[]) {
    this.services = services;
    this.startServices();
  }

  private startServices(): void {
    for (const service of this.services)
      Object.assign(this, { [service.name]: proxy(service.create(() => this.state)) });
  }

  private get state(): Workspace {
    if (!this.opened) throw new InputError('No deck is open.');
    return this.opened;
  }

  /** Answered to show that the worker is alive. */
  ping(): void {}

  /** Holds a lock for as long as the worker lives, and gives its name, if the browser allows. */
  async holdLock(): Promise<string | undefined> {
    if (!('locks' in navigator)) return undefined;
    const name = `rubberhammer.worker.${crypto.randomUUID()}`;
    return new Promise((held) => {
      navigator.locks
        .request(name, () => new Promise(() => held(name)))
        .catch(() => held(undefined));
    });
  }

  /** Opens the deck, or lists the files to choose from when several could be the main one. */
  async open(
    request: OpenRequest | MeshRequest,
    onProgress: Progress = () => {},
  ): Promise<Opening | { candidates: string[] }> {
    if ('meshes' in request) {
      const scene = new SceneModel(request.meshes, request.units);
      return this.begin(new Workspace(scene.bench, scene));
    }
    const files = await unzipped(request.files);
    const candidates = request.main ? [request.main] : await mainFileCandidates(files);
    if (candidates.length === 0) throw new InputError('None of these files is a deck or a mesh.');
    if (candidates.length > 1) return { candidates };

    const { units, formerUnit } = request;
    const bench = await Workbench.open(sourceOf(files), candidates[0], {
      units,
      case: request.case,
      onProgress,
    });
    if (formerUnit && formerUnit !== bench.deck.unit.name) bench.setUnit(formerUnit);
    onProgress('Indexing the mesh', 0);
    const workspace = new Workspace(bench);
    onProgress('Indexing the mesh', 0.7);
    return this.begin(workspace, request.showsSolid);
  }

  setUnit(name: UnitName): Outcome {
    this.state.bench.setUnit(name);
    return this.state.outcome();
  }

  probe(pickRay: PickRay): Probe | undefined {
    const { bench, feed } = this.state;
    return probe(bench.mesh, pickRay, feed.linkedNodes);
  }

  partsAlong(pickRay: PickRay): number[] {
    return partsAlong(this.state.bench.mesh, pickRay);
  }

  /** What a hit at the probed point would do, if it can be made there. */
  preview(at: Probe, settings: HitSettings, shown: PickRay['layers']): Preview | undefined {
    const { bench, tracer } = this.state;
    try {
      const operation = planHit(bench.mesh, hitAt(bench.mesh.model, at, settings, 0));
      return { direction: operation.direction, footprint: tracer.trace(operation, shown) };
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  /** Picks on the mesh as it is now, so that queued hits each meet the surface left by the last. */
  hit(pickRay: PickRay, settings: HitSettings, amount: number): Edited & { part: number } {
    const { bench } = this.state;
    const at = this.probe(pickRay);
    const { part, layers } = pickRay;
    if (!at && part !== undefined && layers.some((mask) => mask[part])) {
      throw new InputError(
        'The part that you were hitting has left the cursor. Point at it again.',
      );
    }
    if (!at) throw new InputError('Point at the model first, then press the key.');
    const options = hitAt(bench.mesh.model, at, settings, amount);
    const result = this.beforeCheck(() => bench.hit(options));
    return Object.assign(this.state.edited(result), { part: at.part });
  }

  goTo(done: number): Outcome {
    const { bench } = this.state;
    this.beforeCheck(() => bench.goTo(done));
    return this.state.outcome();
  }

  /** Undoes (-1) or redoes (1) a step. */
  step(by: number): Outcome {
    return this.goTo(this.state.bench.history.done + by);
  }

  /** Where the nodes stand that are locked singly or by a set, but for those of hidden parts. */
  lockedPoints({ lockNodes, lockSets }: ScopeOptions, shown: Uint8Array): Float64Array {
    const { mesh } = this.state.bench;
    const { lockedNodes } = new Scope(mesh, { lockNodes, lockSets });
    const { membership } = mesh;
    const nodes = Int32Array.from(lockedNodes).filter(
      (node) => membership.inAny(node, shown) || membership.partsOf(node).length === 0,
    );
    return gather(mesh.model.positions, nodes);
  }

  download(): Download {
    return downloadOf(this.state.bench.save());
  }

  /** The mesh as it stands, in the format of that extension. */
  convert(extension: string): Download {
    const { bench } = this.state;
    const name = `${stemOf(bench.deck.files[0].path)}-mesh.${extension}`;
    const { chunks, leftOut } = bench.convert(name);
    return {
      name,
      content: blobOf(chunks),
      notes: leftOut.length > 0 ? ['Left out or changed:', ...leftOut] : [],
    };
  }

  /** The index and x, y, z of each node that has moved, as the local server takes them. */
  moves(): Float64Array {
    const { deck, mesh } = this.state.bench;
    const moved = sequence(mesh.nodeCount).filter((node) => hasMoved(deck, node));
    const moves = new Float64Array(4 * moved.length);
    moved.forEach((node, k) => {
      moves[4 * k] = node;
      for (let axis = 0; axis < 3; axis++)
        moves[4 * k + 1 + axis] = deck.model.positions[3 * node + axis];
    });
    return transfer(moves, [moves.buffer]);
  }

  /** The live check of the edit runs once the answer is sent, while the page draws it. */
  private beforeCheck<T>(edit: () => T): T {
    const { bench } = this.state;
    setTimeout(() => bench.catchUp());
    return bench.postponingCheck(edit);
  }

  private begin(workspace: Workspace, showsSolid?: boolean): Opening {
    // What the services know is of the deck before.
    if (this.opened) this.startServices();
    const { bench, feed } = (this.opened = workspace);
    const { parts, nodeSets } = bench.deck.model;
    const deck: OpenedDeck = {
      info: bench.info(),
      partIds: parts.map(({ id }) => id),
      nodeSets: nodeSets.map(({ id, name, nodes }) => ({ id, name, size: nodes.length })),
      fileTree: fileTreeOf(bench.deck.model),
      numbering: numberingOf(bench.deck.model),
      elementSize: typicalFaceSize(bench.mesh),
      savable: !bench.deck.unsavable,
      showsSolid,
    };
    const drawing = feed.whole();
    return transfer({ deck, drawing }, buffersOf(drawing));
  }
}
