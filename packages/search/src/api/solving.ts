import { warn } from '@oneway/core';
import type { Verdict } from '@oneway/models';
import { type Executor, type Report, startOf } from '../runtime/job.js';
import { Announcer } from './announcer.js';
import type { Request } from './request.js';
import { Result } from './result.js';
import { Standings } from './standings.js';

/**
 * Milliseconds after an abort at which the result waits no longer for listeners, or for workers to be gone. Those
 * have stopped running, but a thread cannot end while a piece of HiGHS is being compiled for it.
 */
const ABORT_PATIENCE = 75;

/** One solve as its caller sees it. It gathers what an executor finds, tells the listeners, and makes the result. */
export class Solving {
  readonly standings: Standings;
  private readonly announcer: Announcer;
  private readonly errors: unknown[] = [];
  private hasResult = false;
  private onError = (): void => undefined;

  constructor(
    private readonly request: Request,
    private readonly executor: Executor,
  ) {
    this.standings = new Standings(request.snapshot.problem);
    this.announcer = new Announcer(request, this.standings, (error) => {
      if (this.hasResult) return warn(`a listener failed after its solve was aborted: ${String(error)}`);
      this.errors.push(error);
      this.executor.stop();
      this.onError();
    });
  }

  private hear(source: number, report: Report): void {
    const { standings, executor } = this;
    const { bound } = standings;
    const improved = standings.add(source, report);
    if (improved || standings.bound > bound)
      executor.share(source, improved ? standings.best?.values : undefined, standings.bound);
    if (standings.isFinished) executor.stop();
    this.announcer.announce(improved);
  }

  async result(strategy: string): Promise<Result> {
    const { executor, request } = this;
    const { model, started, options } = request;
    const { signal, seed = 1 } = options;
    let timer: ReturnType<typeof setTimeout> | undefined;
    let stop = (): void => undefined;
    const impatience = new Promise(
      (resolve) => (stop = () => (executor.stop(), void (timer = setTimeout(resolve, ABORT_PATIENCE)))),
    );
    if (signal?.aborted) stop();
    signal?.addEventListener('abort', stop);
    const verdict = await this.verdictOf(impatience).finally(async () => {
      await Promise.race([executor.terminated, impatience]);
      signal?.removeEventListener('abort', stop);
      clearTimeout(timer);
    });
    if (this.errors.length > 0) throw this.errors[0];
    this.hasResult = true;
    return new Result(model, verdict, this.standings, { started, seed, strategy, failures: executor.failures });
  }

  private async verdictOf(impatience: Promise<unknown>): Promise<Verdict> {
    const { request, executor, standings, announcer, errors } = this;
    await executor.run((source, report) => this.hear(source, report));
    await announcer.finish();
    const failure = new Promise<void>((resolve) => (this.onError = resolve));
    if (errors.length === 0) await Promise.race([announcer.answers(), failure, impatience]);
    if (errors.length > 0) throw errors[0];
    if (standings.best) return announcer.verdictOn(standings.best);
    if (executor.failures.length > 0)
      throw new Error(`every worker failed before it had searched: ${executor.failures[0]}`);
    return announcer.verdictOn({
      values: startOf(request.snapshot.problem, request.hint),
      quality: new Float64Array(),
    });
  }
}
