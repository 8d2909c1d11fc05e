import { SOFT } from '@oneway/core';
import type { SolveOptions } from './options.js';
import { relativeGap } from './result.js';
import type { Standings } from './standings.js';

const DEFAULT_TIME_LIMIT = 10;
/** The share of the time limit that is held back to look for the solutions that `keep` asks for. */
const GATHERING_SHARE = 0.1;
const LONGEST_TIMER = 2 ** 31 - 1;

/** The seconds that a whole solve may take. */
export function timeLimitOf({ timeLimit, maxSteps }: SolveOptions): number {
  return timeLimit ?? (maxSteps === undefined ? DEFAULT_TIME_LIMIT : Infinity);
}

/** The seconds of those that go into the search for the best solution. */
export function searchTimeOf(options: SolveOptions): number {
  return timeLimitOf(options) * ((options.keep ?? 1) > 1 ? 1 - GATHERING_SHARE : 1);
}

/** Whether the best assignment is feasible, and within `gap` of the bound. */
export function isWithinGap({ best, feasible, roundedBound }: Standings, gap: number | undefined): boolean {
  return gap !== undefined && best !== undefined && feasible && relativeGap(best.quality[SOFT], roundedBound) <= gap;
}

/** Calls back once a search has gone for some seconds without an improvement. The time for its set-up does not count. */
export class StallTimer {
  private timer: ReturnType<typeof setTimeout> | undefined = undefined;
  private isOff: boolean;

  constructor(
    private readonly seconds = Infinity,
    private readonly onStall: () => void,
  ) {
    this.isOff = 1000 * seconds > LONGEST_TIMER;
  }

  note(hasImproved: boolean, isUnderWay: boolean): void {
    if (this.isOff || !isUnderWay || (this.timer !== undefined && !hasImproved)) return;
    clearTimeout(this.timer);
    this.timer = setTimeout(this.onStall, 1000 * this.seconds);
  }

  end(): void {
    this.isOff = true;
    clearTimeout(this.timer);
  }
}
