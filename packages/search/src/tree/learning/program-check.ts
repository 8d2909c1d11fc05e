import type { Random } from '@oneway/core';
import type { LearningStore, Premises } from '@oneway/models';
import type { Clock } from '../../framework/clock.js';
import { type Basis, DualSimplex } from '../../lp/simplex/dual-simplex.js';

/** The simplex method pauses after this much work. */
const SLICE = 100_000;

/** The linear relaxation at the nodes of a learning search. It settles the reals, and explains the dead ends that it finds (Codato and Fischetti, 2006). */
export class ProgramCheck {
  isWarm = false;
  private readonly simplex: DualSimplex;
  private readonly integers: Int32Array;

  constructor(
    private readonly store: LearningStore,
    private readonly clock: Clock,
    random: Random,
  ) {
    this.simplex = new DualSimplex(store.problem, clock, random);
    this.integers = store.variables.filter((node) => store.domains.integer[node] === 1);
  }

  /** Goes on from an optimal basis of the relaxation. */
  warm(basis: Basis): void {
    [this.simplex.basis, this.isWarm] = [basis, true];
  }

  /** The best solution within the integers' bounds, or the bounds that leave none below the cutoff. Nothing if it cannot tell. */
  *solve(): Generator<void, Float64Array | Premises | undefined> {
    const { store, simplex, clock } = this;
    const { lower, upper } = store.domains;
    for (const node of this.integers) simplex.setRange(node, lower[node], upper[node]);
    clock.work += this.integers.length;
    for (;;) {
      const outcome = simplex.solve(SLICE, store.cutoff);
      if (outcome === 'stuck') return undefined;
      if (outcome === 'optimal' && simplex.objective <= store.cutoff) return simplex.values;
      if (outcome !== 'paused') break;
      yield;
    }
    const { rates, margin } = simplex.refutation(store.cutoff);
    const premises = store.freshPremises();
    let spare = Math.max(0, margin);
    for (const node of this.integers) if (rates[node] !== 0) spare = premises.addTerm(node, rates[node], spare, false);
    return premises;
  }
}
