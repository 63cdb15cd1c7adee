import { transfer } from 'comlink';
import type { CheckOptions } from '../../../contact/check-options.ts';
import { contactResults, type ContactResult } from '../../../contact/contact-results.ts';
import { findWeldGaps, type WeldGapInfo } from '../../../contact/weld-gaps.ts';
import type { Progress } from '../../../feedback/task.ts';
import { stemOf } from '../../../femesh/deck/paths.ts';
import { emptyBox, include, type Box } from '../../../geometry/box.ts';
import type { Vec3 } from '../../../geometry/vector.ts';
import type { Step } from '../../../hammer/history.ts';
import type { FixResult } from '../../../hammer/workbench.ts';
import type { FixOptions } from '../../../repair/fix-options.ts';
import { faultList } from '../../../report/fault-list.ts';
import { reportPage } from '../../../report/report.ts';
import { ContactSides, type SideMarks } from '../feed/contact-sides.ts';
import { FaceMaps, type FaceMapName, type FaceMapUpdate } from '../feed/face-maps.ts';
import { FaultFeed, type FaultDelta, type ShownFault } from '../feed/fault-feed.ts';
import { passes, type FaultFilter } from '../feed/fault-filter.ts';
import { faultsAsDrawn } from '../feed/trial-faults.ts';
import type { Download } from '../files/download.ts';
import { bestViewDirection } from '../picking/best-view.ts';
import { faultUnder } from '../picking/fault-picking.ts';
import { probe, type PickRay } from '../picking/probe.ts';
import { buffersOf, type Edited } from '../workspace.ts';
import { defineService, Service } from './service.ts';

/** What takes a search of the whole model. */
interface WeldSearch {
  /** The widest first. */
  gaps: WeldGapInfo[];
  /** The ties of the rule, by their place in the deck's list. */
  ties: Map<number, ContactResult>;
  /** How long the search took. */
  milliseconds: number;
}

/** With the box around the faces that change colour. */
type PlacedUpdate = FaceMapUpdate & { region: Box };

/** The worker's side of the check, the repair and the colour maps on faces. */
export class FaultService extends Service {
  private readonly feed = new FaultFeed();
  private maps: FaceMaps | undefined;
  private sides: ContactSides | undefined;
  /** With the step that was the present one after it. */
  private lastFix: { result: FixResult; step: Step | undefined } | undefined;

  /** Checks the whole model, unless that is done already. Gives false if it was stopped. */
  async prepare(options: CheckOptions, onProgress: Progress): Promise<boolean> {
    const task = this.startTask(onProgress);
    try {
      await this.workspace.bench.prepareFaults(options, task);
      return true;
    } catch (error) {
      if (task.signal.aborted) return false;
      throw error;
    }
  }

  delta(options: CheckOptions): FaultDelta {
    const { bench } = this.workspace;
    return this.feed.delta(bench.faultsUnder(options), bench.deck.unit.name);
  }

  /** Those of the earlier shape that is drawn. Absent if too much of it differs to be checked. */
  asDrawn(options: CheckOptions): ShownFault[] | undefined {
    const { workspace } = this;
    const faults = faultsAsDrawn(workspace, workspace.bench.faultsUnder(options));
    return faults && workspace.asDrawn(() => new FaultFeed().delta(faults).added);
  }

  weldGaps(options: CheckOptions): WeldSearch {
    const { bench } = this.workspace;
    const index = bench.faultsUnder(options);
    const { rule } = index.finder;
    const started = performance.now();
    const gaps = findWeldGaps(bench.mesh, rule, bench.deck.unit.name)
      .map(({ kind, id, parts, gap, at }) => ({ kind, id, parts, gap, at }))
      .sort((p, q) => q.gap - p.gap);
    const results = contactResults(index);
    const ties = new Map(
      rule.settings.contacts
        ?.map((contact, k) => [contact, results[k]] as const)
        .filter(([, { tied }]) => tied !== undefined),
    );
    return { gaps, ties, milliseconds: performance.now() - started };
  }

  /** A point of the fault that is aimed at, if there is one. */
  pick(pickRay: PickRay, options: CheckOptions): Vec3 | undefined {
    const { bench, feed } = this.workspace;
    const { groups } = bench.faultsUnder(options);
    return faultUnder(groups, pickRay, probe(bench.mesh, pickRay, feed.linkedNodes))?.at;
  }

  bestViewDirection(points: Float64Array, shown: Uint8Array, present: Vec3): Vec3 {
    return bestViewDirection(this.workspace.bench.mesh, points, shown, present);
  }

  async fix(options: FixOptions, onProgress: Progress): Promise<Edited<FixResult>> {
    const { workspace } = this;
    const result = await workspace.bench.fix(options, this.startTask(onProgress));
    this.lastFix = { result, step: workspace.bench.history.present };
    return workspace.edited(result);
  }

  faceMap(name: FaceMapName, options: CheckOptions): PlacedUpdate {
    const { bench } = this.workspace;
    const maps = (this.maps ??= new FaceMaps(this.workspace));
    const update =
      name === 'depth' ? maps.depth(bench.faultsUnder(options).groups) : maps.quality(name);
    return transfer(this.placed(update), buffersOf(update));
  }

  /** Of the contact at that place in the deck's list, or of all. `hidden` has the ids of parts. */
  sideMap(contact: number | undefined, hidden: Set<number>): PlacedUpdate & { marks: SideMarks[] } {
    if (!this.sides || this.sides.contact !== contact)
      this.sides = new ContactSides(this.workspace.bench.mesh, contact);
    const update = (this.maps ??= new FaceMaps(this.workspace)).sides(this.sides);
    return transfer({ ...this.placed(update), marks: this.sides.marks(hidden) }, buffersOf(update));
  }

  list(options: CheckOptions, filter?: FaultFilter): Download {
    const { bench } = this.workspace;
    const index = bench.faultsUnder(options);
    const { parts } = index.finder.mesh.model;
    const groups = index.worstFirst().filter(({ contact, depth, parts: pair }) => {
      const fault = { contactIndex: contact, depth, parts: pair.map((part) => parts[part].id) };
      return !filter || passes(filter, fault);
    });
    return {
      name: `${stemOf(bench.deck.files[0].path)}-faults${filter ? '-filtered' : ''}.csv`,
      content: new Blob([faultList(index, groups)], { type: 'text/csv' }),
      notes: [],
    };
  }

  report(options: CheckOptions): Download {
    const { bench } = this.workspace;
    const fix = this.lastFix?.step === bench.history.present ? this.lastFix?.result : undefined;
    return {
      name: `${stemOf(bench.deck.files[0].path)}-report.html`,
      content: new Blob([reportPage(bench, options, fix)], { type: 'text/html' }),
      notes: [],
    };
  }

  private placed(update: FaceMapUpdate): PlacedUpdate {
    const { faces, faceTree, model } = this.workspace.bench.mesh;
    const region = emptyBox();
    for (const place of update.places) {
      for (let corner = 0; corner < 4; corner++)
        include(region, model.positions, 3 * faces.nodes[4 * faceTree.order[place] + corner]);
    }
    return { ...update, region };
  }
}

declare module './service.ts' {
  interface Services {
    faults: FaultService;
  }
}

export default defineService('faults', FaultService);
