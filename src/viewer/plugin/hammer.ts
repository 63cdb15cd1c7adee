import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { Observable } from '@babylonjs/core/Misc/observable.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { proxy } from 'comlink';
import type { CheckOptions } from '../../contact/check-options.ts';
import type { CheckResult } from '../../contact/check-result.ts';
import type { TaskOptions } from '../../feedback/task.ts';
import type { DeckInfo } from '../../femesh/deck/deck-info.ts';
import type { Vec3 } from '../../geometry/vector.ts';
import type { HitOptions } from '../../hammer/operations/hit/hit-options.ts';
import type { RepairInfo } from '../../hammer/repairs.ts';
import type { EditResult, FixResult, RevertResult } from '../../hammer/workbench.ts';
import type { FixOptions } from '../../repair/fix-options.ts';
import type { Command } from '../editor/commands.ts';
import type { Call } from '../editor/connection.ts';
import { NOTHING_OPEN } from '../editor/editor-core.ts';
import { Editor } from '../editor/editor.ts';
import { listenToPointer } from '../editor/pointer.ts';
import { NO_TOOL } from '../editor/tool.ts';
import type { Views } from '../editor/views.ts';
import { HammerTool } from '../tools/hammer-tool.ts';
import type { RemoteSession } from '../worker/session.ts';
import type { Edited, Outcome } from '../worker/workspace.ts';
import { followCamera, rejectSecondCamera, takeCamera } from './host-camera.ts';
import { takeKeys } from './host-keys.ts';
import { HostModel } from './host-model.ts';
import { cutSection } from './host-section.ts';
import {
  validatedLength,
  validatedScope,
  type HammerOptions,
  type HammerSource,
} from './options.ts';

/** What a hit, repair, undo or redo did. */
export interface HammerChange {
  /** The ids of the nodes that moved. */
  nodeIds: Float64Array;
  /** Their x, y and z now: in the deck's coordinates, or for meshes in the scene's. */
  positions: Float64Array;
  /** Those of the scene's meshes whose vertices changed. */
  meshes: Mesh[];
  canUndo: boolean;
  canRedo: boolean;
}

/** The hammer in a scene. Lengths and points are the deck's, or for meshes the scene's. */
export class Hammer {
  /** Told of each change, once it is in the scene. */
  readonly onChangeObservable = new Observable<HammerChange>();
  /** Told what the viewer's status line would say, such as why a key did nothing. */
  readonly onMessageObservable = new Observable<{
    text: string;
    tone: 'plain' | 'warning' | 'error';
  }>();
  /** For a host without a render loop: told when to ask for a frame. Do not draw at once. */
  readonly onRedrawObservable = new Observable<void>();
  /** @internal */
  readonly editor: Editor;
  /** @internal */
  readonly tool: HammerTool;
  /** @internal Absent unless the camera is ours. */
  readonly views: Views | undefined;
  private readonly model: HostModel;
  private queue: Promise<unknown> = Promise.resolve();

  /** @internal */
  constructor(scene: Scene, { keys, camera, keepPicture }: HammerOptions) {
    if (camera) rejectSecondCamera(scene);
    const requestFrame = (): void => notify(this.onRedrawObservable, undefined);
    const editor = (this.editor = new Editor(scene, { keepPicture, requestFrame }));
    editor.tool.value = this.tool = new HammerTool(editor);
    this.model = new HostModel(editor);
    this.views = camera ? takeCamera(editor) : undefined;
    if (!camera) followCamera(editor);
    if (keys) takeKeys(editor, () => this.commands());
    const canvas = scene.getEngine().getInputElement();
    if (canvas) listenToPointer(editor, canvas, this.views?.orbit);
    editor.afterEdit.push((session) => this.reportChange(session));
    editor.onChange([editor.message], () => {
      const message = editor.message.value;
      if (message) notify(this.onMessageObservable, message);
    });
    const disposeObserver = scene.onDisposeObservable.add(() => this.dispose());
    editor.signal.addEventListener('abort', () => disposeObserver.remove());
  }

  /** While false, no footprint is drawn and no key is taken. The methods still work. */
  get enabled(): boolean {
    return this.editor.tool.peek() !== NO_TOOL;
  }

  set enabled(enabled: boolean) {
    this.editor.tool.value = enabled ? this.tool : NO_TOOL;
  }

  /** Of the hits that keys and `strike` make. `open` sets it to suit the model. */
  get radius(): number {
    return this.tool.radius.peek() / this.editor.millimetres.peek();
  }

  set radius(length: number) {
    this.tool.radius.value = validatedLength('radius', length) * this.editor.millimetres.peek();
  }

  /** How far the key 1 pushes. `open` sets it to 1 mm, or for meshes to suit the radius. */
  get step(): number {
    return this.tool.step.peek() / this.editor.millimetres.peek();
  }

  set step(length: number) {
    this.tool.step.value = validatedLength('step', length) * this.editor.millimetres.peek();
  }

  /** What keys and `strike` move: the part under the pointer, or all within the radius. */
  get scope(): 'hit' | 'all' {
    return this.tool.scope.peek() === 'all' ? 'all' : 'hit';
  }

  set scope(scope: 'hit' | 'all') {
    this.tool.scope.value = validatedScope(scope);
  }

  /** Opens another deck or other meshes, with a fresh history. If that fails, nothing changes. */
  open(source: HammerSource): Promise<void> {
    return this.enqueue(async () => {
      await this.model.open(source);
      this.tool.step.value = source.meshes ? this.tool.defaultStep() : 1;
      this.views?.lookFromCorner();
    });
  }

  /** The counts, parts and warnings of what is open, and its bounds as it was opened. */
  info(): DeckInfo {
    const deck = this.editor.deck.peek();
    if (!deck) throw new Error(NOTHING_OPEN);
    return structuredClone(deck.info);
  }

  /** What is under the pointer, to aim a `hit` with. The direction leads away from the viewer. */
  async pick(): Promise<{ at: Vec3; direction: Vec3; part: number | undefined } | undefined> {
    const { editor } = this;
    const pickRay = editor.cursor.pickRay();
    const probe =
      pickRay &&
      (await this.enqueue(() =>
        editor.call((session) => session.probe(editor.cursor.withShownParts(pickRay))),
      ));
    const part = probe && editor.deck.peek()?.partIds[probe.part];
    return probe && { at: probe.point, direction: probe.normal, part };
  }

  /**
   * Pushes the point under the pointer, or else the one last clicked, by so many steps, as a digit
   * key does. Negative steps pull.
   */
  strike(steps: number): Promise<EditResult> {
    return this.perform(this.tool.hitCall(steps));
  }

  /** As the library's `hit`. */
  hit(options: HitOptions): Promise<EditResult> {
    return this.perform(({ host }) => host.hit(options, this.model.absentParts));
  }

  /** As the library's `check`. */
  check(options: CheckOptions = {}): Promise<CheckResult> {
    const { editor, model } = this;
    return this.enqueue(() => editor.call(({ host }) => host.check(model.withoutAbsent(options))));
  }

  /** Repairs faults as one step. If `signal` stops it, nothing has changed. */
  fix(options: FixOptions = {}, { onProgress, signal }: TaskOptions = {}): Promise<FixResult> {
    return this.perform(async ({ faults }) => {
      signal?.throwIfAborted();
      const stop = (): void => void faults.stop();
      signal?.addEventListener('abort', stop);
      try {
        const report = (task: string, fraction: number): void => void onProgress?.(task, fraction);
        return await faults.fix(this.model.withoutAbsent(options), proxy(report));
      } catch (error) {
        signal?.throwIfAborted();
        throw error;
      } finally {
        signal?.removeEventListener('abort', stop);
      }
    });
  }

  /**
   * Cuts the model with a plane, and draws the sheets there with their thickness. The cut follows
   * every edit; without options it is taken away. A deck is clipped on the side that the normal
   * points away from, but the scene's own meshes are not.
   *
   * @returns The places where parts overlap in the cut, the deepest first.
   */
  section(options?: {
    at: Vec3;
    /** Default: square to the sheets at that point. */
    normal?: Vec3;
    /** Default: `contact`, under the rule of all parts. */
    thickness?: 'true' | 'contact';
    /** Lays the shape as opened over the cut. */
    opened?: boolean;
  }): Promise<{ parts: number[]; depth: number; at: Vec3 }[]> {
    return this.enqueue(() => cutSection(this.editor, options));
  }

  /** As the library's `repairs`: those of the latest fix, whether a key or `fix` made it. */
  repairs(): Promise<(RepairInfo & { reverted: boolean })[]> {
    return this.enqueue(() => this.editor.call(({ host }) => host.repairs()));
  }

  /** As the library's `revert`: takes back some of those repairs, as one step. */
  revert(ids: number | readonly number[]): Promise<RevertResult> {
    return this.perform(({ host }) => host.revert(ids));
  }

  /** Says whether there was a step to take back. */
  undo(): Promise<boolean> {
    return this.stepBy(-1);
  }

  /** Says whether there was a step to take again. */
  redo(): Promise<boolean> {
    return this.stepBy(1);
  }

  /** The deck with the moved coordinates patched in; for several files, a zip. */
  async save(): Promise<{ file: File; notes: string[] }> {
    const { name, content, notes } = await this.enqueue(() =>
      this.editor.call((session) => session.download()),
    );
    return { file: new File([content], name), notes };
  }

  /**
   * Ends the worker, removes all that the plugin added and gives the camera back. Meshes keep their
   * new shape. Disposing of the scene does this too.
   */
  dispose(): void {
    if (this.editor.signal.aborted) return;
    this.editor.dispose();
    this.onChangeObservable.clear();
    this.onMessageObservable.clear();
    notify(this.onRedrawObservable, undefined);
    this.onRedrawObservable.clear();
  }

  private commands(): Command[] {
    if (!this.enabled || this.model.isOpening) return [];
    return [...this.editor.activeCommands(), ...Object.values(this.views?.commands ?? {})];
  }

  /** A worker keeps its own calls in order, but `open` goes from one worker to the next. */
  private enqueue<T>(work: () => Promise<T>): Promise<T> {
    const answer = this.queue.then(work);
    this.queue = answer.catch(() => undefined);
    return answer;
  }

  private async perform<Result extends EditResult>(work: Call<Edited<Result>>): Promise<Result> {
    return (await this.enqueue(() => this.editor.perform(work))).result;
  }

  private async stepBy(by: number): Promise<boolean> {
    const { editor } = this;
    let before = 0;
    const step: Call<Outcome> = (session) => {
      before = editor.history.peek().done;
      return session.step(by);
    };
    return (await this.enqueue(() => editor.perform(step))).history.done !== before;
  }

  private async reportChange({ host }: RemoteSession): Promise<void> {
    if (!this.model.isOpen) return;
    const { nodeIds, positions, patches } = await host.changes();
    if (nodeIds.length === 0) return;
    const meshes = this.model.reshape(patches);
    const { steps, done } = this.editor.history.peek();
    const [canUndo, canRedo] = [done > 0, done < steps.length];
    notify(this.onChangeObservable, { nodeIds, positions, meshes, canUndo, canRedo });
  }
}

/** An error in the host's observer is reported to the host, and must not fail our edit. */
function notify<T>(observable: Observable<T>, event: T): void {
  try {
    observable.notifyObservers(event);
  } catch (error) {
    reportError(error);
  }
}
