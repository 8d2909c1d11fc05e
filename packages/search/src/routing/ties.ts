import { type Family, type Random, remember, SOFT } from '@oneway/core';
import type { Search } from '../framework/search.js';

/** The items of a family that hard constraints keep in one list and in an order, such as a pickup and its delivery. */
export class Ties {
  /** By item: all that are tied to it, directly or through others, and itself. */
  readonly groupOf: (number[] | undefined)[];
  /** The orders that the constraints ask for. */
  readonly chains: (readonly number[])[] = [];
  private readonly predecessors = new Map<number, number[]>();

  constructor(
    search: Search,
    private readonly family: Family,
  ) {
    const { rows, columns } = search.block;
    this.groupOf = new Array<undefined>(family.holder.length).fill(undefined);
    for (const { invariant, node, inputs } of search.problem.definitions) {
      if (!invariant.tiedItems || search.state.collections?.at(inputs[0].node)?.family !== family) continue;
      const own = columns.target.subarray(columns.start[node], columns.start[node + 1]);
      if (own.some((row) => rows.level[row] > SOFT && rows.length(row) === 1 && rows.upper[row] === 0))
        this.tie(invariant.tiedItems);
    }
    for (const group of new Set(this.groupOf)) if (group) this.arrange(group);
  }

  /** Those of a group that no collection holds, in an order that the constraints allow. Where several are, it is a random one. */
  looseOf(group: number[], random: Random): readonly number[] {
    const { holder } = this.family;
    if (group.length > 2) this.arrange(random.shuffle(group));
    return group.every((item) => holder[item] < 0) ? group : group.filter((item) => holder[item] < 0);
  }

  private tie(chain: readonly number[]): void {
    const group = [...new Set(chain.flatMap((item) => this.groupOf[item] ?? item))];
    for (const item of group) this.groupOf[item] = group;
    for (let at = 1; at < chain.length; at++) remember(this.predecessors, chain[at], () => []).push(chain[at - 1]);
    this.chains.push(chain);
  }

  /** Sorts a group topologically. */
  private arrange(group: number[]): void {
    const seen = new Set<number>();
    const visit = (item: number): void => {
      if (seen.has(item)) return;
      seen.add(item);
      this.predecessors.get(item)?.forEach(visit);
      group.push(item);
    };
    group.splice(0).forEach(visit);
  }
}
