import { batch, computed, signal, type ReadonlySignal } from '@preact/signals';
import { counted } from '../../../feedback/number-text.ts';
import { copyNameOf } from '../../../femesh/deck/copy-name.ts';
import type { Editor } from '../../editor/editor.ts';
import { ownRuleOf } from '../../editor/faults/rule.ts';
import { filesUnder } from '../../worker/files/file-tree.ts';
import type { OpenedDeck } from '../../worker/session.ts';
import { idsOf, runsOf, SetupStore, type Setup } from './setup-store.ts';

const NOT_STORED =
  "The browser's storage is full or forbidden, so locks, ignored pairs and hidden parts " +
  'will not come back after a reload.';

/** A deck keeps it through edits and saves, also as its copy `name-hammered`. */
const keyOf = ({ info, numbering }: OpenedDeck): string =>
  `${copyNameOf(info.files[0]).stem.replace(/-hammered$/, '')} ${numbering}`;

/** Keeps each deck's locks, ignored pairs, hidden parts and rule, and brings them back with it. */
export class DeckSetup {
  private readonly store = new SetupStore();
  private readonly editor: Editor;
  /** The deck whose setup is back. Until then the editor's is blank, and must not be stored. */
  private readonly restored = signal<{ opened: unknown; key: string } | undefined>(undefined);
  /** As JSON: what is stored, or needs no storing. */
  private known: string | undefined;
  private hasWarned = false;

  /** @param hiddenIds The parts that the user has hidden, without those hidden only for a look. */
  constructor(editor: Editor, hiddenIds: ReadonlySignal<ReadonlySet<number>>) {
    this.editor = editor;
    const { locks, parts, faults } = editor;
    const lockedNodes = computed(() => runsOf(locks.nodeIds.value));
    const setup = computed((): Setup => ({
      lockedParts: parts.lockedIds.value,
      lockedFiles: locks.fileNames.value,
      lockedSets: locks.setIds.value,
      lockedNodes: lockedNodes.value,
      ignored: faults.settings.ignored.value,
      hiddenParts: [...hiddenIds.value],
      rule: this.chosenRule(),
    }));
    editor.onChange([setup, this.restored], () => this.keep(setup.value));
  }

  /** Call it once a deck is open. */
  restore(): void {
    const { editor } = this;
    const deck = editor.deck.value;
    if (!deck) return;
    const key = keyOf(deck);
    const setup = this.store.read(key);
    batch(() => {
      if (setup) this.apply(setup, deck);
      this.known = undefined;
      this.restored.value = { opened: editor.opened.value, key };
    });
    const text = this.describe();
    if (text) editor.showMessage(`As you left this deck: ${text}.`);
  }

  private keep(setup: Setup): void {
    const { editor } = this;
    const restored = this.restored.value;
    if (!restored || restored.opened !== editor.opened.value) return;
    // Only a change is written, so that a tab which just looks does not undo what another has set.
    const [before, now] = [this.known, JSON.stringify(setup)];
    this.known = now;
    if (before === undefined || before === now) return;
    if (this.store.write(restored.key, setup) || this.hasWarned) return;
    this.hasWarned = true;
    editor.showMessage(NOT_STORED, 'warning');
  }

  private chosenRule(): Setup['rule'] {
    const rule = this.editor.faults.settings.rule.value;
    const contacts = this.editor.deck.value?.info.contacts ?? [];
    if (rule === ownRuleOf(contacts)) return undefined;
    if (typeof rule === 'string') return rule;
    const picked = contacts.at(rule);
    return picked && { id: picked.id, type: picked.type };
  }

  /** The deck may have changed but for its nodes and parts, so what it no longer has is dropped. */
  private apply(setup: Setup, { info, partIds, nodeSets, fileTree }: OpenedDeck): void {
    const { locks, parts, faults } = this.editor;
    const [locked, hidden] = [new Set(setup.lockedParts), new Set(setup.hiddenParts)];
    parts.change(({ id }) => ({ locked: locked.has(id), hidden: hidden.has(id) }));
    const [main, ...includes] = fileTree ? filesUnder(fileTree).map(({ name }) => name) : [];
    // A saved copy's main file has another name.
    const isMain = (name: string): boolean => copyNameOf(name).stem === copyNameOf(main).stem;
    locks.fileNames.value = setup.lockedFiles.flatMap((name) =>
      includes.includes(name) ? name : !name.includes('/') && isMain(name) ? main : [],
    );
    locks.setIds.value = setup.lockedSets.filter((id) => nodeSets.some((set) => set.id === id));
    locks.nodeIds.value = idsOf(setup.lockedNodes, info.nodes);
    faults.settings.ignored.value = setup.ignored.filter((pair) =>
      pair.every((id) => partIds.includes(id)),
    );
    const { rule } = setup;
    const index = info.contacts.findIndex(
      ({ id, type, followed }) =>
        followed && (typeof rule !== 'object' || (id === rule.id && type === rule.type)),
    );
    if (rule === 'parts' || (rule && index >= 0))
      faults.settings.rule.value = typeof rule === 'object' ? index : rule;
  }

  private describe(): string {
    const { locks, parts, faults } = this.editor;
    const counts = {
      'locked file': locks.fileNames.value.length,
      'locked part': parts.lockedIds.value.length,
      'locked set': locks.setIds.value.length,
      'locked node': locks.nodeIds.value.length,
      'ignored pair': faults.settings.ignored.value.length,
      'hidden part': parts.hiddenIds.value.size,
    };
    const terms = Object.entries(counts).flatMap(([noun, count]) =>
      count > 0 ? counted(count, noun) : [],
    );
    return [...terms, ...(this.chosenRule() ? ['your rule'] : [])].join(', ');
  }
}
