import { warn } from '@oneway/core';
import type { Verdict } from '@oneway/models';
import { type Executor, type Find, type Report, startOf } from '../runtime/job.js';
import { Announcer } from './announcer.js';
import { isWithinGap, StallTimer } from './limits.js';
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
  private readonly stall: StallTimer;
  /** The latest of the best feasible assignments, as many as `keep` asks for. */
  private readonly incumbents: Find[] = [];
  private readonly errors: unknown[] = [];
  private hasResult = false;
  private onError = (): void => undefined;

  constructor(
    private readonly request: Request,
    private readonly executor: Executor,
  ) {
    this.standings = new Standings(request.snapshot.problem);
    this.stall = new StallTimer(request.options.stallTime, () => executor.stop());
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
    const { gap, keep = 1 } = this.request.options;
    if (improved && keep > 1 && standings.feasible && standings.best && this.incumbents.push(standings.best) > keep)
      this.incumbents.shift();
    this.stall.note(improved, standings.feasible || standings.steps > 0);
    if (standings.isFinished || isWithinGap(standings, gap)) executor.stop();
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
    const [verdict, ...runnersUp] = await this.verdictsOf(impatience).finally(async () => {
      await Promise.race([executor.terminated, impatience]);
      signal?.removeEventListener('abort', stop);
      clearTimeout(timer);
    });
    if (this.errors.length > 0) throw this.errors[0];
    this.hasResult = true;
    const run = { started, seed, strategy, failures: executor.failures };
    return new Result(model, verdict, this.standings, run, options.keep === undefined ? undefined : runnersUp);
  }

  /** The other solutions that `keep` asks for. Looking for them may also improve on the best. */
  private async findRunnersUp(): Promise<Find[]> {
    const { request, standings, errors } = this;
    if ((request.options.keep ?? 1) === 1 || !standings.best || !standings.feasible || errors.length > 0) return [];
    const { gatherSolutions } = await import('../pool/gather.js');
    const pool = await gatherSolutions(request, [standings.best, ...this.incumbents], standings.isOptimal);
    if (standings.offer(pool.members[0])) this.announcer.announce(true);
    return pool.othersThan(standings.best);
  }

  /** On the best assignment, and then on the others that are kept. */
  private async verdictsOf(impatience: Promise<unknown>): Promise<Verdict[]> {
    const { request, executor, standings, announcer, errors } = this;
    await executor.run((source, report) => this.hear(source, report)).finally(() => this.stall.end());
    const runnersUp = await this.findRunnersUp();
    await announcer.finish();
    const failure = new Promise<void>((resolve) => (this.onError = resolve));
    if (errors.length === 0) await Promise.race([announcer.answers(), failure, impatience]);
    if (errors.length > 0) throw errors[0];
    if (standings.best) {
      const verdicts: Verdict[] = [];
      for (const find of [standings.best, ...runnersUp]) verdicts.push(await announcer.verdictOn(find));
      return verdicts;
    }
    if (executor.failures.length > 0)
      throw new Error(`every worker failed before it had searched: ${executor.failures[0]}`);
    const values = startOf(request.snapshot.problem, request.hint);
    return [await announcer.verdictOn({ values, quality: new Float64Array() })];
  }
}
