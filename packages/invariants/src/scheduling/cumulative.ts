import type { DomainStore, Filtering, Input, Resource, View } from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { TaskConstraint } from './task-constraint.js';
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
    filterCumulative(store, starts, durations, demands, this.capacity);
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

/** Demand stays within the capacity, by the profile of what each task must cover wherever it starts. */
function filterCumulative(
  store: DomainStore,
  starts: readonly View[],
  durations: readonly View[],
  demands: readonly View[],
  capacity: number,
): void {
  const count = starts.length;
  const [from, to, need] = [0, 1, 2].map(() => new Float64Array(count));
  // Events stay nearly sorted from one run to the next. Event `2 × task` begins its part, and the next ends it.
  const events = Array.from({ length: 2 * count }, (_, event) => event);
  const timeOf = (event: number): number => ((event & 1) === 0 ? from : to)[event >> 1];
  /** The profile has the height `heights[i]` from `times[i]` to the next time. */
  const [times, heights] = [new Float64Array(2 * count + 1), new Float64Array(2 * count + 1)];
  let steps = 0;

  const buildProfile = (): void => {
    for (let task = 0; task < count; task++) {
      from[task] = store.max(starts[task]);
      to[task] = store.min(starts[task]) + store.min(durations[task]);
      need[task] = from[task] < to[task] ? store.min(demands[task]) : 0;
      if (need[task] === 0) from[task] = to[task] = 0;
    }
    events.sort((a, b) => timeOf(a) - timeOf(b));
    steps = 0;
    let height = 0;
    for (const event of events) {
      if (need[event >> 1] === 0) continue;
      height += (event & 1) === 0 ? need[event >> 1] : -need[event >> 1];
      if (steps === 0 || times[steps - 1] < timeOf(event)) times[steps++] = timeOf(event);
      heights[steps - 1] = height;
    }
  };
  const othersAt = (step: number, task: number): number =>
    heights[step] - (times[step] >= from[task] && times[step] < to[task] ? need[task] : 0);
  const push = (task: number): void => {
    const [start, duration] = [starts[task], store.min(durations[task])];
    const room = capacity - store.min(demands[task]);
    if (room < 0) return store.atMost(durations[task], 0);
    for (let step = 0; step < steps - 1 && times[step] < store.min(start) + duration; step++) {
      if (times[step + 1] > store.min(start) && othersAt(step, task) > room) store.atLeast(start, times[step + 1]);
    }
    for (let step = steps - 2; step >= 0 && times[step + 1] > store.max(start); step--) {
      if (times[step] < store.max(start) + duration && othersAt(step, task) > room)
        store.atMost(start, times[step] - duration);
    }
    store.meter.work += 3 * steps;
  };
  const capDemand = (task: number): void => {
    const [first, end] = [store.max(starts[task]), store.min(starts[task]) + store.min(durations[task])];
    for (let step = 0; first < end && step < steps - 1 && times[step] < end; step++) {
      if (times[step + 1] > first) store.atMost(demands[task], capacity - othersAt(step, task));
    }
  };
  const run = (): void => {
    buildProfile();
    store.meter.work += 40 * count;
    for (let step = 0; step < steps; step++) if (heights[step] > capacity) store.fail();
    for (let task = 0; task < count && !store.hasFailed; task++) {
      if (store.min(durations[task]) <= 0) continue;
      if (!store.isFixed(starts[task])) push(task);
      if (!store.isFixed(demands[task])) capDemand(task);
    }
  };
  store.addFilter({ watches: { bounds: [...starts, ...durations, ...demands] }, isSlow: true, run });
}
