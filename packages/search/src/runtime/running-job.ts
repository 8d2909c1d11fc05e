import { Random } from '@oneway/core';
import { hasFreeRay, type Problem, verifyInvariants } from '@oneway/models';
import { Clock } from '../framework/clock.js';
import { drive } from './drive.js';
import { type Job, type Report, startOf } from './job.js';
import type { HighsLink } from '../lp/highs/highs-host.js';
import type { Procedure } from '../framework/procedure.js';
import type { Naming } from '../framework/naming.js';
import { Search } from '../framework/search.js';
import { type JobParts, loadAndRunNamed } from './job-parts.js';
import { sharedNow } from './slices.js';
import { autoByName } from '../strategies/auto-by-name.js';
import { type StrategyName, wholeStrategies } from '../framework/strategy-names.js';

/** Winding up checks the best assignment at every level. It is given this many times as long as the first check took. */
const WIND_UP_FACTOR = 2;
/** Milliseconds between reports: the least while the search improves, and the most while it does not. */
const LEAST_INTERVAL = 20;
const HEARTBEAT = 200;
/** Reporting takes no more than this share of the time. */
const REPORTING_SHARE = 0.05;
/** Threads' seeds are this far apart, so that solves with nearby seeds share none. */
const SEED_STEP = 1_000_003;

/** A cooling pays only near its end, so one takes at most this share of the stall time. That leaves room for a second try. */
const STRETCH_PER_STALL = 0.45;

/** A job's surroundings. */
export interface JobContext {
  readonly signal: AbortSignal;
  readonly highs: HighsLink;
  /** What `loadJobParts` gives for its problem and strategy. */
  readonly parts: JobParts;
  onReport(report: Report): void;
  /** Called each time before the search goes on. */
  readonly onResume?: () => void;
}

/** A search that runs on this thread. */
export class RunningJob {
  private readonly search: Search;
  private readonly strategy: Procedure;
  private reportedAt = -Infinity;
  private pause = 0;
  private improvements = -1;
  private wasFeasible = false;

  constructor(
    problem: Problem,
    naming: Naming,
    strategy: Procedure | StrategyName,
    private readonly job: Job,
    private readonly context: JobContext,
  ) {
    const started = performance.now();
    const isLocal = strategy === 'auto' && job.variant % 2 === 1;
    const { named, ranks } = context.parts;
    this.strategy = named?.resolveStrategy(strategy, job.parameters) ?? autoByName(job.parameters, isLocal);
    const random = new Random(job.seed + SEED_STEP * job.variant);
    const session = {
      clock: new Clock(),
      random,
      check: job.check,
      // On 0/1 problems, the relaxation pays about as often as not, so every other thread does without.
      lp: job.lp && !(isLocal && problem.domains.lower.every((_, node) => problem.domains.isBinary(node))),
      definitions: job.definitions,
      runNamed: named?.runNamed ?? loadAndRunNamed,
      highs: context.highs,
      knowledge: new WeakMap(),
    };
    const start = startOf(problem, job.hint);
    const ranked = ranks && new ranks.RankedSearch(problem, session, naming, start);
    const search = (this.search = ranked ?? new Search(problem, session, naming, start));
    const isOwn = typeof strategy !== 'string' && !wholeStrategies.has(strategy);
    if (ranked) this.strategy = ranks.inStages(ranked, this.strategy, job.maxSteps, isOwn);
    search.hint = job.hint && start.map((value, node) => (Number.isNaN(job.hint?.[node] ?? NaN) ? NaN : value));
    search.hasRay = hasFreeRay(problem);
    search.target = job.target;
    const [now, left] = [performance.now(), job.deadline - sharedNow()];
    search.clock.deadline = now + Math.max(left - WIND_UP_FACTOR * (now - started), left / 2);
    search.clock.repeatable = job.maxSteps < Infinity;
    if (!search.clock.repeatable) search.clock.longestStretch = STRETCH_PER_STALL * 1000 * (job.stallTime ?? Infinity);
  }

  /** Resolves after its last report. */
  async run(): Promise<void> {
    const { search, context } = this;
    try {
      await drive(
        search,
        this.strategy.run(search),
        { maxSteps: this.job.maxSteps, signal: context.signal, onResume: context.onResume },
        (now, isWaiting) =>
          // HiGHS may hold this thread until after the solve has ended.
          this.report(now, isWaiting && search.best.improvements > this.improvements),
      );
    } finally {
      await context.highs.close();
    }
    verifyInvariants(search.problem, search.best.values, () => 'at the best assignment');
    this.report(performance.now(), true);
  }

  /** Takes in what another job has found and proved. */
  receive(values: Float64Array | undefined, bound: number): void {
    const { search } = this;
    const isNews = bound > search.bound;
    search.prove(bound);
    if ((values && search.offer(values)) || isNews) search.arrivals++;
  }

  /** Reports if it is time to. The first feasible assignment does not wait. */
  private report(now: number, mustReport: boolean): void {
    const { search } = this;
    const { best, clock, hasRay, isOptimal, isFinished } = search;
    const hasImproved = best.improvements > this.improvements;
    const isUrgent = mustReport || best.feasible !== this.wasFeasible;
    if (!isUrgent && now - this.reportedAt < Math.max(this.pause, hasImproved ? LEAST_INTERVAL : HEARTBEAT)) return;
    [this.reportedAt, this.improvements, this.wasFeasible] = [now, best.improvements, best.feasible];
    const bound = search.exhausted && !best.feasible ? Infinity : search.bound;
    this.context.onReport({
      find: hasImproved ? { values: best.values.slice(), quality: best.quality.slice() } : undefined,
      bound,
      roundedBound: search.resolution.roundUp(bound),
      isOptimal,
      hasRay,
      isFinished,
      steps: clock.steps,
      threads: 1,
      statistics: Array.from(clock.statistics.values(), (part) => ({ ...part })),
    });
    this.pause = (performance.now() - now) / REPORTING_SHARE;
  }
}
