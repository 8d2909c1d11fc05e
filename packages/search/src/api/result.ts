import { type Model, Solution, type Verdict } from '@oneway/models';
import type { PartStatistics } from '../framework/clock.js';
import type { Standings } from './standings.js';

/** `optimal`, `infeasible` and `unbounded` are proved. `unknown` means that no feasible assignment was found. */
export type Status = 'optimal' | 'feasible' | 'infeasible' | 'unbounded' | 'unknown';

/** The best assignment that `solve` found, evaluated from scratch, and how the search went. */
export class Result extends Solution {
  /** What is known about the model and this assignment. */
  readonly status: Status;
  /** A proved limit on the objective of any feasible assignment, if there is a finite one. It concerns the first rank. */
  readonly bound: number | undefined;
  /** `|objective − bound|` as a share of the larger of the two, given a bound and a feasible assignment. */
  readonly gap: number | undefined;
  /** How long `solve` took. */
  readonly seconds: number;
  /** How many steps the search made, over all threads. */
  readonly steps: number;
  /** The seed that it used. */
  readonly seed: number;
  /** The name of its strategy. */
  readonly strategy: string;
  /** What each named part of the strategy did, over all threads, in the order in which they first ran. */
  readonly statistics: readonly Readonly<PartStatistics>[];
  /** How many threads searched. It is 1 where workers cannot start, or where the search ended before they had. */
  readonly threads: number;
  /** Why workers crashed, if any did. What they had found is kept. */
  readonly failures: readonly string[];

  /** @internal */
  constructor(
    model: Model,
    verdict: Verdict,
    standings: Standings,
    run: { started: number; seed: number; strategy: string; failures: readonly string[] },
  ) {
    super(model, verdict);
    this.status = statusOf(standings, this.feasible);
    this.bound = this.status === 'optimal' ? this.objective : standings.boundFor(verdict.snapshot.sign);
    this.gap = this.feasible && this.bound !== undefined ? relativeGap(this.objective, this.bound) : undefined;
    this.steps = standings.steps;
    this.seed = run.seed;
    this.strategy = run.strategy;
    this.statistics = standings.statistics;
    this.threads = standings.threads;
    this.failures = run.failures;
    this.seconds = (performance.now() - run.started) / 1000;
  }
}

function statusOf(standings: Standings, feasible: boolean): Status {
  if (feasible) return standings.hasRay ? 'unbounded' : standings.isOptimal ? 'optimal' : 'feasible';
  return !standings.feasible && standings.bound === Infinity ? 'infeasible' : 'unknown';
}

function relativeGap(objective: number, bound: number): number {
  return objective === bound ? 0 : Math.abs(objective - bound) / Math.max(Math.abs(objective), Math.abs(bound));
}
