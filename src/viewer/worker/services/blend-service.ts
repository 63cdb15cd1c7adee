import type { ScopeOptions } from '../../../edit/scope.ts';
import { InputError } from '../../../feedback/input-error.ts';
import { blendChange, otherShapeOf, type OtherShape } from '../../../hammer/operations/blend.ts';
import { Workbench } from '../../../hammer/workbench.ts';
import type { DrawingUpdate } from '../feed/drawing-feed.ts';
import { drawTrial } from '../feed/trial-shape.ts';
import {
  mainFileCandidates,
  sourceOf,
  unzipped,
  type OfferedFile,
} from '../files/offered-files.ts';
import type { Outcome } from '../workspace.ts';
import { defineService, Service } from './service.ts';

export interface BlendRequest {
  toward: 'opened' | 'file';
  at: number;
  scope: ScopeOptions;
}

export class BlendService extends Service {
  private second: OtherShape | undefined;

  /** Reads a second deck with the same nodes, and gives its name. */
  async load(offered: OfferedFile[]): Promise<string | undefined> {
    const files = await unzipped(offered);
    const mains = await mainFileCandidates(files);
    if (mains.length !== 1) throw new InputError('Choose one deck, with the files it includes.');
    const preferredCase = this.workspace.bench.deck.case;
    const other = await Workbench.open(sourceOf(files), mains[0], { preferredCase });
    this.second = otherShapeOf(this.workspace.bench, other);
    return this.second.name;
  }

  /** Draws the blend, or without one the deck as it stands. */
  show(request: BlendRequest | undefined): DrawingUpdate {
    const { workspace } = this;
    const change =
      request &&
      blendChange(
        workspace.bench.mesh,
        this.shapeFor(request).positions,
        request.at,
        request.scope,
      );
    return drawTrial(workspace, change);
  }

  apply(request: BlendRequest): Outcome {
    const { workspace } = this;
    const { at, scope } = request;
    return workspace.edited(workspace.bench.blendToward(this.shapeFor(request), at, scope));
  }

  private shapeFor({ toward }: BlendRequest): OtherShape {
    if (toward === 'opened') return otherShapeOf(this.workspace.bench, 'opened');
    if (!this.second) throw new InputError('Choose the second deck first.');
    return this.second;
  }
}

declare module './service.ts' {
  interface Services {
    blend: BlendService;
  }
}

export default defineService('blend', BlendService);
