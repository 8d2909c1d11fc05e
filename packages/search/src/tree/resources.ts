import type { View } from '@oneway/core';
import type { Quota } from '@oneway/invariants';
import { BOUNDS, FIXED, type Store, VALUES } from './store.js';

/** No two tasks with a duration run at once. Where one cannot come first, the other does. */
export function filterNoOverlap(store: Store, starts: readonly View[], durations: readonly View[]): void {
  starts.forEach((start, task) => {
    const duration = durations[task];
    store.addFilter([start, duration], BOUNDS, () => {
      for (let other = 0; other < starts.length && !store.hasFailed; other++) {
        const canLead = store.min(start) + store.min(duration) <= store.max(starts[other]);
        const canFollow = store.min(starts[other]) + store.min(durations[other]) <= store.max(start);
        if ((canLead && canFollow) || other === task) continue;
        if (canLead) order(task, other);
        else order(other, task);
      }
      store.meter.work += 8 * starts.length;
    });
  });
  /** The first comes before the second, unless one of them takes no time. */
  function order(first: number, second: number): void {
    const [end, latest] = [
      store.min(starts[first]) + Math.max(1, store.min(durations[first])),
      store.max(starts[second]),
    ];
    const [firstLasts, secondLasts] = [store.min(durations[first]) > 0, store.min(durations[second]) > 0];
    if (firstLasts && secondLasts) {
      store.atLeast(starts[second], end);
      store.atMost(starts[first], latest - store.min(durations[first]));
      store.atMost(durations[first], latest - store.min(starts[first]));
    } else if (end > latest && firstLasts !== secondLasts) {
      store.atMost(durations[firstLasts ? second : first], 0);
    }
  }
}

/** Demand stays within the capacity, by the profile of what each task must cover wherever it starts. */
export function filterCumulative(
  store: Store,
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
    for (let step = 0; step < steps; step++) if (heights[step] > capacity) store.hasFailed = true;
    for (let task = 0; task < count && !store.hasFailed; task++) {
      if (store.min(durations[task]) <= 0) continue;
      if (!store.isFixed(starts[task])) push(task);
      if (!store.isFixed(demands[task])) capDemand(task);
    }
  };
  store.addFilter([...starts, ...durations, ...demands], BOUNDS, run, true);
}

/** Each item is in a bin whose limit leaves room for it. */
export function filterBinPacking(
  store: Store,
  bins: readonly View[],
  sizes: Float64Array,
  limits: readonly View[],
): void {
  const loads = new Float64Array(limits.length);
  const run = (): void => {
    loads.fill(0);
    for (const bin of bins) store.narrow(bin, 0, limits.length - 1);
    if (store.hasFailed) return;
    bins.forEach((bin, item) => store.isFixed(bin) && (loads[store.min(bin)] += sizes[item]));
    limits.forEach((limit, bin) => store.atLeast(limit, loads[bin]));
    bins.forEach(
      (bin, item) => store.isFixed(bin) || store.keep(bin, (at) => loads[at] + sizes[item] <= store.max(limits[at])),
    );
    store.meter.work += 10 * (bins.length + limits.length);
  };
  store.watch(store.addFilter(bins, FIXED, run, true), limits, BOUNDS);
}

/** Each listed value comes up as often as its quota says. */
export function filterCardinality(store: Store, xs: readonly View[], quotas: readonly Quota[]): void {
  const run = (): void => {
    const open = xs.filter((x) => !store.isFixed(x));
    const counts = new Map<number, number>();
    for (const x of xs) if (store.isFixed(x)) counts.set(store.min(x), (counts.get(store.min(x)) ?? 0) + 1);
    let lacking = 0;
    for (const { value, min = 0, max = Infinity } of quotas) {
      const sure = counts.get(value) ?? 0;
      if (sure > max) store.hasFailed = true;
      if (sure === max) for (const x of open) store.remove(x, value);
      if (sure >= min) continue;
      lacking += min - sure;
      const holders = open.filter((x) => store.has(x, value));
      if (sure + holders.length < min) store.hasFailed = true;
      if (sure + holders.length === min) for (const x of holders) store.narrow(x, value, value);
    }
    if (lacking > open.length) store.hasFailed = true;
    store.meter.work += 15 * xs.length + 4 * quotas.length * open.length;
  };
  store.addFilter(xs, VALUES, run, true);
}
