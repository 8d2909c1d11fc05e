import { SOFT } from '@oneway/core';
import type { Rows } from '@oneway/invariants';
import type { Rank } from '../problem/problem.js';
import type { LinearForm } from './linear-form.js';

/** What `minimize` or `maximize` has set. */
export interface Goal {
  readonly form: LinearForm;
  /** −1 when it is maximised. */
  readonly sign: number;
}

const NO_GOAL: Goal = { form: { nodes: [], coefficients: [], constant: 0 }, sign: 1 };

/** A model's objectives and the ranks of its soft rows. */
export class Objectives {
  /** By rank. */
  readonly goals = new Map<number, Goal>();
  /** The soft rows whose rank is not 0. */
  private readonly rowRanks = new Map<number, number>();
  private readonly used = new Set<number>();

  /** The ranks in use, highest first. A model without any has the rank 0. */
  get ranks(): number[] {
    return this.used.size === 0 ? [0] : [...this.used].sort((a, b) => b - a);
  }

  /** The goal of the highest rank. */
  get first(): Goal {
    return this.goals.get(this.ranks[0]) ?? NO_GOAL;
  }

  /** Whether any rank but 0 is in use. */
  get isRanked(): boolean {
    return this.ranks.some((rank) => rank !== 0);
  }

  /** A copy that later changes do not reach. */
  copy(): Objectives {
    const copy = new Objectives();
    for (const [rank, goal] of this.goals) copy.set(rank, goal);
    for (const [row, rank] of this.rowRanks) copy.addSoftRow(row, rank);
    for (const rank of this.used) copy.used.add(rank);
    return copy;
  }

  set(rank: number, goal: Goal): void {
    this.goals.set(rank, goal);
    this.used.add(rank);
  }

  addSoftRow(row: number, rank: number): void {
    if (rank !== 0) this.rowRanks.set(row, rank);
    this.used.add(rank);
  }

  rankOf(row: number): number {
    return this.rowRanks.get(row) ?? 0;
  }

  /** The ranks of a problem with these rows, if there are several. Soft rows that a solve has added have the rank 0. */
  over(rows: Rows): Rank[] | undefined {
    if (!this.isRanked) return undefined;
    const rowsOf = new Map(this.ranks.map((rank) => [rank, [] as number[]]));
    rows.level.forEach((level, row) => {
      if (level !== SOFT) return;
      if (!rowsOf.has(this.rankOf(row))) rowsOf.set(this.rankOf(row), []);
      rowsOf.get(this.rankOf(row))?.push(row);
    });
    if (rowsOf.size === 1) return undefined;
    return Array.from(rowsOf, ([rank, softRows]) => {
      const { form, sign } = this.goals.get(rank) ?? NO_GOAL;
      const costs = form.coefficients.map((coefficient) => sign * coefficient);
      return { rank, sign, nodes: form.nodes, costs, offset: sign * form.constant, softRows };
    }).sort((a, b) => b.rank - a.rank);
  }
}
