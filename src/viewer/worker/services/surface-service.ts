import { transfer } from 'comlink';
import { InputError } from '../../../feedback/input-error.ts';
import { runTask, type Progress } from '../../../feedback/task.ts';
import type { Vec3 } from '../../../geometry/vector.ts';
import {
  fitPart,
  sectionSourceOf,
  type FittedPart,
  type PartFitOptions,
} from '../../../surface/fit-part.ts';
import type { SurfaceSummary } from '../../../surface/summary.ts';
import { planeFrames, sketchOf, type SurfaceSketch } from '../feed/surface-sketch.ts';
import { blobOf, type Download } from '../files/download.ts';
import { buffersOf } from '../workspace.ts';
import { defineService, Service } from './service.ts';

/** Where the sections will be cut. */
export interface Placement {
  axis: Vec3;
  /** Of the whole part. */
  range: [number, number];
  /** Pairs of points that outline the planes. */
  frames: Float64Array;
}

export class SurfaceService extends Service {
  private last: FittedPart | undefined;

  /** Until the fit has chosen a number of sections, only the first and the last are known. */
  place(options: PartFitOptions): Placement {
    const source = sectionSourceOf(this.workspace.bench, options);
    const [from, to] = options.range ?? source.range;
    const count = options.sections ?? 2;
    const stations = Array.from(
      { length: count },
      (_, k) => from + ((to - from) * k) / (count - 1),
    );
    return { axis: source.axis, range: source.range, frames: planeFrames(source, stations) };
  }

  async fit(
    options: PartFitOptions,
    onProgress: Progress,
  ): Promise<{ summary: SurfaceSummary; sketch: SurfaceSketch }> {
    const fitting = fitPart(this.workspace.bench, options);
    this.last = await runTask('Fitting', fitting, this.startTask(onProgress));
    const { fitted, summary } = this.last;
    const sketch = sketchOf(fitted);
    return transfer({ summary, sketch }, buffersOf(sketch));
  }

  /** The last fit as a file, in the format that the name asks for. */
  write(name: string, cap: boolean, elementSize?: number): Download {
    if (!this.last) throw new InputError('There is no surface yet. Press Fit first.');
    const { chunks, notes } = this.last.write(name, cap, elementSize);
    return { name, content: blobOf(chunks), notes };
  }
}

declare module './service.ts' {
  interface Services {
    surface: SurfaceService;
  }
}

export default defineService('surface', SurfaceService);
