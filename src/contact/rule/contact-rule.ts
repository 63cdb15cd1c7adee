import { ContactContext } from '../../femesh/contacts/contact-context.ts';
import { contactsOf } from '../../femesh/contacts/deck-contacts.ts';
import type { MeshIndex } from '../../femesh/mesh-index.ts';
import { intList, realList } from '../../geometry/typed-list.ts';
import { allPartsTest } from './all-parts.ts';
import { Exemptions } from './exemptions.ts';
import { GapRule } from './gap-rule.ts';
import { MAIN_FACE, RoleTable, SECONDARY_FACE } from './role-table.ts';
import type { RuleSettings } from './rule-settings.ts';
import { deckLayoutOf, layOut, type DeckLayout, type TestLayout } from './test-layout.ts';

/** A test, ready to run. */
export interface RuleTest extends TestLayout {
  gaps: GapRule;
  exemptions: Exemptions;
}

/** Which faces, nodes and edges must stay apart, and how far: by the deck's contacts, or all parts. */
export class ContactRule {
  readonly settings: RuleSettings;
  /** The mesh to search. It has further faces where a contact names what lies on none. */
  readonly mesh: MeshIndex;
  readonly tests: RuleTest[];
  readonly roles: RoleTable;
  /** Some test is of single nodes or edges, so that even faces which share a node must be paired. */
  readonly hasPointTests: boolean;
  /** For each part, the furthest that its contact surface stands from its nodes. */
  readonly reachOfPart: Float64Array;
  maxReach = 0;
  /** The tests that `matchFaces` last found, and their gaps. */
  readonly matches = { tests: intList(), gaps: realList() };

  private readonly chosen: Uint8Array;
  private readonly chosenNeeded: number;
  private readonly ignored: Set<number>;
  /** For each part, a bit for each test on whose side it is. Tests 32 apart share a bit. */
  private readonly asMain: Int32Array;
  private readonly asSecondary: Int32Array;
  private readonly testsOwnPart: boolean;
  private knownAllParts: ContactRule | undefined;

  constructor(given: MeshIndex, settings: RuleSettings) {
    const { mesh, layouts } = layoutsUnder(given.source, settings);
    const partCount = mesh.model.parts.length;
    this.mesh = mesh;
    this.settings = settings;
    this.chosen = new Uint8Array(partCount);
    for (const part of settings.parts ?? []) this.chosen[part] = 1;
    this.chosenNeeded = Math.min(new Set(settings.parts).size, 2);
    this.ignored = new Set(settings.ignored.map(([a, b]) => this.pairKey(a, b)));

    const roles = (this.roles = new RoleTable(layouts, mesh.faces.count));
    // The all-parts test has the scale and the clearance in its shares already.
    const scaling = settings.contacts ? settings : { thicknessScale: 1, clearance: 0 };
    this.tests = layouts.map((layout, number) => ({
      ...layout,
      gaps: new GapRule(mesh, layout, { roles, number }, scaling),
      exemptions: new Exemptions(
        mesh,
        layout.test,
        (face) => roles.indexOf(face, number, MAIN_FACE) >= 0,
      ),
    }));
    this.hasPointTests = layouts.some(({ test }) => test.kind !== 'face-to-face');
    this.testsOwnPart = layouts.some(({ test }) => !test.skipsOwnPart);
    this.asMain = new Int32Array(partCount);
    this.asSecondary = new Int32Array(partCount);
    this.reachOfPart = new Float64Array(partCount);
    this.noteParts();
  }

  /** This rule's choice of parts under the all-parts rule, by which welds are measured. */
  get allParts(): ContactRule {
    if (!this.settings.contacts) return this;
    return (this.knownAllParts ??= new ContactRule(this.mesh, {
      ...this.settings,
      contacts: undefined,
    }));
  }

  /** One number for two parts, in either order. */
  pairKey(a: number, b: number): number {
    return Math.min(a, b) * this.chosen.length + Math.max(a, b);
  }

  /** The `pairKey` of two faces' parts. */
  partsKeyOf(faceA: number, faceB: number): number {
    const { parts } = this.mesh.faces;
    return this.pairKey(parts[faceA], parts[faceB]);
  }

  /** Whether the user's choice of parts takes in this pair. */
  selects(partA: number, partB: number): boolean {
    if (partA === partB && !this.testsOwnPart) return false;
    if (this.chosen[partA] + this.chosen[partB] < this.chosenNeeded) return false;
    return this.ignored.size === 0 || !this.ignored.has(this.pairKey(partA, partB));
  }

  /** False only if nothing of the one part is tested against the other. */
  covers(partA: number, partB: number): boolean {
    const { asMain, asSecondary } = this;
    const tests = (asMain[partA] & asSecondary[partB]) | (asMain[partB] & asSecondary[partA]);
    return tests !== 0 && this.selects(partA, partB);
  }

  /** Finds the tests that have the two faces on opposite sides, and says how many they are. */
  matchFaces(a: number, b: number): number {
    const { starts, tags, indices } = this.roles;
    const { tests, gaps } = this.matches;
    tests.length = gaps.length = 0;
    for (let i = starts[a]; i < starts[a + 1]; i++) {
      if ((tags[i] & 7) > SECONDARY_FACE) continue;
      const test = this.tests[tags[i] >> 3];
      const opposite = test.secondary === test.main ? tags[i] : tags[i] ^ SECONDARY_FACE;
      for (let j = starts[b]; j < starts[b + 1]; j++) {
        if (tags[j] !== opposite) continue;
        const isSecondary = (opposite & 7) === MAIN_FACE;
        tests.push(tags[i] >> 3);
        gaps.push(test.gaps.faceToFace(indices[isSecondary ? i : j], indices[isSecondary ? j : i]));
      }
    }
    return tests.length;
  }

  /** How far apart the two faces' mid-surfaces must be, by the test that asks most; else 0. */
  gap(a: number, b: number): number {
    let max = 0;
    for (let k = this.matchFaces(a, b) - 1; k >= 0; k--)
      max = Math.max(max, this.matches.gaps.items[k]);
    return max;
  }

  /**
   * The most that a face's contact surface stands off its mid-surface, that one's offset, and
   * whether the gap reaches round a free edge.
   */
  surfaceOf(face: number): { half: number; offset: number; isRound: boolean } {
    const { starts, tags, indices } = this.roles;
    let [half, offset, isRound] = [0, 0, false];
    for (let entry = starts[face]; entry < starts[face + 1]; entry++) {
      const role = tags[entry] & 7;
      if (role > SECONDARY_FACE) continue;
      const { test, gaps, main, secondary } = this.tests[tags[entry] >> 3];
      const share = (role === MAIN_FACE ? main : secondary).gaps[indices[entry]];
      half = Math.max(half, gaps.reachOf(share));
      offset ||= test.offsets?.[face] ?? 0;
      isRound ||= test.kind !== 'node-to-face' || !test.gapShape;
    }
    return { half, offset, isRound };
  }

  /** The shells' offsets under the first test of the two faces. */
  offsetsOf(a: number, b: number): Float64Array | undefined {
    if (this.tests.length === 1) return this.tests[0].test.offsets;
    return this.matchFaces(a, b) > 0
      ? this.tests[this.matches.tests.items[0]].test.offsets
      : undefined;
  }

  /** Call it after these faces have moved. Says whether gaps changed elsewhere too. */
  updateFloors(moved: Int32Array): boolean {
    const hasChanged = this.tests.filter(({ gaps }) => gaps.updateFloor(moved)).length > 0;
    if (hasChanged) this.noteParts();
    return hasChanged;
  }

  /** Notes for each part its tests and its reach. */
  private noteParts(): void {
    const { parts } = this.mesh.faces;
    const reach = this.reachOfPart.fill(0);
    this.tests.forEach(({ test, gaps, secondary, main, nodes, edges }, number) => {
      // A node's offset is a mean over its shells, which may be of other parts.
      const maxOffset = test.offsets?.reduce((max, each) => Math.max(max, Math.abs(each)), 0) ?? 0;
      const note = (
        faces: Int32Array,
        shares: Float64Array,
        each: number,
        bits: Int32Array[],
      ): void => {
        const max = new Float64Array(reach.length).fill(-1);
        for (let at = 0; at < shares.length; at++) {
          const part = parts[faces[each === 1 ? at : at >> 2]];
          if (shares[at] > max[part]) max[part] = shares[at];
        }
        max.forEach((share, part) => {
          if (share < 0) return;
          reach[part] = Math.max(reach[part], gaps.reachOf(share) + maxOffset);
          for (const side of bits) side[part] |= 1 << (number & 31);
        });
      };
      const { asMain, asSecondary } = this;
      note(main.faces, main.gaps, 1, secondary === main ? [asMain, asSecondary] : [asMain]);
      if (main.cornerGaps) note(main.faces, main.cornerGaps, 4, []);
      if (secondary !== main) note(secondary.faces, secondary.gaps, 1, [asSecondary]);
      if (nodes) note(nodes.owners, nodes.gaps, 1, [asSecondary]);
      if (edges) note(edges[0].owners, edges[0].gaps, 1, [asSecondary]);
      if (edges) note(edges[1].owners, edges[1].gaps, 1, [asMain]);
    });
    this.maxReach = reach.reduce((max, each) => Math.max(max, each), 0);
  }
}

function layoutsUnder(mesh: MeshIndex, settings: RuleSettings): DeckLayout {
  const { contacts } = settings;
  if (!contacts) {
    const context = new ContactContext(mesh, mesh.model.positions);
    return { mesh, layouts: [layOut(context, allPartsTest(mesh, settings), -1)] };
  }
  const all = deckLayoutOf(contactsOf(mesh));
  return { ...all, layouts: all.layouts.filter(({ contact }) => contacts.includes(contact)) };
}
