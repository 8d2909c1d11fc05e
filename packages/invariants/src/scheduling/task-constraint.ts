import type { Input } from '@oneway/core';
import { StatefulConstraint } from '../base/stateful.js';
import { countUpTo, LoadProfile } from './load-profile.js';

/** One task's share takes a pass over all tasks. A sweep over time answers for all, at the cost of about this many. */
const PASSES_PER_SWEEP = 64;

/** The stretches of time in which the load is above the capacity, in order, and by how much. */
export interface Overloads {
  readonly from: number[];
  readonly to: number[];
  readonly excess: number[];
}

/** A constraint on tasks whose inputs are all the starts, then all the durations, then any more per task. */
export abstract class TaskConstraint extends StatefulConstraint {
  abstract readonly capacity: number;
  override readonly probeWork: number;
  protected readonly profile = new LoadProfile();
  /** Out of date once `changes`, since it was last read, is above `PASSES_PER_SWEEP`. */
  private total = 0;
  private changes = 0;
  /** How many tasks have been tried for blame since the last change, and the sweep that takes over from those trials. */
  private trials = 0;
  private overloads: Overloads | undefined = undefined;

  constructor(
    readonly taskCount: number,
    inputs: readonly (Input | number)[],
  ) {
    super(inputs);
    this.probeWork = 4 * taskCount;
  }

  /** What a task adds to the violation of the other tasks. */
  protected abstract shareOf(values: ArrayLike<number>, task: number): number;
  protected abstract demandOf(values: ArrayLike<number>, task: number): number;

  protected overloadsOf(values: ArrayLike<number>): Overloads {
    const { profile, taskCount, capacity } = this;
    profile.count = 0;
    for (let task = 0; task < taskCount; task++) {
      if (values[taskCount + task] <= 0) continue;
      profile.add(values[task], this.demandOf(values, task));
      profile.add(values[task] + values[taskCount + task], -this.demandOf(values, task));
    }
    profile.sort();
    const { times, changes, count } = profile;
    const overloads: Overloads = { from: [], to: [], excess: [] };
    // The rounding error of the running load is carried beside it (Knuth's two-sum), so ended tasks leave no trace.
    for (let at = 0, load = 0, error = 0; at + 1 < count; at++) {
      const next = load + changes[at];
      error += load - (next - (next - load)) + (changes[at] - (next - load));
      load = next;
      if (load + error <= capacity || times[at] === times[at + 1]) continue;
      overloads.from.push(times[at]);
      overloads.to.push(times[at + 1]);
      overloads.excess.push(load + error - capacity);
    }
    return overloads;
  }

  protected rebuild(): void {
    this.total = this.evaluate(this.values);
    this.changes = this.trials = 0;
    this.overloads = undefined;
  }

  protected follow(input: number, from: number): void {
    this.trials = 0;
    this.overloads = undefined;
    if (++this.changes > PASSES_PER_SWEEP) return;
    const { values, taskCount } = this;
    const to = values[input];
    values[input] = from;
    this.total -= this.shareOf(values, input % taskCount);
    values[input] = to;
    this.total += this.shareOf(values, input % taskCount);
  }

  protected read(): number {
    if (this.changes > PASSES_PER_SWEEP) this.rebuild();
    this.changes = 0;
    return this.total;
  }

  protected isToBlame(input: number): boolean {
    const { values, taskCount } = this;
    const task = input % taskCount;
    if (++this.trials <= PASSES_PER_SWEEP) return this.shareOf(values, task) > 0;
    const { from, to } = (this.overloads ??= this.overloadsOf(values));
    const [start, duration] = [values[task], values[taskCount + task]];
    const first = countUpTo(to, start);
    return duration > 0 && this.demandOf(values, task) > 0 && first < from.length && from[first] < start + duration;
  }
}
