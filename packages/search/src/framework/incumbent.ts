import { type Quality, type State, totalViolation } from '@oneway/core';

/** The best assignment that a search has seen. */
export class Incumbent {
  /** The value of every variable and invariant, by `index`. */
  readonly values: Float64Array;
  /** Its quality. */
  readonly quality: Quality;
  /** How often it has been replaced by a better one. */
  improvements = 0;
  /** @internal The step count when that last happened. */
  foundAt = 0;
  /** Whether the state's journal covers every difference between the state and `values`. */
  private followsJournal = false;

  /** @internal */
  constructor(values: Float64Array, quality: Quality) {
    this.values = values;
    this.quality = quality;
  }

  /** Whether every hard constraint holds. */
  get feasible(): boolean {
    return totalViolation(this.quality) === 0;
  }

  /** @internal Copies only what has changed since the last time, so that a long descent stays cheap. */
  takeState({ values, quality, journal }: State): void {
    if (!this.followsJournal) this.values.set(values);
    for (let i = 0; i < journal.size; i++) this.values[journal.items[i]] = values[journal.items[i]];
    for (let level = 0; level < quality.length; level++) this.quality[level] = quality[level];
    journal.clear();
    this.followsJournal = true;
  }

  /** @internal */
  take(values: Float64Array, quality: Quality): void {
    this.values.set(values);
    this.quality.set(quality);
    this.followsJournal = false;
  }
}
