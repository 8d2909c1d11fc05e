import { SOFT } from '@oneway/core';
import { areEqual } from '@oneway/invariants';
import { qualityOf, type Reduction, sizeOf, verifyInvariants } from '@oneway/models';
import { namingUnder } from './naming.js';
import type { Procedure, Run } from './procedure.js';
import { Search } from './search.js';

/** A child's best is passed up at most once per this many passes' worth of work, since each costs a pass. */
const PASSES_PER_REPORT = 30;

/**
 * How a child's problem relates to its parent's. `equivalent`: it has the same optimum, so its proofs about feasible
 * assignments carry over. `relaxation`: it allows more, at no more cost, so its bounds carry over. `heuristic`: only its assignments are of use.
 */
export type Kinship = 'equivalent' | 'relaxation' | 'heuristic';

/** A search on a stand-in for another search's problem, with an assignment of its own. */
export class Subsearch {
  readonly child: Search;
  private reported = -1;
  private reportedAt: number;
  private adopted: number;

  constructor(
    private readonly parent: Search,
    private readonly reduction: Reduction,
    private readonly kinship: Kinship,
    start: Float64Array = parent.current,
  ) {
    const naming = namingUnder(parent.naming, reduction, parent.current.length);
    const projected = reduction.project(start);
    // Where nothing has moved yet, a chain of subsearches would evaluate the same assignment again and again.
    const isBest =
      reduction.problem === parent.problem && !parent.isCompiled && areEqual(projected, parent.best.values);
    this.child = new Search(
      reduction.problem,
      parent.session,
      naming,
      projected,
      isBest ? parent.best.quality : undefined,
    );
    if (isBest) this.reported = 0;
    this.child.hint = parent.hint && reduction.project(parent.hint);
    this.child.target = parent.target;
    if (kinship === 'equivalent') {
      this.child.hasRay = parent.hasRay;
      this.child.prove(parent.bound);
    }
    this.reportedAt = parent.clock.tickWork;
    this.adopted = start === parent.best.values ? parent.best.improvements : -1;
  }

  /**
   * Runs a procedure on the child until either is finished, and keeps the parent informed. With `adopts`, the child too.
   * With `relays`, what arrives from other threads is passed down.
   */
  *run(procedure: Procedure, { adopts = false, relays = this.kinship === 'equivalent' } = {}): Run {
    const { child, parent } = this;
    const run = procedure.run(child);
    const interval = PASSES_PER_REPORT * sizeOf(parent.problem);
    let lastTick = parent.clock.tickWork;
    try {
      while (!child.isFinished) {
        const { done, value } = child.resume(run);
        if (done || child.isFinished) break;
        yield value;
        if (relays && child.arrivals < parent.arrivals) {
          child.arrivals = parent.arrivals;
          this.adopt();
        }
        // A report costs work, so it must fall on a tick for the run to repeat.
        if (parent.clock.tickWork === lastTick) continue;
        lastTick = parent.clock.tickWork;
        const isNews = (child.best.feasible && !parent.best.feasible) || child.bound > parent.bound;
        if (lastTick - this.reportedAt < (isNews ? interval / PASSES_PER_REPORT : interval)) continue;
        const known = parent.best.improvements;
        this.report();
        if (adopts && parent.best.improvements > known) child.offer(this.reduction.project(parent.best.values.slice()));
      }
    } finally {
      run.return();
      this.report();
    }
  }

  /** Passes the child's best assignment, and what it has proved, up to the parent. */
  report(): void {
    const { child, parent } = this;
    this.reportedAt = parent.clock.tickWork;
    if (child.best.improvements > this.reported) {
      this.reported = child.best.improvements;
      verifyInvariants(child.problem, child.best.values, () => 'at the best assignment');
      if (parent.offer(this.reduction.restore(child.best.values.slice()))) this.adopted = parent.best.improvements;
    }
    if (this.kinship === 'heuristic') return;
    if (this.kinship === 'relaxation')
      return parent.prove(child.isOptimal ? child.best.quality[SOFT] : child.exhausted ? Infinity : child.bound);
    parent.hasRay ||= child.hasRay;
    if (child.exhausted && child.problem === parent.problem) parent.markExhausted();
    else if (!child.isOptimal) parent.prove(child.exhausted ? Infinity : child.bound);
    else parent.prove(parent.resolution.reconcile(child.best.quality[SOFT], this.restoredObjective));
  }

  /** What the child's best assignment costs in the parent's problem. */
  private get restoredObjective(): number {
    return qualityOf(this.parent.problem, this.reduction.restore(this.child.best.values.slice()))[SOFT];
  }

  /** Passes the parent's best assignment and bound down. True when the child now has a better best. */
  adopt(): boolean {
    const { child, parent } = this;
    if (this.kinship === 'equivalent') child.prove(parent.bound);
    if (parent.best.improvements === this.adopted) return false;
    this.adopted = parent.best.improvements;
    if (child.problem === parent.problem && !child.isImprovedBy(parent.best.quality)) return false;
    const wasReported = this.reported === child.best.improvements;
    const isBetter = child.offer(this.reduction.project(parent.best.values.slice()));
    if (wasReported) this.reported = child.best.improvements;
    return isBetter;
  }
}
