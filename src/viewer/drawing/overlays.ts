import type { Engine } from '@babylonjs/core/Engines/engine.js';
import type { Vec3 } from '../../geometry/vector.ts';
import { DataTexture } from './data-texture.ts';
import { FILL_SHADER } from './fill-shader.ts';
import { QuadProgram } from './quad-program.ts';
import { STROKE_SHADER } from './stroke-shader.ts';
import { FILL_NUMBERS, STROKE_NUMBERS, type Strokes } from './strokes.ts';
import type { ViewProjection } from './view-projection.ts';

/** The strokes or the fills of a layer. */
interface Batch {
  texture: DataTexture | undefined;
  count: number;
}

interface Layer {
  fills: Batch;
  strokes: Batch;
  onTop: boolean;
  first: boolean;
}

/** Named sets of strokes that are drawn over the model's picture, the newest name last. */
export class Overlays {
  readonly programs: Record<'fills' | 'strokes', QuadProgram>;
  private readonly engine: Engine;
  private readonly layers = new Map<string, Layer>();

  constructor(engine: Engine) {
    this.engine = engine;
    this.programs = {
      fills: new QuadProgram(engine, FILL_SHADER),
      strokes: new QuadProgram(engine, STROKE_SHADER),
    };
  }

  /** Says whether that changes the picture. */
  set(name: string, strokes: Strokes | undefined, origin: Vec3): boolean {
    const layer = this.layers.get(name) ?? {
      fills: { texture: undefined, count: 0 },
      strokes: { texture: undefined, count: 0 },
    };
    this.layers.set(name, { ...layer, onTop: !!strokes?.onTop, first: !!strokes?.first });
    return [
      this.load(layer.fills, strokes?.fills.view() ?? [], FILL_NUMBERS, origin),
      this.load(layer.strokes, strokes?.numbers.view() ?? [], STROKE_NUMBERS, origin),
    ].includes(true);
  }

  draw(projection: ViewProjection): void {
    const layers = [...this.layers.values()];
    for (const layer of layers.sort((a, b) => +b.first - +a.first || +a.onTop - +b.onTop)) {
      for (const kind of ['fills', 'strokes'] as const) {
        const { texture, count } = layer[kind];
        if (!texture || count === 0) continue;
        const blend = { alpha: true, depthTest: !layer.onTop, depthWrite: false };
        const effect = this.programs[kind].use(projection, blend);
        if (!effect) return;
        effect.setTexture(kind, texture.texture);
        if (kind === 'strokes') effect.setFloat4('clipPlane', 0, 0, 0, 1).setFloat('lift', 4);
        this.programs[kind].draw(0, count);
      }
    }
  }

  clear(): void {
    for (const { fills, strokes } of this.layers.values())
      for (const { texture } of [fills, strokes]) texture?.dispose();
    this.layers.clear();
  }

  dispose(): void {
    this.clear();
    for (const program of Object.values(this.programs)) program.dispose();
  }

  /** Of each item's texels the last is its colour, and the others start with a point. */
  private load(batch: Batch, numbers: ArrayLike<number>, each: number, origin: Vec3): boolean {
    const texels = new Float32Array(numbers.length);
    for (let at = 0; at < texels.length; at++) {
      const isCoordinate = at % each < each - 4 && at % 4 < 3;
      texels[at] = isCoordinate ? numbers[at] - origin[at % 4] : numbers[at];
    }
    const hasOtherCount = texels.length !== each * batch.count;
    batch.count = texels.length / each;
    if (texels.length <= (batch.texture?.values.length ?? 0))
      return !!batch.texture?.fill(texels) || hasOtherCount;
    batch.texture?.dispose();
    batch.texture = new DataTexture(this.engine, texels);
    return true;
  }
}
