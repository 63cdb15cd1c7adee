import { checkSchema, type CheckOptions } from '../contact/check-options.ts';
import { describeFaults, type CheckResult } from '../contact/check-result.ts';
import type { FaultIndex } from '../contact/fault-index.ts';
import type { Change } from '../edit/change.ts';
import { limitsSchema, type LimitOptions } from '../edit/quality-limits.ts';
import type { ScopeOptions } from '../edit/scope.ts';
import { InputError } from '../feedback/input-error.ts';
import { finish, type Progress, type TaskOptions } from '../feedback/task.ts';
import { validated } from '../feedback/validation.ts';
import { describeDeck, type DeckInfo } from '../femesh/deck/deck-info.ts';
import type { Deck } from '../femesh/deck/deck.ts';
import { memorySource, type FileContents, type FileSource } from '../femesh/deck/file-source.ts';
import { saveDeck, type SavedDeck } from '../femesh/deck/save.ts';
import { exportMesh, type ExportedMesh } from '../femesh/export/index.ts';
import { readDeck } from '../femesh/formats/read-deck.ts';
import { nodeIndex } from '../femesh/look-up.ts';
import { MeshIndex } from '../femesh/mesh-index.ts';
import { UNIT_NAMES, type UnitName } from '../femesh/units.ts';
import { pointAt, type Vec3 } from '../geometry/vector.ts';
import type { FixOptions } from '../repair/fix-options.ts';
import { commit, throwIfRefused } from './commit.ts';
import type { EditResult } from './edit-result.ts';
import type { FixResult } from './fix-result.ts';
import { fix } from './fix.ts';
import { fixesInEffect } from './fixes.ts';
import { History } from './history.ts';
import {
  checkedJournal,
  deckStamp,
  journalOf,
  journalText,
  parseJournal,
  storedStep,
  type Journal,
} from './journal/journal.ts';
import { DryRun, type ReplayResult } from './journal/replay.ts';
import { LiveMesh } from './live-mesh.ts';
import { otherShapeOf, planBlend, type OtherShape } from './operations/blend.ts';
import { planHit, type HitOptions } from './operations/hit/hit-options.ts';
import { planLattice, type LatticeOptions } from './operations/lattice/lattice-options.ts';
import { runOperation, type Operation } from './operations/operation.ts';
import { planPins, type PinOptions } from './operations/pins.ts';
import { describeRepair, type OwnChange, type RepairInfo } from './repairs.ts';
import { planRevert, type RelatedRepairs } from './revert.ts';

export type { EditResult, FixResult };

export interface OpenOptions {
  /** The deck's unit of length. Default: the one that it states, or else an inferred one. */
  units?: UnitName;
  /** The id of the LS-DYNA case to read. Default: the first, with a warning. */
  case?: number;
  /** @internal The default, if the deck has it: that of a journal, or of the deck to blend with. */
  preferredCase?: number;
  onProgress?: Progress;
}

export interface RevertResult extends EditResult, RelatedRepairs {}

/**
 * An open deck and the edits made to it.
 *
 * @example
 * const bench = await Workbench.open({ 'door.k': bytes }, 'door.k');
 * bench.hit({ node: 1042, amount: -2, radius: 60 });
 * const { files } = bench.save();
 */
export class Workbench {
  /** @internal */
  readonly deck: Deck;
  /** @internal */
  readonly mesh: MeshIndex;
  /** @internal */
  readonly live = new LiveMesh(this);
  /** @internal */
  readonly history = new History();
  /** @internal Told of every change once it is in effect, undo and redo included. */
  onChange: ((change: Change) => void) | undefined;

  /** @internal Those that differ from the defaults. */
  limits: LimitOptions | undefined;
  /** @internal While it is set, each new step is refused with this message. */
  refusal: string | undefined;

  /** @internal */
  constructor(deck: Deck) {
    this.deck = deck;
    this.mesh = new MeshIndex(deck.model);
  }

  /** Opens the deck whose main file is `path` among `files`. */
  static async open(
    files: FileSource | FileContents,
    path: string,
    options: OpenOptions = {},
  ): Promise<Workbench> {
    const { units, onProgress } = options;
    const source = isFileSource(files) ? files : memorySource(files);
    if (options.case !== undefined && !Number.isSafeInteger(options.case)) {
      throw new InputError('"case" must be a whole number, the id of a case.');
    }
    const choice = { id: options.case, preferred: options.preferredCase };
    const workbench = new Workbench(await readDeck(source, path, onProgress, choice));
    if (units !== undefined) workbench.setUnit(units);
    return workbench;
  }

  /** Counts, parts, unit and warnings, as `info --json` prints them. */
  info(): DeckInfo {
    return describeDeck(this);
  }

  /** Where the node with that id stands now. */
  position(nodeId: number): Vec3 {
    return pointAt(this.deck.model.positions, nodeIndex(this.mesh, nodeId));
  }

  /** Dents the mesh smoothly around one point. */
  hit(options: HitOptions): EditResult {
    const operation = planHit(this.mesh, options);
    const result = this.perform(operation);
    if (result.movedNodes === 0 && operation.amount !== 0) {
      result.warnings.push('Nothing moved: no unlocked node in scope lies within the radius.');
    }
    return result;
  }

  /** Takes several points to their targets at once, and holds others where they are. */
  pin(options: PinOptions): EditResult {
    return this.perform(planPins(this.mesh, options));
  }

  /** Fits a control lattice, and moves some of its points. */
  lattice(options: LatticeOptions): EditResult & { capturedNodes: number } {
    const { operation, change, capturedNodes, warnings } = planLattice(this.mesh, options);
    const edit = this.commit(operation, change);
    return { capturedNodes, ...edit, warnings: [...warnings, ...edit.warnings] };
  }

  /** Goes a fraction of the way to another deck with the same nodes, or back to the opened shape. */
  blend(other: Workbench | 'opened', at: number, scope?: ScopeOptions): EditResult {
    return this.blendToward(otherShapeOf(this, other), at, scope);
  }

  /** Finds crossings and penetrations. Under the same options again, it checks only what moved. */
  check(options: CheckOptions = {}): CheckResult {
    return describeFaults(
      this.deck,
      this.faultsUnder(validated<CheckOptions>(checkSchema, options)),
    );
  }

  /**
   * Repairs faults as one step. What it cannot repair it leaves, and lists. With `dryRun` it gives
   * the same result, but changes neither the mesh nor the history.
   */
  fix(
    options: FixOptions & { dryRun?: boolean } = {},
    { onProgress, signal }: TaskOptions = {},
  ): Promise<FixResult> {
    return fix(this, options, { onProgress, signal });
  }

  /** Those of the latest fix in effect, each with whether it has been taken back. */
  repairs(): (RepairInfo & { reverted: boolean })[] {
    const latest = fixesInEffect(this.history).at(-1);
    if (!latest?.step.repairs) return [];
    return latest.step.repairs.map((repair) => ({
      ...describeRepair(repair),
      reverted: latest.takenBack.has(repair.id),
    }));
  }

  /** Takes back repairs of the latest fix in effect, as one step, and keeps the others. */
  revert(ids: number | readonly number[]): RevertResult {
    this.live.throwIfBusy();
    const plan = planRevert(this.history, this.deck.model.positions, ids);
    const edit = this.commit(plan.operation, plan.change);
    return { ...edit, ...plan.related, warnings: [...plan.warnings, ...edit.warnings] };
  }

  /** Sets the limits of quality that hits warn of and repairs keep to. The rest go back to default. */
  setLimits(limits: LimitOptions): void {
    this.limits = validated(limitsSchema, limits);
  }

  /** Takes back the last edit, bit for bit. Says whether there was one. */
  undo(): boolean {
    return this.goTo(this.history.done - 1);
  }

  /** Takes the last undone edit again. Says whether there was one. */
  redo(): boolean {
    return this.goTo(this.history.done + 1);
  }

  /** The steps so far, undone ones included, as the text of a journal file. */
  async journal(): Promise<string> {
    const stamp = await deckStamp(this.deck);
    const steps = this.history.steps.map((step) => storedStep(this.deck, step));
    return journalText(journalOf(stamp, steps, this.history.done));
  }

  /**
   * Takes a journal's steps, each as one to undo. On the deck that it was made on, as opened, they
   * give the same coordinates; otherwise they run again. If that fails, nothing has changed.
   */
  replay(journal: string, task?: TaskOptions): Promise<ReplayResult>;
  /** @internal */
  // eslint-disable-next-line @typescript-eslint/unified-signatures -- only text is promised
  replay(journal: Journal, task?: TaskOptions): Promise<ReplayResult>;
  async replay(journal: string | Journal, task: TaskOptions = {}): Promise<ReplayResult> {
    const checked =
      typeof journal === 'string' ? parseJournal(journal, 'journal') : checkedJournal(journal);
    const stamp = await deckStamp(this.deck);
    throwIfRefused(this);
    const dryRun = new DryRun(this.deck, this.mesh, this.limits);
    const result = await this.live.runExclusive('Replaying', dryRun.run(checked, stamp), task);
    const start = this.history.done;
    this.history.append(dryRun.steps);
    this.goTo(start + result.steps);
    return result;
  }

  /**
   * The deck's files with the moved coordinates patched in.
   *
   * @param folder Where they will be written, so that absolute includes can be led there. Without
   * it such includes become relative.
   */
  save(folder?: string): SavedDeck {
    this.live.throwIfBusy();
    return saveDeck(this.deck, folder);
  }

  /** The mesh as it stands, as a new file in the format that the extension of `name` names. */
  convert(name: string): ExportedMesh {
    this.live.throwIfBusy();
    return exportMesh(this.deck.model, name, { unit: this.deck.unit.name });
  }

  /** @internal As `blend`, toward a shape that has been paired with this deck already. */
  blendToward(other: OtherShape, at: number, scope: ScopeOptions = {}): EditResult {
    const { operation, change } = planBlend(this.mesh, other, at, scope);
    return this.commit(operation, change);
  }

  /** @internal It only names the unit; no coordinate is scaled. */
  setUnit(name: UnitName): void {
    if (!UNIT_NAMES.includes(name)) {
      throw new InputError(`"${name}" is not a unit. Use one of ${UNIT_NAMES.join(', ')}.`);
    }
    this.deck.unit = { name, source: 'user' };
    this.deck.unitGuess = undefined;
  }

  /** @internal Goes to the state after that many steps. Says whether that is another one. */
  goTo(done: number): boolean {
    this.live.throwIfBusy();
    const changes = this.history.goTo(done);
    for (const change of changes) this.apply(change);
    return changes.length > 0;
  }

  /** @internal This and the next three are those of `LiveMesh`. */
  faultsUnder(options: CheckOptions): FaultIndex {
    return this.live.faultsUnder(options);
  }

  /** @internal */
  prepareFaults(options: CheckOptions, task: TaskOptions = {}): Promise<FaultIndex> {
    return this.live.prepareFaults(options, task);
  }

  /** @internal */
  postponingCheck<T>(edit: () => T): T {
    return this.live.postponingCheck(edit);
  }

  /** @internal */
  catchUp(): void {
    this.live.catchUp();
  }

  /** @internal Runs an operation to its end, as one step. */
  perform(operation: Operation): EditResult {
    this.live.throwIfBusy();
    return this.commit(operation, finish(runOperation(this, operation)));
  }

  /** @internal Makes a change one step: with the nodes that follow it, and under the guards. */
  commit(operation: Operation, own: OwnChange): EditResult {
    return commit(this, operation, own);
  }

  /** @internal Moves nodes, and all that follows them, but leaves the history alone. */
  apply(change: Change): void {
    this.live.move(change);
    this.onChange?.(change);
  }
}

const isFileSource = (files: FileSource | FileContents): files is FileSource =>
  typeof files.read === 'function';
