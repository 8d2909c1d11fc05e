import { SOFT, totalViolation } from '@oneway/core';
import { judge, type Model, type Snapshot, Solution, type Verdict } from '@oneway/models';
import type { Find } from '../runtime/job.js';
import { inSlices } from '../runtime/slices.js';
import type { Standings } from './standings.js';

/** Without news, listeners hear of progress no more often than once in this many milliseconds. */
const QUIET_INTERVAL = 150;

/** Where a running search stands. */
export interface Progress {
  /** Seconds since `solve` was called. */
  readonly seconds: number;
  /** The steps made so far. */
  readonly steps: number;
  /** The best assignment's objective, in the model's sense. */
  readonly objective: number;
  /** Whether that assignment meets every hard constraint. */
  readonly feasible: boolean;
  /** Its violation of all the hard constraints together. */
  readonly violation: number;
  /** A proved limit on the objective of any feasible assignment, if there is a finite one. */
  readonly bound: number | undefined;
  /** Whether it is proved that no assignment is feasible. The search for the least violation goes on. */
  readonly infeasible: boolean;
  /** Whether the best assignment has changed since the last report. */
  readonly improved: boolean;
}

/** Who hears of a solve as it goes. */
export interface Listeners {
  readonly onProgress?: ((progress: Progress) => unknown) | undefined;
  readonly onSolution?: ((solution: Solution) => unknown) | undefined;
}

/** The proved bound in the model's sense, if it is finite. */
export function boundOf({ isOptimal, best, roundedBound }: Standings, sign: number): number | undefined {
  const bound = isOptimal && best ? best.quality[SOFT] : roundedBound;
  return Number.isFinite(bound) ? sign * bound + 0 : undefined;
}

/** Tells the listeners how a solve stands. A solution is evaluated from scratch first, in slices. */
export class Announcer {
  private announcedAt = -Infinity;
  private judged: { find: Find; verdict: Promise<Verdict> } | undefined = undefined;
  private untold: Find | undefined = undefined;
  private telling: Promise<void> | undefined = undefined;
  /** What listeners have returned, until it settles. */
  private readonly pending = new Set<Promise<unknown>>();

  constructor(
    private readonly model: Model,
    private readonly snapshot: Snapshot,
    private readonly standings: Standings,
    private readonly started: number,
    private readonly listeners: Listeners,
    /** Called with what a listener throws or rejects with. */
    private readonly onError: (error: unknown) => void,
  ) {}

  announce(improved: boolean): void {
    const { standings, listeners, snapshot } = this;
    const { best, feasible, steps } = standings;
    const now = performance.now();
    if (!best || (!improved && now - this.announcedAt < QUIET_INTERVAL)) return;
    this.announcedAt = now;
    if (improved && feasible && listeners.onSolution) {
      this.untold = best;
      this.telling ??= this.tell(listeners.onSolution).catch(this.onError);
    }
    try {
      const answer = listeners.onProgress?.({
        seconds: (now - this.started) / 1000,
        steps,
        objective: snapshot.sign * best.quality[SOFT] + 0,
        feasible,
        violation: totalViolation(best.quality),
        bound: boundOf(standings, snapshot.sign),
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
    if (this.judged?.find !== find)
      this.judged = { find, verdict: inSlices(judge(this.model, find.values.slice(), this.snapshot)) };
    return this.judged.verdict;
  }

  /** Solutions that are overtaken while one is evaluated are skipped. */
  private async tell(onSolution: (solution: Solution) => unknown): Promise<void> {
    for (let find = this.untold; find; find = this.untold) {
      this.untold = undefined;
      this.watch(onSolution(new Solution(this.model, await this.verdictOn(find))));
    }
    this.telling = undefined;
  }

  private watch(answer: unknown): void {
    const settled = Promise.resolve(answer).catch(this.onError);
    this.pending.add(settled);
    void settled.then(() => this.pending.delete(settled));
  }
}
