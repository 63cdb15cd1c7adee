import { computed, signal } from '@preact/signals-core';
import { emptyBox, type Box } from '../../geometry/box.ts';
import { dot } from '../../geometry/vector.ts';
import type { ClipPlane, Look, Shading } from '../drawing/model-drawing.ts';
import type { SectionPlane } from '../worker/services/section-service.ts';

/** What the colours of the model stand for. */
export interface Legend {
  title: string;
  of: 'nodes' | 'faces' | 'sides';
  low: number;
  high: number;
  /** Turns a value into the number shown. */
  scale: number;
}

/** How the model is shown. */
export class Display {
  readonly shading = signal<Shading>('smooth');
  readonly edges = signal(true);
  /** `parts`, or the name of a colour map. */
  readonly colourBy = signal('parts');
  readonly legend = signal<Legend | undefined>(undefined);
  /** What is before it is cut away. */
  readonly sectionPlane = signal<SectionPlane | undefined>(undefined);
  readonly bounds = signal<Box>(emptyBox());

  readonly clip = computed((): ClipPlane | undefined => {
    const plane = this.sectionPlane.value;
    return plane && { normal: plane.normal, offset: dot(plane.normal, plane.origin) };
  });

  readonly look = computed((): Look => {
    const legend = this.legend.value;
    return {
      shading: this.shading.value,
      edges: this.edges.value,
      clip: this.clip.value,
      map: legend && { of: legend.of, low: legend.low, high: legend.high },
    };
  });
}
