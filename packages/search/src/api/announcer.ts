import { SOFT, totalViolation } from '@oneway/core';
import { judge, Solution, valueOfRank, type Verdict } from '@oneway/models';
import type { Find } from '../runtime/job.js';
import { inSlices } from '../runtime/slices.js';
import type { Request } from './request.js';
import type { Standings } from './standings.js';

/** Without news, listeners hear of progress no more often than once in this many milliseconds. */
const QUIET_INTERVAL = 150;

/** Tells the listeners how a solve stands. A solution is evaluated from scratch first, in slices. */
export class Announcer {
  private announcedAt = -Infinity;
  private judged: { find: Find; verdict: Promise<Verdict> } | undefined = undefined;
  private untold: Find | undefined = undefined;
  private telling: Promise<void> | undefined = undefined;
  /** What listeners have returned, until it settles. */
  private readonly pending = new Set<Promise<unknown>>();

  constructor(
    private readonly request: Request,
    private readonly standings: Standings,
    /** Called with what a listener throws or rejects with. */
    private readonly onError: (error: unknown) => void,
  ) {}

  announce(improved: boolean): void {
    const { standings, request } = this;
    const { options: listeners, snapshot, started } = request;
    const { best, feasible, steps } = standings;
    const now = performance.now();
    if (!best || (!improved && now - this.announcedAt < QUIET_INTERVAL)) return;
    this.announcedAt = now;
    if (improved && feasible && listeners.onSolution) {
      this.untold = best;
      this.telling ??= this.tell(listeners.onSolution).catch(this.onError);
    }
    const objective = snapshot.sign * best.quality[SOFT] + 0;
    const { ranks } = snapshot.problem;
    try {
      const answer = listeners.onProgress?.({
        seconds: (now - started) / 1000,
        steps,
        objective,
        objectives: ranks?.map((rank) => rank.sign * valueOfRank(snapshot.problem, rank, best.values) + 0) ?? [
          objective,
        ],
        feasible,
        violation: totalViolation(best.quality),
        bound: standings.boundFor(snapshot.sign),
        infeasible: standings.bound === Infinity && !feasible,
        improved,
      });
      this.watch(answer);
    } catch (error) {
      this.onError(error);
    }
  }

  /** Resolves once the listeners have heard all. */
  async finish(): Promise<void> {
    await this.telling;
  }

  /** Resolves once the promises that listeners have returned so far are settled. */
  async answers(): Promise<void> {
    await Promise.all(this.pending);
  }

  verdictOn(find: Find): Promise<Verdict> {
    const { model, snapshot } = this.request;
    if (this.judged?.find !== find)
      this.judged = { find, verdict: inSlices(judge(model.store, find.values.slice(), snapshot)) };
    return this.judged.verdict;
  }

  /** Solutions that are overtaken while one is evaluated are skipped. */
  private async tell(onSolution: (solution: Solution) => unknown): Promise<void> {
    for (let find = this.untold; find; find = this.untold) {
      this.untold = undefined;
      this.watch(onSolution(new Solution(this.request.model, await this.verdictOn(find))));
    }
    this.telling = undefined;
  }

  private watch(answer: unknown): void {
    const settled = Promise.resolve(answer).catch(this.onError);
    this.pending.add(settled);
    void settled.then(() => this.pending.delete(settled));
  }
}
