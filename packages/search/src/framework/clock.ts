import type { Meter } from '@oneway/core';

/** Work between two ticks: about a tenth of a millisecond. Fewer ticks cost less; more make limits sharper. */
const TICK_WORK = 50_000;
/** Where work is slower than it is counted, as in a user's own code, pauses come about this many milliseconds apart. */
const PAUSE_INTERVAL = 1;
/** Under a stall time, each cooling is this many times as long as the last. */
const STRETCH_FACTOR = 3;

/** What one named part of a strategy has done, the parts inside it included. */
export interface PartStatistics {
  /** The part's name. Parts of the same name are counted together. */
  readonly name: string;
  /** The steps that it made. */
  steps: number;
  /** How often it improved on the best assignment. */
  improvements: number;
  /** The time that it took. */
  seconds: number;
}

/**
 * Says when a running procedure should yield. One clock is shared by all the searches of a solve.
 *
 * *Ticks* fall at fixed amounts of work, so they are the same in every run. Further pauses between them adapt to real
 * time; nothing but a time limit or an abort may act on those.
 */
export class Clock implements Meter {
  work = 0;
  steps = 0;
  /** Milliseconds that the search expects to run without a pause when it is next resumed, if that may be long. */
  upcoming = 0;
  /** The work done as of the last tick. */
  tickWork = 0;
  /** When the solve must end, as `performance.now()` counts. */
  deadline = Infinity;
  /** When the part that is running will have had its share of the time, if that is before the deadline. */
  shareEnd = Infinity;
  /** The most milliseconds for a stretch of work that pays only at its end, lest the solve be ended for stalling. */
  longestStretch = Infinity;
  /** The most milliseconds by which a call that cannot be interrupted has overrun the time that it was given. */
  longestOverrun = 0;
  /** Whether schedules must count work alone, because the run has to repeat. */
  repeatable = true;
  readonly statistics = new Map<string, PartStatistics>();
  readonly workByName = new Map<string, number>();

  private stepAlarm = Infinity;
  private pauseWork = 0;
  private quantum = 1;

  /** The time to which a schedule, such as a cooling, should be fitted. */
  get plannedEnd(): number {
    return Math.min(this.deadline, this.shareEnd);
  }

  /**
   * The milliseconds for each of the coolings that fill the time until `end`. One takes it all, unless that is longer than
   * the longest stretch. Then they grow towards that from `last`, the length of the cooling before.
   */
  *stretchesUntil(end: number, last: number): Generator<number, void> {
    for (let length = Math.max(1, last); end - performance.now() > this.longestStretch;)
      yield (length = Math.min(STRETCH_FACTOR * length, this.longestStretch));
    const left = end - performance.now();
    if (left > 0) yield left;
  }

  /** Asks for a yield once this many steps are done. It lasts until the next yield. */
  alarmAt(steps: number): void {
    if (steps < this.stepAlarm) this.stepAlarm = steps;
  }

  isDue(): boolean {
    return ++this.work >= this.pauseWork || this.steps >= this.stepAlarm;
  }

  /** Whether the deadline has passed, for a loop that cannot yield. It reads the time only once a pause is due. */
  isOverdue(): boolean {
    return this.work >= this.pauseWork && performance.now() >= this.deadline;
  }

  /** Called at the top of every yield, with the milliseconds since the last. */
  resume(elapsed: number): void {
    if (this.work >= this.tickWork + TICK_WORK) this.tickWork = this.work;
    if (elapsed > PAUSE_INTERVAL) this.quantum = Math.max(1, (this.quantum * PAUSE_INTERVAL) / elapsed);
    else if (this.work >= this.pauseWork) this.quantum = Math.min(TICK_WORK, 2 * this.quantum);
    this.pauseWork = Math.min(this.tickWork + TICK_WORK, this.work + this.quantum);
    this.stepAlarm = Infinity;
  }

  statisticsOf(name: string): PartStatistics {
    let statistics = this.statistics.get(name);
    if (!statistics) this.statistics.set(name, (statistics = { name, steps: 0, improvements: 0, seconds: 0 }));
    return statistics;
  }
}
