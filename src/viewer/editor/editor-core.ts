import type { Scene } from '@babylonjs/core/scene.js';
import {
  batch,
  computed,
  effect,
  signal,
  untracked,
  type ReadonlySignal,
} from '@preact/signals-core';
import { counted, rounded } from '../../feedback/number-text.ts';
import type { Progress } from '../../feedback/task.ts';
import { MILLIMETRES_PER, type UnitName } from '../../femesh/units.ts';
import { emptyBox, type Box } from '../../geometry/box.ts';
import { SIDE_COLOURS } from '../drawing/colours.ts';
import { Stage, type StageOptions } from '../drawing/stage.ts';
import type { MeshRequest, OpenedDeck, OpenRequest, RemoteSession } from '../worker/session.ts';
import type { Outcome } from '../worker/workspace.ts';
import { Connection, type Call } from './connection.ts';
import { Display } from './display.ts';
import { isCancellation, isOutOfMemory, messageOf } from './errors.ts';
import { Jobs } from './jobs.ts';
import { PartStates, type PartState } from './part-states.ts';

export interface Message {
  text: string;
  tone: 'plain' | 'warning' | 'error';
}

/** Edits a deck that has just been read, before it is shown. */
export type Preparation = (session: RemoteSession, onProgress: Progress) => Promise<Outcome>;

export const NOTHING_OPEN = 'Nothing is open. Open a deck or meshes first.';

const TOO_LARGE =
  "The deck does not fit in the browser's memory. Close other tabs, or use the command line, " +
  'which takes far larger decks: "rubberhammer check" and "rubberhammer fix".';

/** The open deck: the calls to its worker, its history, its drawing and the status message. */
export class EditorCore {
  readonly stage: Stage;
  readonly deck = signal<OpenedDeck | undefined>(undefined);
  /** Changes with each deck that is opened, but not, as `deck` does, with its unit. */
  readonly opened: ReadonlySignal<unknown> = computed(() => this.deck.value?.partIds);
  readonly history = signal<Outcome['history']>({ steps: [], done: 0 });
  /** Identifies the state of the coordinates; 0 is the deck as opened. */
  readonly state = computed(
    () => this.history.value.steps[this.history.value.done - 1]?.serial ?? 0,
  );
  readonly message = signal<Message | undefined>(undefined);
  /** The worker has stopped: the deck is still shown, but must be opened again to be edited. */
  readonly workerStopped = signal(false);
  /** Millimetres per unit of length of the deck. */
  readonly millimetres = computed(() => MILLIMETRES_PER[this.deck.value?.info.unit.name ?? 'mm']);
  readonly jobs = new Jobs();
  readonly parts = new PartStates();
  readonly display = new Display();
  /** Each runs before a call reaches the worker. */
  readonly beforeCall: Call<void>[] = [];
  /** Each runs once an edit is shown, before the worker does anything else. */
  readonly afterEdit: ((session: RemoteSession) => Promise<void> | void)[] = [];

  private connection: Connection | undefined;
  private opening: Connection | undefined;
  private readonly lifetime = new AbortController();

  constructor(scene: Scene, options: StageOptions) {
    this.stage = new Stage(scene, options);
    const showsSides = computed(() => this.display.legend.value?.of === 'sides');
    this.watch(() => {
      const looks = this.parts.looks.value;
      // A beam in its part's colour would seem to be on a side.
      const [colour] = SIDE_COLOURS;
      this.stage.setParts(showsSides.value ? looks.map((look) => ({ ...look, colour })) : looks);
    });
    this.watch(() => this.stage.setLook(this.display.look.value));
  }

  /** Aborted when the editor is disposed of. */
  get signal(): AbortSignal {
    return this.lifetime.signal;
  }

  /** Runs `react` now and whenever a signal that it read changes, for the editor's life. */
  watch(react: () => void): void {
    this.signal.addEventListener('abort', effect(react));
  }

  /** Runs `react` now and whenever one of the signals changes, whatever else it reads. */
  onChange(signals: ReadonlySignal<unknown>[], react: () => void): void {
    this.watch(() => {
      signals.forEach((each) => each.value);
      untracked(react);
    });
  }

  /**
   * Opens a deck in a fresh worker, so that a failure leaves the present one as it is.
   * Gives the files to choose from if several could be the main one.
   */
  async open(
    request: OpenRequest | MeshRequest,
    prepare?: Preparation,
  ): Promise<string[] | undefined> {
    this.signal.throwIfAborted();
    this.jobs.cancel();
    this.opening?.end();
    const connection = (this.opening = new Connection());
    try {
      return await this.jobs.run({ task: 'Opening', stop: () => connection.end() }, (report) =>
        this.openIn(connection, request, report, prepare),
      );
    } catch (error) {
      throw isOutOfMemory(error) ? new Error(TOO_LARGE, { cause: error }) : error;
    } finally {
      if (this.connection !== connection) connection.end();
      if (this.opening === connection) this.opening = undefined;
    }
  }

  /**
   * Within a call, replaces the open deck with a new state of it. The
   * worker, the parts' looks and the message stay.
   */
  async revise(session: RemoteSession, request: OpenRequest): Promise<void> {
    const opened = await session.open(request);
    if ('candidates' in opened) return;
    const [parts, message] = [this.parts.all.peek(), this.message.peek()];
    this.stage.setModel(opened.drawing, opened.deck.partIds.length);
    batch(() => {
      const deck = { ...opened.deck, isRevision: true };
      this.setDeck(deck, opened.drawing.bounds, { steps: [], done: 0 });
      this.parts.change((part) => {
        const { colour, hidden, seeThrough } = parts.find(({ name }) => name === part.name) ?? part;
        return { colour, hidden, seeThrough };
      });
      this.message.value = message;
    });
  }

  /** Calls the worker, after all earlier calls. */
  async call<T>(work: Call<T>): Promise<T> {
    this.signal.throwIfAborted();
    if (!this.connection) throw new Error(NOTHING_OPEN);
    return this.connection.call(async (session) => {
      for (const prepare of this.beforeCall) await prepare(session);
      return work(session);
    });
  }

  /** Calls the worker for something that moves nodes, and shows the result. */
  perform<T extends Outcome>(work: Call<T>): Promise<T> {
    return this.call(async (session) => {
      const outcome = await work(session);
      this.stage.update(outcome.drawing);
      batch(() => {
        this.history.value = outcome.history;
        this.message.value = this.summaryOf(outcome);
      });
      for (const follow of this.afterEdit) await follow(session);
      return outcome;
    });
  }

  /** As `call`, but a failure becomes the status message, and gives undefined. */
  async ask<T>(work: Call<T>): Promise<T | undefined> {
    return this.connection && this.reportingErrors(this.call(work));
  }

  /** As `perform`, but a failure becomes the status message, and gives undefined. */
  async edit<T extends Outcome>(work: Call<T>): Promise<T | undefined> {
    return this.connection && this.reportingErrors(this.perform(work));
  }

  async setUnit(name: UnitName): Promise<void> {
    await this.edit((session) => session.setUnit(name));
    const deck = this.deck.peek();
    const unit = { name, source: 'user' } as const;
    if (deck) this.deck.value = { ...deck, info: { ...deck.info, unit, unitGuess: undefined } };
  }

  showMessage(text: string, tone: Message['tone'] = 'plain'): void {
    this.message.value = { text, tone };
  }

  /** A length in the deck's unit, as text in millimetres. */
  lengthText(length: number): string {
    return `${rounded(length * this.millimetres.value, 3)} mm`;
  }

  /** The box around the faces, as they stand now, of the parts that are shown and pass the test. */
  boundsOf(test: (part: PartState) => boolean = () => true): Box {
    const parts = this.parts.all.peek().filter((part) => !part.hidden && test(part));
    const wanted = new Set(parts.map(({ index }) => index));
    return this.stage.model?.boundsOf((part) => wanted.has(part)) ?? emptyBox();
  }

  dispose(): void {
    const reason = new DOMException('The hammer has been disposed of.', 'AbortError');
    this.lifetime.abort(reason);
    this.opening?.end(reason);
    this.connection?.end(reason);
    this.stage.dispose();
  }

  /** Resets the state for a deck that has just been opened. */
  protected setDeck(deck: OpenedDeck, bounds: Box, history: Outcome['history']): void {
    batch(() => {
      this.workerStopped.value = false;
      this.history.value = history;
      this.message.value = undefined;
      this.display.bounds.value = bounds;
      this.parts.reset(deck);
      this.deck.value = deck;
    });
  }

  private async openIn(
    connection: Connection,
    request: OpenRequest | MeshRequest,
    report: Progress,
    prepare?: Preparation,
  ): Promise<string[] | undefined> {
    const opened = await connection.call(async (session) => await session.open(request, report));
    if ('candidates' in opened) return opened.candidates;
    const { deck, drawing } = opened;
    const prepared = prepare && (await connection.call((session) => prepare(session, report)));
    this.stage.setModel(drawing, deck.partIds.length);
    if (prepared) this.stage.update(prepared.drawing);
    this.connection?.end();
    this.connection = connection;
    this.opening = undefined;
    connection.onStopped = () => {
      // A dead worker never ends its job.
      this.jobs.shown.value = undefined;
      this.workerStopped.value = true;
    };
    this.setDeck(deck, drawing.bounds, prepared?.history ?? { steps: [], done: 0 });
    return undefined;
  }

  private async reportingErrors<T>(answer: Promise<T>): Promise<T | undefined> {
    try {
      return await answer;
    } catch (error) {
      if (!isCancellation(error)) this.showMessage(messageOf(error), 'error');
      return undefined;
    }
  }

  private summaryOf({ result }: Outcome): Message | undefined {
    if (!result) return undefined;
    const { movedNodes, largestMove, warnings } = result;
    if (warnings.length > 0) return { text: warnings.join(' '), tone: 'warning' };
    const text = `Moved ${counted(movedNodes, 'node')} by up to ${this.lengthText(largestMove)}.`;
    return { text, tone: 'plain' };
  }
}
