import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '@oneway/core';
import { jsonPieces } from '@oneway/formats';
import type { Model } from '@oneway/models';
import {
  byVariable,
  type Executor,
  type Find,
  findOf,
  type Report,
  type Request,
  requestOf,
  type Result,
  type SolveOptions,
  searchTimeOf,
  Solving,
} from '@oneway/search';
import type { Terminal } from '../terminal/terminal.js';
import { Board, type Bulletin, type Claim, type Order, POLL_INTERVAL, PROTOCOL } from './board.js';
import { type JobEnd, Jobs } from './jobs.js';
import { countWorkers } from './presence.js';
import { causeOf, type Link } from './redis.js';

/** How often in a row a run is queued again without a solution coming of it. */
const MOST_REQUEUES = 3;
/** More attempts than BullMQ starts of one job, counting those after a stall. */
const ATTEMPTS_PER_JOB = 10;
/** Milliseconds between looks at the jobs, which cost Redis more than a look at the board. */
const JOB_CHECK_INTERVAL = 500;
/** A round that takes this many milliseconds has met an outage that may cost the workers their jobs' locks. */
const LONG_ROUND = 2500;
/** Milliseconds that a solve which is over waits for its last news, and for clearing up. */
const PARTING_TIME = 2000;
/** Seconds before the time limit at which runs end, so that their last solutions arrive in time. */
const DELIVERY_SECONDS = 0.2;
/** The relative difference up to which a claimed quality counts as the true one. */
const TOLERANCE = 1e-6;

/** Solves on the workers of a Redis. Without a number of `runs`, there is one for each worker. */
export function solveOnCluster(
  model: Model,
  options: SolveOptions & Order['options'],
  link: Link,
  runs: number | undefined,
  terminal: Terminal,
): Promise<Result> {
  const request = requestOf(model, options);
  return new Solving(request, new Cluster(request, link, runs, terminal)).result(options.strategy ?? 'auto');
}

/** What the caller knows of a run that has not ended. */
interface Run {
  readonly index: number;
  /** The steps that each attempt has reported. */
  readonly steps: Map<number, number>;
  timesQueued: number;
  fruitlessRequeues: number;
  /** Whether its job has been through a long round, so that a stall need not be its workers' fault. */
  hasMetOutage: boolean;
  /** The attempt and the serial of the last solution that was fetched. */
  fetched?: string;
}

/** The runs of one solve, as jobs for whichever workers there are. */
class Cluster implements Executor {
  readonly failures: string[] = [];
  private readonly id = randomUUID();
  private readonly board: Board;
  private readonly jobs: Jobs;
  private readonly open = new Set<Run>();
  private readonly stopper = new AbortController();
  private runCount = 0;
  private secondsPerRun = Infinity;
  private onReport: (source: number, report: Report) => void = () => undefined;
  private best: Float64Array | undefined = undefined;
  private unshared: Float64Array | undefined = undefined;
  private serial = 0;
  private hasParted = false;

  constructor(
    private readonly request: Request,
    private readonly link: Link,
    private readonly askedRuns: number | undefined,
    private readonly terminal: Terminal,
  ) {
    this.board = new Board(link.client, this.id);
    this.jobs = new Jobs(link);
  }

  async run(onReport: (source: number, report: Report) => void): Promise<void> {
    const { link, failures } = this;
    this.onReport = onReport;
    try {
      await Promise.race([this.conduct(), this.overtime()]);
    } catch (error) {
      if (error instanceof InputError) throw error;
      failures.push(`lost Redis at ${link.address}: ${causeOf(error)}`);
    } finally {
      this.hasParted = true;
    }
    if (this.best || this.stopper.signal.aborted) return;
    throw new InputError(
      failures[0] ?? `no worker at ${link.address} answered in time; start one with "oneway worker"`,
    );
  }

  stop(): void {
    this.stopper.abort();
  }

  share(_source: number | undefined, values: Float64Array | undefined): void {
    if (values) this.best = this.unshared = values;
  }

  private get secondsLeft(): number {
    const { options, started } = this.request;
    return searchTimeOf(options) - (performance.now() - started) / 1000;
  }

  private get isOver(): boolean {
    return this.hasParted || this.stopper.signal.aborted || this.secondsLeft <= 0;
  }

  private async conduct(): Promise<void> {
    await this.plan();
    await this.enqueue([...this.open]);
    await this.follow();
    await this.clearUp();
  }

  /** Rejects soon after the solve is over, so that an outage holds up neither the time limit nor Ctrl-C. */
  private async overtime(): Promise<never> {
    while (!this.isOver) await sleep(POLL_INTERVAL);
    for (let waited = 0; waited < PARTING_TIME && !this.hasParted; waited += POLL_INTERVAL) await sleep(POLL_INTERVAL);
    throw new Error('no answer when the solve ended');
  }

  /** With more runs than workers, the time is divided so that each run gets its turn. */
  private async plan(): Promise<void> {
    const workers = await countWorkers(this.link);
    if (workers === 0) this.terminal.note([`Waiting for a worker at ${this.link.address}.`]);
    this.runCount = this.askedRuns ?? Math.max(1, workers);
    this.secondsPerRun = Math.max(0, this.secondsLeft) / (workers === 0 ? 1 : Math.ceil(this.runCount / workers));
    for (let index = 0; index < this.runCount; index++) {
      this.open.add({ index, steps: new Map(), timesQueued: 0, fruitlessRequeues: 0, hasMetOutage: false });
    }
  }

  /** It writes all that the runs need each time, since Redis may have lost it. */
  private async enqueue(runs: readonly Run[]): Promise<void> {
    const { board, request } = this;
    await board.writeModel([...jsonPieces(request.model)].join(''));
    if (request.hint) await board.write('start', byVariable(request.model, request.hint));
    await board.erase(...runs.map(({ index }) => `bulletin:${index}` as const));
    this.unshared = this.best;
    await this.lead();
    await this.jobs.add(runs.map((run) => this.nextOrderFor(run)));
  }

  private nextOrderFor(run: Run): Order {
    const { stallTime, maxSteps, target, seed, parameters, lp, strategy } = this.request.options as Order['options'];
    const timeLimit = this.secondsPerRun < Infinity ? this.secondsPerRun : undefined;
    const made = [...run.steps.values()].reduce((total, steps) => total + steps, 0);
    const steps = maxSteps && Math.max(0, Math.ceil((maxSteps - run.index) / this.runCount) - made);
    const options = { timeLimit, stallTime, maxSteps: steps, target, seed, parameters, lp, strategy };
    const firstAttempt = ATTEMPTS_PER_JOB * run.timesQueued++;
    run.hasMetOutage = false;
    return { protocol: PROTOCOL, solve: this.id, run: run.index, firstAttempt, options };
  }

  private async follow(): Promise<void> {
    const { signal } = this.stopper;
    let checkedAt = -Infinity;
    while (this.open.size > 0 && !this.isOver) {
      const began = performance.now();
      await this.lead();
      await sleep(Math.max(0, Math.min(POLL_INTERVAL, 1000 * this.secondsLeft)), undefined, { signal }).catch(
        () => undefined,
      );
      await Promise.all([...this.open].map((run) => this.hear(run)));
      if (this.isOver || began - checkedAt >= JOB_CHECK_INTERVAL) {
        await this.checkJobs();
        checkedAt = began;
      }
      if (performance.now() - began > LONG_ROUND) for (const run of this.open) run.hasMetOutage = true;
    }
  }

  private async lead(): Promise<void> {
    const { board, unshared, secondsLeft } = this;
    this.unshared = undefined;
    if (unshared) await board.write('best', byVariable(this.request.model, unshared)).then(() => this.serial++);
    const left = secondsLeft < Infinity ? Math.max(0, secondsLeft - DELIVERY_SECONDS) : undefined;
    await board.write('lead', { secondsLeft: left, serial: this.serial });
  }

  private async hear(run: Run): Promise<void> {
    const bulletin = await this.board.read(`bulletin:${run.index}`);
    if (!bulletin) return;
    if (bulletin.serial > 0) {
      const version = `${bulletin.attempt}.${bulletin.serial}`;
      let find: Find | undefined;
      if (run.fetched !== version) {
        const claim = await this.board.read(`claim:${run.index}`);
        if (claim === undefined) return; // Redis has lost it.
        find = this.verified(claim);
        if (!find) return this.giveUp(run, 'sent a solution that is not what it claims, and is ignored');
        run.fetched = version;
        run.fruitlessRequeues = 0;
      }
      this.report(run, bulletin, find);
    }
    if (bulletin.isDone) this.open.delete(run);
  }

  private report(run: Run, { attempt, bound, roundedBound, ...rest }: Bulletin, find: Find | undefined): void {
    if (this.hasParted) return;
    run.steps.set(attempt, rest.steps);
    const source = run.index + this.runCount * attempt;
    this.onReport(source, { ...rest, bound: Number(bound), roundedBound: Number(roundedBound), find });
  }

  /** A run's solution, evaluated here. Nothing if it is no assignment, or has another quality than is claimed. */
  private verified(claim: Claim | null): Find | undefined {
    const find = findOf(this.request, claim?.values);
    const isClaimed = (value: number, level: number): boolean =>
      Math.abs(value - (claim?.quality?.[level] ?? NaN)) <= TOLERANCE * Math.max(1, Math.abs(value));
    return find?.quality.every(isClaimed) ? find : undefined;
  }

  /** Queues the runs again whose jobs have ended without a last word. */
  private async checkJobs(): Promise<void> {
    const lost: Run[] = [];
    const check = async (run: Run): Promise<void> => {
      const end = await this.jobs.endOf(run.index);
      if (!end) return;
      // Its last word may have come since the last look at the board.
      await this.hear(run);
      if (this.open.has(run) && this.deservesAnotherJob(run, end)) lost.push(run);
    };
    await Promise.all([this.jobs.renew(), ...[...this.open].map(check)]);
    if (lost.length === 0 || this.isOver) return;
    const which = lost.length === 1 ? `run ${lost[0].index + 1}` : `${lost.length} runs`;
    this.terminal.note([`warning: lost ${which}, as when Redis restarts or this process sleeps; queuing again`]);
    await this.enqueue(lost);
  }

  /** It gives the run up otherwise. */
  private deservesAnotherJob(run: Run, end: JobEnd): boolean {
    if (end !== 'gone' && !(run.hasMetOutage && end.failure.includes('stalled')))
      this.giveUp(run, `failed: ${end.failure}`);
    else if (run.fruitlessRequeues++ === MOST_REQUEUES)
      this.giveUp(run, `was lost ${MOST_REQUEUES + 1} times in a row without a word from a worker`);
    return this.open.has(run);
  }

  private giveUp(run: Run, cause: string): void {
    this.open.delete(run);
    if (!this.hasParted) this.failures.push(`run ${run.index + 1} ${cause}`);
  }

  private async clearUp(): Promise<void> {
    const runs = Array.from({ length: this.runCount }, (_, run) => run);
    await this.board.erase(
      'lead',
      'model',
      'start',
      'best',
      ...runs.flatMap((run) => [`bulletin:${run}`, `claim:${run}`] as const),
    );
    await this.jobs.remove();
  }
}
