import { compareQuality, SOFT, totalViolation } from '@oneway/core';
import type { Problem } from '@oneway/models';
import type { PartStatistics } from '../framework/clock.js';
import { RankOrder } from '../ranks/rank-order.js';
import { type Find, HEAD_START, type Report } from '../runtime/job.js';

/** Two jobs' totals for one objective may be this share apart. The lower is kept, since a proof may rest on it, but is no news. */
const DRIFT = 1e-13;

/** What all the jobs of a solve have found and proved together. */
export class Standings {
  best: Find | undefined = undefined;
  bound = -Infinity;
  roundedBound = -Infinity;
  isOptimal = false;
  hasRay = false;
  isFinished = false;
  private readonly latest = new Map<number, Report>();
  private readonly rankOrder: RankOrder | undefined;

  constructor(problem?: Problem) {
    this.rankOrder = problem?.ranks && new RankOrder(problem);
  }

  get feasible(): boolean {
    return this.best !== undefined && totalViolation(this.best.quality) === 0;
  }

  get threads(): number {
    return this.counted.reduce((total, { threads }) => total + threads, 0) || 1;
  }

  get steps(): number {
    return this.counted.reduce((total, { steps }) => total + steps, 0);
  }

  get statistics(): PartStatistics[] {
    const byName = new Map<string, PartStatistics>();
    for (const part of this.counted.flatMap(({ statistics }) => statistics)) {
      const { steps = 0, improvements = 0, seconds = 0 } = byName.get(part.name) ?? {};
      byName.set(part.name, {
        name: part.name,
        steps: steps + part.steps,
        improvements: improvements + part.improvements,
        seconds: seconds + part.seconds,
      });
    }
    return [...byName.values()];
  }

  /** The proved bound in the model's sense, if it is finite. */
  boundFor(sign: number): number | undefined {
    const bound = this.isOptimal && this.best ? this.best.quality[SOFT] : this.roundedBound;
    return Number.isFinite(bound) ? sign * bound + 0 : undefined;
  }

  /** Whether an assignment beats the best so far. */
  isImprovedBy({ values, quality }: Find): boolean {
    if (this.rankOrder) return this.rankOrder.isImprovedBy(values, quality);
    return !this.best || compareQuality(quality, this.best.quality) < 0;
  }

  /** Returns whether the report has a better assignment than any before. */
  add(source: number, report: Report): boolean {
    this.latest.set(source, report);
    this.bound = Math.max(this.bound, report.bound);
    this.roundedBound = Math.max(this.roundedBound, report.roundedBound);
    this.isOptimal ||= report.isOptimal;
    this.hasRay ||= report.hasRay;
    this.isFinished ||= report.isFinished;
    return report.find !== undefined && this.offer(report.find, source);
  }

  /** Returns whether the assignment is better than any before. */
  offer(find: Find, source?: number): boolean {
    if (this.rankOrder) {
      const isBetter = this.rankOrder.offer(find.values, find.quality);
      if (isBetter || (source === 0 && this.rankOrder.isTiedWith(find.values, find.quality))) this.best = find;
      return isBetter;
    }
    const { best } = this;
    const order = best ? compareQuality(find.quality, best.quality, 0) : -1;
    // The first thread wins ties, so that a run repeats however long its head start was.
    if (order < 0 || (order === 0 && source === 0)) this.best = find;
    return !best || compareQuality(find.quality, best.quality, DRIFT * Math.abs(best.quality[SOFT])) < 0;
  }

  private get counted(): Report[] {
    return [...this.latest].flatMap(([source, report]) =>
      source === HEAD_START && this.latest.size > 1 ? [] : report,
    );
  }
}
