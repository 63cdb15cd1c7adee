import { nodeToFaceClearance, partClearance, type Clearance } from '../../../contact/clearance.ts';
import { nodeIndex } from '../../../femesh/look-up.ts';
import { distance } from '../../../geometry/vector.ts';
import { defineService, Service } from './service.ts';

/** Nodes go by id, and faces and parts by index. */
export interface Measured {
  kind: 'nodes' | 'face' | 'parts';
  between: [number, number];
}

/** Two nodes have no clearance. */
export type Reading = Omit<Clearance, 'net'> & { net?: number };

export class MeasureService extends Service {
  /** There is no reading for a part without faces. */
  read(list: Measured[], asDrawn: boolean): (Reading | undefined)[] {
    return asDrawn ? this.workspace.asDrawn(() => this.readingsOf(list)) : this.readingsOf(list);
  }

  private readingsOf(list: Measured[]): (Reading | undefined)[] {
    const { bench } = this.workspace;
    const { mesh } = bench;
    return list.map(({ kind, between: [a, b] }) => {
      if (kind === 'parts') return partClearance(mesh, a, b);
      if (kind === 'face') return nodeToFaceClearance(mesh, nodeIndex(mesh, a), b);
      const ends: Reading['ends'] = [bench.position(a), bench.position(b)];
      return { ends, distance: distance(...ends) };
    });
  }
}

declare module './service.ts' {
  interface Services {
    measure: MeasureService;
  }
}

export default defineService('measure', MeasureService);
