import { InputError, InvariantError } from '@oneway/core';
import { type Problem, sizeOf, withOwnInvariants } from '@oneway/models';
import type { Job, Report } from '../job.js';
import type { HighsLink } from '../../lp/highs-host.js';
import type { Procedure } from '../../framework/procedure.js';
import type { RunningJob } from '../running-job.js';
import type { Naming } from '../../framework/naming.js';
import { nextTurn, sharedNow } from '../slices.js';
import type { Team } from '../../api/solving.js';
import { PRELUDE } from '../../api/standings.js';
import type { StrategyName } from '../../strategies/names.js';
import { type Hand, hire, mayHire, sendProblem } from './hire.js';
import type { FromWorker, Sources } from './messages.js';

/** A problem up to this size is searched on the caller's thread until workers are ready; none of its phases takes long. */
const SMALL_SIZE = 20_000;
/** Workers are started only if that has not ended after this many milliseconds. */
const HEAD_START = 20;
/** Milliseconds that searching workers get for a last report: once they are told to stop, and past the deadline. */
const GRACE = 30;
const LONGEST_TIMER = 2 ** 31 - 1;

/** A prelude waits at its first call of HiGHS, so that up to there it is the very search that a worker will repeat. */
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
}

/** The threads of one solve. */
export class Crew implements Team {
  readonly failures: string[] = [];
  departure: Promise<unknown> | undefined = undefined;
  private readonly hands: Hand[] = [];
  private readonly stopper = new AbortController();
  private readonly timers: ReturnType<typeof setTimeout>[] = [];
  private local: RunningJob | undefined = undefined;
  private isSharing = false;
  /** Until a worker has reported, all are still setting up, and have nothing that is worth waiting for. */
  private hasHeard = false;
  /** The last solution from outside, which may come before any job is ready for it. */
  private gift: Float64Array | undefined = undefined;
  /** Resolves when the workers have had their grace, and rejects when one of them refuses the task. */
  private readonly ending: Promise<void>;
  private end: () => void = () => undefined;
  private refuse: (error: Error) => void = () => undefined;

  constructor(
    private readonly task: Task,
    private readonly onReport: (source: number, report: Report) => void,
  ) {
    this.ending = new Promise((resolve, reject) => ([this.end, this.refuse] = [resolve, reject]));
  }

  async run(): Promise<void> {
    try {
      const isDone = this.task.sources && mayHire() && (await this.runInWorkers(this.task.sources));
      if (!isDone) await this.runHere(0, this.stopper.signal);
    } finally {
      this.stopper.abort();
      for (const timer of this.timers) clearTimeout(timer);
      this.departure = Promise.all(this.hands.map((hand) => hand.terminate()));
    }
  }

  stop(): void {
    if (this.stopper.signal.aborted) return;
    this.stopper.abort();
    for (const hand of this.hands) hand.post('stop');
    this.windUp();
  }

  share(source: number | undefined, shared: Float64Array | undefined, bound: number): void {
    if (source === PRELUDE) return;
    if (source === undefined) this.local?.receive(shared?.slice(), bound);
    if (source === undefined) this.gift = shared;
    if (this.isSharing) this.hands.forEach((hand, at) => at !== source && hand.post({ shared, bound }));
  }

  private async runHere(source: number, signal: AbortSignal): Promise<void> {
    const { RemoteHighs, RunningJob } = await loadEngine();
    const highs = source === PRELUDE ? NO_HIGHS_YET : new RemoteHighs();
    const { naming, strategy, job } = this.task;
    const { problem, reclaim } = withOwnInvariants(this.task.problem);
    this.local = new RunningJob(problem, naming, strategy, job, {
      signal,
      highs,
      onResume: reclaim,
      onReport: (report) => this.onReport(source, report),
    });
    this.local.receive(this.gift?.slice(), -Infinity);
    if (sizeOf(problem) > SMALL_SIZE) await nextTurn();
    await this.local.run().finally(() => (this.local = undefined));
  }

  /** False when no worker can be started. */
  private async runInWorkers(sources: Sources): Promise<boolean> {
    const { problem, job, threads } = this.task;
    if (this.stopper.signal.aborted) return true;
    this.after(job.deadline - sharedNow(), () => this.windUp());
    const relief = new AbortController();
    this.stopper.signal.addEventListener('abort', () => relief.abort());
    const hasPrelude = sizeOf(problem) <= SMALL_SIZE && !sources.module && typeof sources.strategy === 'string';
    if (hasPrelude) await loadEngine();
    const prelude = hasPrelude ? this.runHere(PRELUDE, relief.signal) : undefined;
    const isOver = Promise.race([prelude ?? this.ending, this.ending]).then(() => 'over' as const);
    try {
      if (prelude && (await Promise.race([isOver, new Promise<void>((resolve) => this.after(HEAD_START, resolve))])))
        return true;
      const hired = Array.from({ length: threads }, hire);
      this.hands.push(...hired.flatMap(({ hand }) => hand ?? []));
      const readiness = await Promise.race([isOver, Promise.all(hired.map(({ isReady }) => isReady))]);
      if (readiness === 'over' || readiness.includes(false)) return readiness === 'over';
    } finally {
      relief.abort();
      await prelude;
    }
    await Promise.race([this.ending, this.employ(sources)]);
    return true;
  }

  private async employ(sources: Sources): Promise<void> {
    const { hands, task, stopper } = this;
    const { job, problem } = task;
    const finished = hands.map((hand, at) => this.follow(hand, at));
    await sendProblem(hands, problem, () => !stopper.signal.aborted);
    if (stopper.signal.aborted) return;
    hands.forEach((hand, at) => {
      const maxSteps = Math.ceil((job.maxSteps - at) / hands.length) + 0;
      hand.post({ job: { ...job, variant: job.variant + at, maxSteps }, sources });
    });
    this.isSharing = true;
    if (this.gift) this.share(undefined, this.gift, -Infinity);
    await Promise.all(finished);
  }

  /** Resolves when a worker is done, or has crashed. */
  private follow(hand: Hand, at: number): Promise<void> {
    return new Promise((resolve) => {
      let isGone = false;
      const leave = (cause?: string): void => {
        if (cause !== undefined && !isGone && !this.stopper.signal.aborted) this.failures.push(cause);
        isGone = true;
        resolve();
      };
      hand.onFailure(leave);
      hand.listen((message: FromWorker) => {
        if (message === 'done') leave();
        if (typeof message === 'string') return;
        this.hasHeard = true;
        if ('report' in message && !this.departure) this.onReport(at, message.report);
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
