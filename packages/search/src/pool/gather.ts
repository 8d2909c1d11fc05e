import { Random, totalViolation } from '@oneway/core';
import { qualityOf, sizeOf, withOwnInvariants } from '@oneway/models';
import { timeLimitOf } from '../api/limits.js';
import type { Request } from '../api/request.js';
import { Clock } from '../framework/clock.js';
import { namingOf } from '../framework/naming.js';
import { Search } from '../framework/search.js';
import type { HighsLink } from '../lp/highs/highs-host.js';
import { loadJobParts, RemoteHighs, RunningJob } from '../runtime/engine.js';
import type { Find, Report } from '../runtime/job.js';
import { inSlices, nextTurn } from '../runtime/slices.js';
import { runNamed } from '../strategies/named.js';
import { offerNeighbors } from './neighbors.js';
import { offerBestOfParts, type RegionSolver } from './partition.js';
import { SolutionPool } from './solution-pool.js';

/** The steps of the search in one part. More find solutions that lie further off, in fewer parts. */
const STEPS_PER_PART = 1500;
/** Setting that search up counts as this many steps, and as one more for so much of the problem's size. */
const SET_UP_STEPS = 50;
const SIZE_PER_STEP = 5;
/** The steps for each solution that is asked for: to find better ones once there are enough, and to find enough. */
const STEPS_TO_IMPROVE = 2000;
const STEPS_TO_FILL = 20_000;

/** Looks for the solutions that `keep` asks for near some known ones, of which the first is the best. It runs on the caller's thread. */
export async function gatherSolutions(
  request: Request,
  known: readonly Find[],
  isProved: boolean,
): Promise<SolutionPool> {
  const gathering = new Gathering(request, isProved);
  for (const find of known) gathering.pool.offer(find);
  await gathering.run();
  return gathering.pool;
}

class Gathering {
  readonly pool: SolutionPool;
  private readonly reclaim: (() => void) | undefined;
  private readonly deadline: number;
  private readonly random: Random;
  private readonly remote: RemoteHighs;
  /** Outlasts the searches that use it, so that HiGHS starts once at most. */
  private readonly highs: HighsLink = {
    isReady: () => this.remote.isReady(),
    ask: (question) => this.remote.ask(question),
    close: () => undefined,
  };
  private steps = 0;

  constructor(
    private readonly request: Request,
    /** Whether the first solution is proved to be the best. */
    private readonly isProved: boolean,
  ) {
    const { model, snapshot, options, started } = request;
    const { problem, reclaim } = withOwnInvariants(snapshot.problem);
    const variables = model.variables.map(({ index }) => index).filter((node) => node < snapshot.nodeCount);
    this.pool = new SolutionPool(problem, variables, options.keep ?? 1);
    this.reclaim = reclaim;
    this.remote = new RemoteHighs(options.workerUrl?.toString());
    const stallEnd = performance.now() + 1000 * (options.stallTime ?? Infinity);
    this.deadline = Math.min(started + 1000 * timeLimitOf(options), stallEnd);
    this.random = new Random(options.seed ?? 1);
  }

  async run(): Promise<void> {
    const { pool } = this;
    const { integer } = pool.problem.domains;
    const order = this.random.shuffle([...pool.variables]).sort((a, b) => integer[b] - integer[a]);
    const isSpent = (): boolean => this.steps >= pool.capacity * (pool.worst ? STEPS_TO_IMPROVE : STEPS_TO_FILL);
    try {
      await inSlices(this.visitNeighbors());
      await offerBestOfParts(pool, order, this.solvePart, () => this.isOver || isSpent());
    } finally {
      await this.remote.close();
    }
  }

  private get isOver(): boolean {
    const { pool, request } = this;
    if (request.options.signal?.aborted || performance.now() >= this.deadline) return true;
    return this.isProved && pool.worst !== undefined && pool.compare(pool.members[0], pool.worst) === 0;
  }

  private *visitNeighbors(): Generator<void, void> {
    if (this.isOver) return;
    const { pool, random, highs } = this;
    const settings = { check: false, lp: false, definitions: 'none' } as const;
    const session = { ...settings, clock: new Clock(), random, runNamed, highs, knowledge: new WeakMap() };
    this.reclaim?.();
    const search = new Search(pool.problem, session, namingOf(this.request.model), pool.members[0].values);
    const run = offerNeighbors(search, pool);
    while (!this.isOver && !search.resume(run).done) {
      yield;
      this.reclaim?.();
    }
  }

  private readonly solvePart: RegionSolver = async (domains, hint) => {
    const { model, options } = this.request;
    const { problem, variables } = this.pool;
    const { signal = new AbortController().signal, definitions = 'auto', lp = true } = options;
    const parts = await loadJobParts(problem, 'auto');
    const job = {
      ...{ variant: 0, seed: this.random.below(2 ** 30), hint, definitions, parameters: undefined, check: false },
      ...{ maxSteps: STEPS_PER_PART, deadline: performance.timeOrigin + this.deadline, target: -Infinity },
      lp: lp && variables.some((node) => !domains.integer[node]),
    };
    let values: Float64Array | undefined;
    let steps = 0;
    const onReport = (report: Report): void => {
      [values, steps] = [report.find?.values ?? values, report.steps];
      if (report.bound === Infinity) part.abort();
    };
    // A search that has proved its part empty would go on to look for the least violation.
    const part = new AbortController();
    const stop = (): void => part.abort();
    signal.addEventListener('abort', stop);
    const context = { signal: part.signal, highs: this.highs, parts, onReport, onResume: this.reclaim };
    await new RunningJob({ ...problem, domains }, namingOf(model), 'auto', job, context)
      .run()
      .finally(() => signal.removeEventListener('abort', stop));
    this.steps += steps + SET_UP_STEPS + sizeOf(problem) / SIZE_PER_STEP;
    await nextTurn();
    const quality = values && qualityOf(problem, values);
    return values && quality && totalViolation(quality) === 0 ? { values, quality } : undefined;
  };
}
