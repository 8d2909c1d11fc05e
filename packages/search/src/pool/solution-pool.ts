import { compareValues, readItems, SOFT } from '@oneway/core';
import { type Problem, valueOfRank } from '@oneway/models';
import type { Find } from '../runtime/job.js';

/** Reals that are nearer than this are the same value with different rounding errors. */
const LEAST_DIFFERENCE = 1e-6;

/** The best few different feasible assignments of a problem. */
export class SolutionPool {
  /** Best first. Of equally good ones, the earlier comes first. */
  readonly members: Find[] = [];

  constructor(
    readonly problem: Problem,
    /** The nodes of the model's own integers and reals. These and the collections tell two assignments apart. */
    readonly variables: readonly number[],
    readonly capacity: number,
  ) {}

  /** The member that a newcomer has to beat. There is none while there is room. */
  get worst(): Find | undefined {
    return this.members[this.capacity - 1];
  }

  /** Negative when `a` is better, in the order of the ranks if there are several. */
  compare(a: Find, b: Find): number {
    const { problem } = this;
    for (const rank of problem.ranks ?? []) {
      const order = compareValues(valueOfRank(problem, rank, a.values), valueOfRank(problem, rank, b.values));
      if (order !== 0) return order;
    }
    return compareValues(a.quality[SOFT], b.quality[SOFT]);
  }

  isGoodEnough(find: Find): boolean {
    return !this.worst || this.compare(find, this.worst) < 0;
  }

  /** Takes in a feasible assignment if it is new and good enough. */
  offer(find: Find): void {
    const { members } = this;
    if (!this.isGoodEnough(find) || members.some((member) => this.areSame(member, find))) return;
    members.splice(members.findLastIndex((member) => this.compare(member, find) <= 0) + 1, 0, find);
    if (members.length > this.capacity) members.pop();
  }

  /** The members that fill the pool beside one assignment. */
  othersThan(find: Find): Find[] {
    return this.members.filter((member) => !this.areSame(member, find)).slice(0, this.capacity - 1);
  }

  private areSame({ values: a }: Find, { values: b }: Find): boolean {
    return (
      this.variables.every((node) => Math.abs(a[node] - b[node]) < LEAST_DIFFERENCE) &&
      (this.problem.collections ?? []).every(
        ({ node, isOrdered }) => readItems(a, node, isOrdered).join() === readItems(b, node, isOrdered).join(),
      )
    );
  }
}
