import { type Model, Solution, type SolutionJson, type Verdict } from '@oneway/models';
import type { PartStatistics } from '../framework/clock.js';
import type { Standings } from './standings.js';

/** `optimal`, `infeasible` and `unbounded` are proved. `unknown` means that no feasible assignment was found. */
export type Status = 'optimal' | 'feasible' | 'infeasible' | 'unbounded' | 'unknown';

/** A result as plain data. A missing `bound` or `gap` is null, and `solutions` is there if `keep` was given. */
export type ResultJson = SolutionJson &
  Pick<Result, 'status' | 'seconds' | 'steps' | 'threads' | 'seed' | 'strategy'> & {
    /** The result's bound. */
    readonly bound: number | null;
    /** The result's gap. */
    readonly gap: number | null;
    /** The kept solutions, best first. */
    readonly solutions?: readonly SolutionJson[];
  };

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
  /** Up to `keep` different feasible solutions, best first. The first has this result's values. Empty if none is feasible. */
  readonly solutions: readonly Solution[];

  /** @internal */
  private readonly wasKeepGiven: boolean;

  /** @internal */
  constructor(
    model: Model,
    verdict: Verdict,
    standings: Standings,
    run: { started: number; seed: number; strategy: string; failures: readonly string[] },
    runnersUp?: readonly Verdict[],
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
    this.solutions = this.feasible ? [verdict, ...(runnersUp ?? [])].map((each) => new Solution(model, each)) : [];
    this.wasKeepGiven = runnersUp !== undefined;
    this.seconds = (performance.now() - run.started) / 1000;
  }

  /** What `JSON.stringify` writes: the assignment by name, and how the search went. */
  override toJSON(): ResultJson {
    const { status, bound = null, gap = null, seconds, steps, threads, seed, strategy } = this;
    const { violations, values, ...verdict } = super.toJSON();
    const kept = this.wasKeepGiven && { solutions: this.solutions.map((solution) => solution.toJSON()) };
    return { ...verdict, status, bound, gap, seconds, steps, threads, seed, strategy, violations, values, ...kept };
  }
}

function statusOf(standings: Standings, feasible: boolean): Status {
  if (feasible) return standings.hasRay ? 'unbounded' : standings.isOptimal ? 'optimal' : 'feasible';
  return !standings.feasible && standings.bound === Infinity ? 'infeasible' : 'unknown';
}

/** The distance between an objective and a bound, as a share of the larger. */
export function relativeGap(objective: number, bound: number): number {
  return objective === bound ? 0 : Math.abs(objective - bound) / Math.max(Math.abs(objective), Math.abs(bound));
}
