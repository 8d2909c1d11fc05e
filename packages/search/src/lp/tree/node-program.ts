import { IndexSet, type Random } from '@oneway/core';
import { type Problem, Store } from '@oneway/models';
import type { Clock } from '../../framework/clock.js';
import type { Run } from '../../framework/procedure.js';
import { DualSimplex, type SimplexOutcome } from '../simplex/dual-simplex.js';

/** The simplex method pauses after this much work, so that limits can act. */
const SLICE = 100_000;

/** The linear program at a node of a tree: a domain store, and a simplex basis that follows the bounds of its integers. */
export class NodeProgram {
  readonly store: Store;
  readonly simplex: DualSimplex;
  readonly integers: Int32Array;
  /** The simplex method knows the trail up to here, except for the nodes that `undo` has widened. */
  private known = 0;
  private readonly widened: IndexSet;

  /** The problem has only hard rows. */
  constructor(
    readonly problem: Problem,
    protected readonly clock: Clock,
    random: Random,
  ) {
    this.store = new Store(problem, clock).reset();
    this.simplex = new DualSimplex(problem, clock, random);
    this.integers = this.store.variables.filter((node) => problem.domains.integer[node] === 1);
    this.widened = new IndexSet(problem.domains.lower.length);
  }

  undo(mark: number): void {
    while (this.known > mark) this.widened.add(this.store.nodeAt(--this.known));
    this.store.undo(mark);
  }

  /** Solves the program within the present domains, unless the clock's work reaches `until` first. */
  *solve(cutoff: number, until: number): Run<SimplexOutcome> {
    const { store, simplex, widened, clock } = this;
    while (this.known < store.mark) widened.add(store.nodeAt(this.known++));
    const { lower, upper, integer } = store.domains;
    for (let at = 0; at < widened.size; at++) {
      const node = widened.items[at];
      // What propagation finds for a real, the program implies.
      if (integer[node] === 1) simplex.setRange(node, lower[node], upper[node]);
    }
    widened.clear();
    for (;;) {
      const outcome = simplex.solve(SLICE, cutoff);
      if (clock.isDue()) yield;
      if (outcome !== 'paused' || clock.work >= until) return outcome;
    }
  }
}
