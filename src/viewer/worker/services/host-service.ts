import { transfer } from 'comlink';
import type { CheckOptions } from '../../../contact/check-options.ts';
import type { CheckResult } from '../../../contact/check-result.ts';
import { gather } from '../../../edit/change.ts';
import { nearestFaceSearch } from '../../../femesh/face-geometry.ts';
import { partMask } from '../../../femesh/look-up.ts';
import type { Affine } from '../../../geometry/affine.ts';
import type { Vec3 } from '../../../geometry/vector.ts';
import type { HitOptions } from '../../../hammer/operations/hit/hit-options.ts';
import type { RevertResult, Workbench } from '../../../hammer/workbench.ts';
import type { DrawingUpdate } from '../feed/drawing-feed.ts';
import type { MeshPatch } from '../host/scene-mesh.ts';
import { buffersOf, type Edited } from '../workspace.ts';
import { defineService, Service } from './service.ts';

interface Changes {
  nodeIds: Float64Array;
  positions: Float64Array;
  patches: MeshPatch[];
}

/** The worker's side of the plugin: what a host's program asks, and what it is told. */
export class HostService extends Service {
  /** @param absent The ids of parts that count as not being there. */
  hit(options: HitOptions, absent: number[]): Edited {
    const { bench } = this.workspace;
    if (absent.length === 0) return this.workspace.edited(bench.hit(options));
    const parts = options.parts ?? (options.at && this.partsNearest(options.at, absent));
    const lock = [...(options.lock ?? []), ...absent];
    return this.workspace.edited(bench.hit({ ...options, parts, lock }));
  }

  check(options: CheckOptions): CheckResult {
    return this.workspace.bench.check(options);
  }

  repairs(): ReturnType<Workbench['repairs']> {
    return this.workspace.bench.repairs();
  }

  revert(ids: number | readonly number[]): Edited<RevertResult> {
    return this.workspace.edited(this.workspace.bench.revert(ids));
  }

  /** What has moved since the last call. */
  changes(): Changes {
    const { bench, scene, moved } = this.workspace;
    const { nodeIds, positions } = bench.deck.model;
    const nodes = moved.take().sort();
    const changes = {
      nodeIds: new Float64Array(nodes).map((node) => nodeIds[node]),
      positions: gather(positions, nodes),
      patches: scene?.patchesFor(nodes) ?? [],
    };
    return transfer(changes, [changes, ...changes.patches].flatMap(buffersOf));
  }

  /** Follows the host's meshes to where they stand now. That is no edit. */
  place(placements: (Affine | undefined)[]): DrawingUpdate {
    const { scene, feed, moved } = this.workspace;
    placements.forEach((placement, part) => placement && scene?.place(part, placement));
    moved.clear();
    const update = feed.update();
    return transfer(update, buffersOf(update));
  }

  private partsNearest(point: Vec3, absent: number[]): number[] {
    const { mesh } = this.workspace.bench;
    const search = nearestFaceSearch(mesh);
    search.mask = partMask(mesh.model, absent).map((isAbsent) => 1 - isAbsent);
    const face = search.find(point);
    return face < 0 ? absent : [mesh.model.parts[mesh.faces.parts[face]].id];
  }
}

declare module './service.ts' {
  interface Services {
    host: HostService;
  }
}

export default defineService('host', HostService);
