import { describeGroup, type FaultInfo } from '../../../contact/check-result.ts';
import type { FaultGroup } from '../../../contact/fault-group.ts';
import type { FaultIndex } from '../../../contact/fault-index.ts';
import { thicknessWarnings } from '../../../contact/thick-parts.ts';
import type { UnitName } from '../../../femesh/units.ts';
import type { Box } from '../../../geometry/box.ts';
import { marksOf, type FaultMarks } from './fault-marks.ts';
import { FaultTally, type FaultSummary } from './fault-tally.ts';

export type { FaultSummary };

/** A group of faults as the viewer lists and draws it. */
export interface ShownFault extends FaultInfo, FaultMarks {
  /** Stays the same for as long as the group does. */
  serial: number;
  /** Its contact's place in the deck's list, as an id may name two; -1 under the all-parts rule. */
  contactIndex: number;
  box: Box;
}

export interface FaultDelta {
  /** The serial numbers of all groups, in the order of the list. */
  order: number[];
  /** Those that are new since the last delta. */
  added: ShownFault[];
  /** Absent if neither the faults nor the rule have changed. */
  summary: FaultSummary | undefined;
  /** Of parts whose thickness dwarfs their elements. Absent unless the rule or the unit is new. */
  thicknessWarnings: string[] | undefined;
}

/** Tells the viewer of the faults, and describes each group only once. */
export class FaultFeed {
  private serials = new Map<FaultGroup, number>();
  private issued = 0;
  private tally: FaultTally | undefined;
  private unit: UnitName | undefined;

  delta(index: FaultIndex, unit: UnitName = 'mm'): FaultDelta {
    const { mesh, rule } = index.finder;
    const isNew = this.tally?.index !== index || this.unit !== unit;
    this.unit = unit;
    const added: ShownFault[] = [];
    const serials = new Map<FaultGroup, number>();
    for (const group of listOrder(index)) {
      const known = this.serials.get(group);
      const serial = known ?? ++this.issued;
      serials.set(group, serial);
      if (known !== undefined) continue;
      const { contact: contactIndex, box } = group;
      const described = { ...describeGroup(mesh, group), ...marksOf(mesh, group) };
      added.push({ ...described, serial, contactIndex, box });
    }
    const gone = [...this.serials.keys()].filter((group) => !serials.has(group));
    const fresh = index.groups.filter((group) => !this.serials.has(group));
    const isSame = this.tally?.index === index && fresh.length + gone.length === 0;
    if (this.tally?.index === index && gone.length < serials.size) this.tally.replace(gone, fresh);
    else this.tally = new FaultTally(index);
    this.serials = serials;
    const summary = isSame ? undefined : this.tally.summary();
    const warnings = isNew ? thicknessWarnings(rule, unit) : undefined;
    return { order: [...serials.values()], added, summary, thicknessWarnings: warnings };
  }
}

/** The worst first. Under contacts, the places of a pair of parts follow its worst one. */
function listOrder(index: FaultIndex): FaultGroup[] {
  const groups = index.worstFirst();
  if (!index.finder.rule.settings.contacts) return groups;
  const byPair = new Map<string, FaultGroup[]>();
  for (const group of groups) {
    const key = [group.contact, ...group.parts].join();
    const places = byPair.get(key);
    if (places) places.push(group);
    else byPair.set(key, [group]);
  }
  return [...byPair.values()].flat();
}
