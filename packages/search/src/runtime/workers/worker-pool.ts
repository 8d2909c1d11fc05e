import { InputError, InvariantError } from '@oneway/core';
import { type Problem, sizeOf, withOwnInvariants } from '@oneway/models';
import { type Executor, HEAD_START, type Job, type Report } from '../job.js';
import type { HighsLink } from '../../lp/highs/highs-host.js';
import type { Procedure } from '../../framework/procedure.js';
import type { RunningJob } from '../running-job.js';
import type { Naming } from '../../framework/naming.js';
import { nextTurn, sharedNow } from '../slices.js';
import type { StrategyName } from '../../framework/strategy-names.js';
import { type WorkerThread, spawnWorker, canSpawnWorkers, sendProblem } from './spawn-worker.js';
import { SPAWN_DELAY } from './platform.js';
import type { FromWorker, Sources } from './messages.js';

/** A problem up to this size is searched on the caller's thread until workers are ready; none of its phases takes long. */
const SMALL_SIZE = 20_000;
/** Milliseconds that searching workers get for a last report: once they are told to stop, and past the deadline. */
const GRACE = 30;
const LONGEST_TIMER = 2 ** 31 - 1;

/** The head start waits at its first call of HiGHS, so that up to there it is the very search that a worker will repeat. */
const NO_HIGHS_YET: HighsLink = {
  isReady: () => false,
  ask: () => new Promise(() => undefined),
  close: () => undefined,
};

const loadEngine = (): Promise<typeof import('../engine.js')> => import('../engine.js');

/** What is to be searched. */
export interface Task {
  readonly problem: Problem;
  readonly naming: Naming;
  readonly strategy: Procedure | StrategyName;
  readonly job: Job;
  /** Nothing when the model or the strategy exists on this thread alone. */
  readonly sources: Sources | undefined;
  readonly threads: number;
  readonly workerUrl: string | undefined;
}

/** The threads of one solve. */
export class WorkerPool implements Executor {
  readonly failures: string[] = [];
  terminated: Promise<unknown> | undefined = undefined;
  private readonly workers: WorkerThread[] = [];
  private readonly stopper = new AbortController();
  private readonly timers: ReturnType<typeof setTimeout>[] = [];
  private local: RunningJob | undefined = undefined;
  private isSharing = false;
  /** Until a worker has reported, all are still setting up, and have nothing that is worth waiting for. */
  private hasHeard = false;
  /** The last solution from outside, which may come before any job is ready for it. */
  private offered: Float64Array | undefined = undefined;
  /** Resolves when the workers have had their grace, and rejects when one of them refuses the task. */
  private readonly ending: Promise<void>;
  private onReport: (source: number, report: Report) => void = () => undefined;
  private end: () => void = () => undefined;
  private refuse: (error: Error) => void = () => undefined;

  constructor(private readonly task: Task) {
    this.ending = new Promise((resolve, reject) => ([this.end, this.refuse] = [resolve, reject]));
  }

  async run(onReport: (source: number, report: Report) => void): Promise<void> {
    this.onReport = onReport;
    try {
      const isDone =
        this.task.sources && canSpawnWorkers(this.task.workerUrl) && (await this.runInWorkers(this.task.sources));
      if (!isDone) await this.runHere(0, this.stopper.signal);
    } finally {
      this.stopper.abort();
      for (const timer of this.timers) clearTimeout(timer);
      this.terminated = Promise.all(this.workers.map((worker) => worker.terminate()));
    }
  }

  stop(): void {
    if (this.stopper.signal.aborted) return;
    this.stopper.abort();
    for (const worker of this.workers) worker.send('stop');
    this.windUp();
  }

  share(source: number | undefined, shared: Float64Array | undefined, bound: number): void {
    if (source === HEAD_START) return;
    if (source === undefined) this.local?.receive(shared?.slice(), bound);
    if (source === undefined) this.offered = shared;
    if (this.isSharing) this.workers.forEach((worker, at) => at !== source && worker.send({ shared, bound }));
  }

  private async runHere(source: number, signal: AbortSignal): Promise<void> {
    const { loadJobParts, RemoteHighs, RunningJob } = await loadEngine();
    const highs = source === HEAD_START ? NO_HIGHS_YET : new RemoteHighs(this.task.workerUrl);
    const { naming, strategy, job } = this.task;
    const parts = await loadJobParts(this.task.problem, strategy);
    const { problem, reclaim } = withOwnInvariants(this.task.problem);
    this.local = new RunningJob(problem, naming, strategy, job, {
      signal,
      highs,
      parts,
      onResume: reclaim,
      onReport: (report) => this.onReport(source, report),
    });
    this.local.receive(this.offered?.slice(), -Infinity);
    if (sizeOf(problem) > SMALL_SIZE) await nextTurn();
    await this.local.run().finally(() => (this.local = undefined));
  }

  /** False when no worker can be started. */
  private async runInWorkers(sources: Sources): Promise<boolean> {
    const { problem, job, threads } = this.task;
    if (this.stopper.signal.aborted) return true;
    this.after(job.deadline - sharedNow(), () => this.windUp());
    const takeover = new AbortController();
    this.stopper.signal.addEventListener('abort', () => takeover.abort());
    const hasHeadStart = sizeOf(problem) <= SMALL_SIZE && !sources.module && typeof sources.strategy === 'string';
    if (hasHeadStart) await (await loadEngine()).loadJobParts(problem, this.task.strategy);
    const headStart = hasHeadStart ? this.runHere(HEAD_START, takeover.signal) : undefined;
    const isOver = Promise.race([headStart ?? this.ending, this.ending]).then(() => 'over' as const);
    try {
      if (headStart && (await Promise.race([isOver, new Promise<void>((resolve) => this.after(SPAWN_DELAY, resolve))])))
        return true;
      const spawned = Array.from({ length: threads }, () => spawnWorker(this.task.workerUrl));
      this.workers.push(...spawned.flatMap(({ worker }) => worker ?? []));
      const readiness = await Promise.race([isOver, Promise.all(spawned.map(({ isReady }) => isReady))]);
      if (readiness === 'over' || readiness.includes(false)) return readiness === 'over';
    } finally {
      takeover.abort();
      await headStart;
    }
    await Promise.race([this.ending, this.startJobs(sources)]);
    return true;
  }

  private async startJobs(sources: Sources): Promise<void> {
    const { workers, task, stopper } = this;
    const { job, problem } = task;
    const finished = workers.map((worker, at) => this.follow(worker, at));
    await sendProblem(workers, problem, () => !stopper.signal.aborted);
    if (stopper.signal.aborted) return;
    workers.forEach((worker, at) => {
      const maxSteps = Math.ceil((job.maxSteps - at) / workers.length) + 0;
      worker.send({ job: { ...job, variant: job.variant + at, maxSteps }, sources });
    });
    this.isSharing = true;
    if (this.offered) this.share(undefined, this.offered, -Infinity);
    await Promise.all(finished);
  }

  /** Resolves when a worker is done, or has crashed. */
  private follow(worker: WorkerThread, at: number): Promise<void> {
    return new Promise((resolve) => {
      let isGone = false;
      const leave = (cause?: string): void => {
        if (cause !== undefined && !isGone && !this.stopper.signal.aborted) this.failures.push(cause);
        isGone = true;
        resolve();
      };
      worker.onFailure(leave);
      worker.listen((message: FromWorker) => {
        if (message === 'done') leave();
        if (typeof message === 'string') return;
        this.hasHeard = true;
        if ('report' in message && !this.terminated) this.onReport(at, message.report);
        if ('crash' in message) leave(message.crash);
        if (!('refusal' in message)) return;
        const { message: text, invariant } = message.refusal;
        this.refuse(
          invariant === undefined
            ? new InputError(text)
            : Object.assign(new InvariantError(invariant, ''), { message: text }),
        );
      });
    });
  }

  private windUp(): void {
    this.after(this.hasHeard ? GRACE : 0, this.end);
  }

  private after(milliseconds: number, act: () => void): void {
    if (milliseconds < LONGEST_TIMER) this.timers.push(setTimeout(act, Math.max(0, milliseconds)));
  }
}
