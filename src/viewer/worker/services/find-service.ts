import type { CheckOptions } from '../../../contact/check-options.ts';
import { gather } from '../../../edit/change.ts';
import { castRay, type Ray } from '../../../geometry/tree-search.ts';
import { neighboursOf } from '../finding/neighbours.ts';
import { nodesIn, partsIn, type HalfSpace } from '../finding/in-region.ts';
import { findPlaces, type Found } from '../finding/places.ts';
import { defineService, Service } from './service.ts';

/** The worker's side of finding things: by their ids, by a box on the screen, or as neighbours. */
export class FindService extends Service {
  places(text: string): Found {
    return findPlaces(this.workspace.bench, text);
  }

  /** For each list of node indices, where the nodes stand now. */
  points(lists: number[][]): Float64Array[] {
    const { positions } = this.workspace.bench.mesh.model;
    return lists.map((nodes) => gather(positions, Int32Array.from(nodes)));
  }

  /** The indices of the parts marked in `among` that any of the rays meets. */
  partsMet(rays: Ray[], among: Uint8Array): number[] {
    const { faceTree, faces } = this.workspace.bench.mesh;
    const left = among.slice();
    const parts: number[] = [];
    for (const ray of rays) {
      for (let met; (met = castRay(faceTree, ray, left));) {
        left[faces.parts[met.item]] = 0;
        parts.push(faces.parts[met.item]);
      }
    }
    return parts;
  }

  neighbours(partIds: number[], options: CheckOptions): number[] {
    return neighboursOf(this.workspace.bench, partIds, options);
  }

  nodesIn(region: HalfSpace[], shown: Uint8Array): Float64Array {
    return nodesIn(this.workspace.bench.mesh, region, shown);
  }

  partsIn(region: HalfSpace[], shown: Uint8Array, wholly: boolean): number[] {
    return partsIn(this.workspace.bench.mesh, region, shown, wholly);
  }
}

declare module './service.ts' {
  interface Services {
    find: FindService;
  }
}

export default defineService('find', FindService);
