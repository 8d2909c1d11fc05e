import type { DomainStore, Filtering, Input, Resource, View } from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { TaskConstraint } from './task-constraint.js';
import { TimeTable } from './time-table.js';
import { partsOf } from '../base/lists.js';

/** The demand above the capacity, summed over time. Its cost does not depend on the length of the horizon. */
export class Cumulative extends TaskConstraint {
  static readonly codec = libraryCodec({
    name: 'cumulative',
    sample: { capacity: 0 },
    encode: ({ capacity }: Cumulative) => ({ capacity }),
    decode: (inputs, { capacity }) => new Cumulative(...partsOf(inputs, 3), capacity),
    accepts: (inputs, { capacity }) => inputs.length % 3 === 0 && capacity >= 0,
  });

  constructor(
    starts: readonly (Input | number)[],
    durations: readonly (Input | number)[],
    demands: readonly (Input | number)[],
    readonly capacity: number,
  ) {
    super(starts.length, [...starts, ...durations, ...demands]);
  }

  override isInteger(inputsAreIntegers: boolean): boolean {
    return inputsAreIntegers && Number.isInteger(this.capacity);
  }

  evaluate(values: ArrayLike<number>): number {
    const { from, to, excess } = this.overloadsOf(values);
    return excess.reduce((total, amount, at) => total + amount * (to[at] - from[at]), 0);
  }

  override asResource(inputs: readonly View[]): Resource {
    const [starts, durations, demands] = partsOf(inputs, 3);
    return { starts, durations, demands, capacity: this.capacity };
  }

  override addFilters(store: DomainStore, inputs: readonly View[], result: View): Filtering {
    const [starts, durations, demands] = partsOf(inputs, 3);
    if (store.max(result) > 0 || demands.some((demand) => store.min(demand) < 0)) return 'none';
    store.addFilter(new TimeTable(store, starts, durations, demands, this.capacity));
    return 'partial';
  }

  protected demandOf(values: ArrayLike<number>, task: number): number {
    return values[2 * this.taskCount + task];
  }

  protected shareOf(values: ArrayLike<number>, task: number): number {
    const { taskCount, profile, capacity } = this;
    let time = values[task];
    const finish = time + values[taskCount + task];
    if (finish <= time) return 0;
    let load = 0;
    profile.count = 0;
    for (let other = 0; other < taskCount; other++) {
      const start = values[other];
      if (start >= finish) continue;
      const stop = start + values[taskCount + other];
      if (stop <= time || stop <= start || other === task) continue;
      const demand = this.demandOf(values, other);
      if (start > time) profile.add(start, demand);
      else load += demand;
      if (stop < finish) profile.add(stop, -demand);
    }
    profile.add(finish, 0);
    profile.sort();
    const { times, changes, count } = profile;
    const demand = this.demandOf(values, task);
    let total = 0;
    for (let at = 0; at < count; at++) {
      total += (times[at] - time) * (Math.max(0, load + demand - capacity) - Math.max(0, load - capacity));
      time = times[at];
      load += changes[at];
    }
    return total;
  }
}
