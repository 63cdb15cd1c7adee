import { sequence } from './buckets.ts';

/** The numbers below a count, in sets that can be joined. */
export class DisjointSets {
  private readonly parents: Int32Array;

  constructor(count: number) {
    this.parents = sequence(count);
  }

  rootOf(member: number): number {
    const { parents } = this;
    while (parents[member] !== member) member = parents[member] = parents[parents[member]];
    return member;
  }

  join(a: number, b: number): void {
    this.parents[this.rootOf(a)] = this.rootOf(b);
  }

  /** Takes an item for each number. The sets come in the order of their first items. */
  groupsOf<T>(items: readonly T[]): T[][] {
    const groups = new Map<number, T[]>();
    items.forEach((item, member) => {
      const group = groups.get(this.rootOf(member));
      if (group) group.push(item);
      else groups.set(this.rootOf(member), [item]);
    });
    return [...groups.values()];
  }
}
