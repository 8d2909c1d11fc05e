import { type Quality, type State, totalViolation } from '@oneway/core';

/** The best assignment that a search has seen. */
export class Incumbent {
  /** Its quality. */
  readonly quality: Quality;
  /** How often it has been replaced by a better one. */
  improvements = 0;
  /** @internal The step count when that last happened. */
  foundAt = 0;
  /** Whether the state's journal covers every difference between the state and `values`. */
  private followsJournal = false;
  private readonly held: Float64Array;
  /** Fills in the invariants' values, while those are out of date. */
  private complete: ((values: Float64Array) => void) | undefined = undefined;

  /** @internal */
  constructor(values: Float64Array, quality: Quality) {
    this.held = values;
    this.quality = quality;
  }

  /** The value of every variable and invariant, by `index`. */
  get values(): Float64Array {
    this.complete?.(this.held);
    this.complete = undefined;
    return this.held;
  }

  /** Whether every hard constraint holds. */
  get feasible(): boolean {
    return totalViolation(this.quality) === 0;
  }

  /** @internal Copies only what has changed since the last time, so that a long descent stays cheap. */
  takeState({ values, quality, journal }: State, complete: Incumbent['complete']): void {
    this.complete = complete;
    if (!this.followsJournal) this.held.set(values);
    for (let i = 0; i < journal.size; i++) this.held[journal.items[i]] = values[journal.items[i]];
    for (let level = 0; level < quality.length; level++) this.quality[level] = quality[level];
    journal.clear();
    this.followsJournal = true;
  }

  /** @internal */
  take(values: Float64Array, quality: Quality): void {
    this.held.set(values);
    this.quality.set(quality);
    this.followsJournal = false;
    this.complete = undefined;
  }
}
