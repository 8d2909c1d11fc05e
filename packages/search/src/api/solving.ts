import { warn } from '@oneway/core';
import { type Model, readAssignment, replanOf, type Snapshot, snapshotUnder, type Verdict } from '@oneway/models';
import { type Report, startOf } from '../runtime/job.js';
import type { SolveOptions } from './options.js';
import { Announcer } from './progress.js';
import { Result } from './result.js';
import { Standings } from './standings.js';

/**
 * Milliseconds after an abort at which the result waits no longer for listeners, or for workers to be gone. Those
 * have stopped running, but a thread cannot end while a piece of HiGHS is being compiled for it.
 */
const ABORT_PATIENCE = 75;

/** Whoever searches for a solve: its threads, or other machines. */
export interface Executor {
  /** Why members have failed. */
  readonly failures: readonly string[];
  /** After `run`: resolves once its threads are gone. */
  readonly terminated?: Promise<unknown> | undefined;
  run(): Promise<void>;
  /** Makes `run` resolve soon. */
  stop(): void;
  /** Passes a solution and a bound to every member but their source. */
  share(source: number | undefined, values: Float64Array | undefined, bound: number): void;
}

/** One solve as its caller sees it. It gathers what an executor finds, tells the listeners, and makes the result. */
export class Solving {
  readonly standings = new Standings();
  readonly snapshot: Snapshot;
  /** The option `start` by node, with NaN where it has no value. */
  readonly hint: Float64Array | undefined;
  private readonly announcer: Announcer;
  private readonly errors: unknown[] = [];
  private executor: Executor | undefined = undefined;
  private hasResult = false;
  private onError = (): void => undefined;

  constructor(
    readonly model: Model,
    readonly options: SolveOptions,
    readonly started: number,
  ) {
    const start = options.start ?? (model.store.start.size > 0 ? model.store.start : undefined);
    this.hint = start && readAssignment(model, start, NaN);
    this.snapshot = snapshotUnder(model, replanOf(model, this.hint, options.pin, options.changeCost));
    this.announcer = new Announcer(model, this.snapshot, this.standings, started, options, (error) => {
      if (this.hasResult) return warn(`a listener failed after its solve was aborted: ${String(error)}`);
      this.errors.push(error);
      this.executor?.stop();
      this.onError();
    });
  }

  hear(source: number, report: Report): void {
    const { standings, executor } = this;
    const { bound } = standings;
    const improved = standings.add(source, report);
    if (improved || standings.bound > bound)
      executor?.share(source, improved ? standings.best?.values : undefined, standings.bound);
    if (standings.isFinished) executor?.stop();
    this.announcer.announce(improved);
  }

  async resultOf(executor: Executor, strategy: string): Promise<Result> {
    const { signal, seed = 1 } = this.options;
    this.executor = executor;
    let timer: ReturnType<typeof setTimeout> | undefined;
    let stop = (): void => undefined;
    const impatience = new Promise(
      (resolve) => (stop = () => (executor.stop(), void (timer = setTimeout(resolve, ABORT_PATIENCE)))),
    );
    if (signal?.aborted) stop();
    signal?.addEventListener('abort', stop);
    const verdict = await this.verdictOf(executor, impatience).finally(async () => {
      await Promise.race([executor.terminated, impatience]);
      signal?.removeEventListener('abort', stop);
      clearTimeout(timer);
    });
    if (this.errors.length > 0) throw this.errors[0];
    this.hasResult = true;
    return new Result(this.model, verdict, this.standings, {
      started: this.started,
      seed,
      strategy,
      failures: executor.failures,
    });
  }

  private async verdictOf(executor: Executor, impatience: Promise<unknown>): Promise<Verdict> {
    const { standings, announcer, errors } = this;
    await executor.run();
    await announcer.finish();
    const failure = new Promise<void>((resolve) => (this.onError = resolve));
    if (errors.length === 0) await Promise.race([announcer.answers(), failure, impatience]);
    if (errors.length > 0) throw errors[0];
    if (standings.best) return announcer.verdictOn(standings.best);
    if (executor.failures.length > 0)
      throw new Error(`every worker failed before it had searched: ${executor.failures[0]}`);
    return announcer.verdictOn({ values: startOf(this.snapshot.problem, this.hint), quality: new Float64Array() });
  }
}
