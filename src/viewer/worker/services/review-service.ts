import { transfer } from 'comlink';
import type { CheckOptions } from '../../../contact/check-options.ts';
import type { FaultIndex } from '../../../contact/fault-index.ts';
import { ChangeBuilder, type Change } from '../../../edit/change.ts';
import type { Progress } from '../../../feedback/task.ts';
import { findRepair, fixesInEffect, type RepairKey } from '../../../hammer/fixes.ts';
import type { Operation } from '../../../hammer/operations/operation.ts';
import { redoRepair, type RedoResult, type RedoWay } from '../../../hammer/redo-repair.ts';
import { planRevertWithDependents } from '../../../hammer/revert.ts';
import type { EditResult } from '../../../hammer/workbench.ts';
import type { FixOptions } from '../../../repair/fix-options.ts';
import type { DrawingUpdate } from '../feed/drawing-feed.ts';
import {
  deckMovement,
  repairDetails,
  repairList,
  type DeckMovement,
  type RepairDetails,
  type RepairList,
} from '../feed/review-feed.ts';
import { drawTrial } from '../feed/trial-shape.ts';
import { buffersOf, type Edited } from '../workspace.ts';
import { defineService, Service } from './service.ts';

/** The shape without one repair and those that rely on it, or the deck as it was opened. */
export type EarlierShape = RepairKey | 'opened';

const LISTED: Operation['type'][] = ['repair', 'revert', 'redo-repair'];
/** To check a larger repair's place would hold up the review. */
const MAX_NODES_CHECKED = 5000;
const NO_EDIT = 'Nothing was edited, as an earlier shape is shown. Press B for the present one.';

/** The worker's side of the review of repairs. */
export class ReviewService extends Service {
  /** The serial number of the last step that the viewer's list takes into account. */
  private listedUpTo = 0;

  /** Gives nothing if the list is as it was last given, as after a hit. */
  list(): RepairList | undefined {
    const { bench } = this.workspace;
    const { steps, done } = bench.history;
    const last = steps.findLast(({ operation }, k) => k < done && LISTED.includes(operation.type));
    if ((last?.serial ?? 0) === this.listedUpTo) return undefined;
    this.listedUpTo = last?.serial ?? 0;
    return repairList(bench);
  }

  details(key: RepairKey): RepairDetails {
    return repairDetails(this.workspace.bench, key);
  }

  /** The history does not keep the kind of a fault, so the shape without the repair is checked. */
  wasPenetration(key: RepairKey, check: CheckOptions): boolean {
    const { workspace } = this;
    const { history, mesh } = workspace.bench;
    const { fix, repair } = findRepair(fixesInEffect(history), key);
    const change = fix.takenBack.has(key.id) ? undefined : this.changeTo(key);
    if (!change || change.nodes.length > MAX_NODES_CHECKED) return false;
    const after = workspace.bench.faultsUnder(check);
    const before = workspace.faultsAsIf(change, after);
    const isOwn = (part: number): boolean => repair.parts.includes(mesh.model.parts[part].id);
    const cured = (kind: 'crossings' | 'penetrations'): number => {
      const count = ({ groups }: FaultIndex): number =>
        groups.reduce((sum, group) => sum + (group.parts.every(isOwn) ? group[kind] : 0), 0);
      return count(before) - count(after);
    };
    return cured('crossings') <= 0 && cured('penetrations') > 0;
  }

  movement(): DeckMovement {
    return deckMovement(this.workspace.bench);
  }

  /** Draws an earlier shape, or else the present one. No step is taken while an earlier one shows. */
  show(shape: EarlierShape | undefined): DrawingUpdate {
    const { workspace } = this;
    const update = drawTrial(workspace, shape && this.changeTo(shape));
    workspace.bench.refusal = shape && NO_EDIT;
    return transfer(update, buffersOf(update));
  }

  revert(key: RepairKey): Edited<EditResult & { dependents: number }> {
    const { workspace } = this;
    const { bench } = workspace;
    const plan = planRevertWithDependents(bench.history, bench.deck.model.positions, key);
    const { movedNodes, largestMove } = bench.commit(plan.operation, plan.change);
    // The guards would warn of the shape that the deck came with.
    const { dependents, warnings } = plan;
    return workspace.edited({ movedNodes, largestMove, dependents, warnings });
  }

  async redo(
    key: RepairKey,
    way: RedoWay,
    options: FixOptions,
    onProgress: Progress,
  ): Promise<Edited<RedoResult>> {
    const { workspace } = this;
    const task = this.startTask(onProgress);
    return workspace.edited(await redoRepair(workspace.bench, key, way, options, task));
  }

  private changeTo(shape: EarlierShape): Change {
    const { history, deck } = this.workspace.bench;
    const { model, opened } = deck;
    if (shape !== 'opened') return planRevertWithDependents(history, model.positions, shape).change;
    const change = new ChangeBuilder(model.positions);
    for (let at = 0; at < opened.length; at += 3)
      change.moveTo(at / 3, opened[at], opened[at + 1], opened[at + 2]);
    return change.finish();
  }
}

declare module './service.ts' {
  interface Services {
    review: ReviewService;
  }
}

export default defineService('review', ReviewService);
