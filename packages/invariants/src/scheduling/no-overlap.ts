import type { DomainStore, Filtering, Input, Resource, View } from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { countUpTo } from './load-profile.js';
import { filterSeparation } from './separation.js';
import { TaskConstraint } from './task-constraint.js';
import { partsOf } from '../base/lists.js';

/** For each pair of tasks that overlap, the least shift that would part them. A task of no duration overlaps nothing. */
export class NoOverlap extends TaskConstraint {
  static readonly codec = libraryCodec({
    name: 'noOverlap',
    decode: (inputs) => new NoOverlap(...partsOf(inputs, 2)),
    accepts: (inputs) => inputs.length % 2 === 0,
  });

  readonly capacity = 1;

  constructor(starts: readonly (Input | number)[], durations: readonly (Input | number)[]) {
    super(starts.length, [...starts, ...durations]);
  }

  /**
   * Two tasks are parted soonest by leaving first the one whose middle is first. So in that order, each task adds how
   * far the ends before it reach past its start. Two trees (Fenwick, 1994) count and add up those ends, latest first.
   */
  evaluate(values: ArrayLike<number>): number {
    const { taskCount } = this;
    const endOf = (task: number): number => values[task] + values[taskCount + task];
    const tasks: number[] = [];
    for (let task = 0; task < taskCount; task++) if (values[taskCount + task] > 0) tasks.push(task);
    tasks.sort((a, b) => values[a] - values[b] + (endOf(a) - endOf(b)));
    const ends = new Float64Array(tasks.map(endOf)).sort();
    const [counts, sums] = [new Int32Array(ends.length + 1), new Float64Array(ends.length + 1)];
    let total = 0;
    for (const task of tasks) {
      // Times count from the first end, which keeps sums of timestamps exact.
      for (let at = ends.length - countUpTo(ends, values[task]); at > 0; at -= at & -at)
        total += sums[at] - counts[at] * (values[task] - ends[0]);
      for (let at = ends.length + 1 - countUpTo(ends, endOf(task)); at <= ends.length; at += at & -at) {
        counts[at]++;
        sums[at] += endOf(task) - ends[0];
      }
    }
    return total;
  }

  override asResource(inputs: readonly View[]): Resource {
    const [starts, durations] = partsOf(inputs, 2);
    return { starts, durations };
  }

  /** Of two tasks where one cannot come first, the other does. */
  override addFilters(store: DomainStore, inputs: readonly View[], result: View): Filtering {
    if (store.max(result) > 0) return 'none';
    const [positions, sizes] = partsOf(inputs, 2);
    filterSeparation(store, { count: this.taskCount, positions, sizes, isStrict: false });
    return 'partial';
  }

  protected demandOf(): number {
    return 1;
  }

  protected shareOf(values: ArrayLike<number>, task: number): number {
    const start = values[task];
    const duration = values[this.taskCount + task];
    let total = 0;
    for (let other = 0; other < this.taskCount && duration > 0; other++) {
      const otherDuration = values[this.taskCount + other];
      const shift = Math.min(start + duration - values[other], values[other] + otherDuration - start);
      if (shift > 0 && otherDuration > 0 && other !== task) total += shift;
    }
    return total;
  }
}
