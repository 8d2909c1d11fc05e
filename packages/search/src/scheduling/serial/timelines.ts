import type { Meter } from '@oneway/core';

/** What is taken of a resource over time. `amount` says how much a use takes, in the timeline's own terms. */
export interface Timeline {
  clear(): void;
  /** The first start, from `from` on, at which a use fits. It adds the steps that it looks at to the meter. */
  firstFit(from: number, duration: number, amount: number): number;
  /** The use must fit. */
  add(start: number, duration: number, amount: number): void;
}

/** How many of some ascending times are at most `limit`. */
function countUpTo(times: readonly number[], limit: number): number {
  let low = 0;
  for (let high = times.length; low < high;) {
    const middle = (low + high) >> 1;
    if (times[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A load that changes in steps, so that its cost does not depend on the horizon. An amount is a demand. */
export class StepProfile implements Timeline {
  /** `loads[i]` holds from `times[i]` until the next. Steps in a row differ, and the last is 0. */
  private times = [-Infinity];
  private loads = [0];

  constructor(
    private readonly capacity: number,
    private readonly meter: Meter,
  ) {}

  clear(): void {
    this.times = [-Infinity];
    this.loads = [0];
  }

  firstFit(from: number, duration: number, demand: number): number {
    const { times, loads, capacity } = this;
    const first = countUpTo(times, from) - 1;
    let start = from;
    let step = first;
    for (; step + 1 < times.length && times[step] < start + duration; step++)
      if (loads[step] + demand > capacity) start = times[step + 1];
    this.meter.work += step - first + 1;
    return start;
  }

  add(start: number, duration: number, demand: number): void {
    const first = this.split(start);
    const end = this.split(start + duration);
    for (let step = first; step < end; step++) this.loads[step] += demand;
    this.merge(end);
    this.merge(first);
  }

  /** The step that begins at a time. */
  private split(time: number): number {
    const step = countUpTo(this.times, time);
    if (this.times[step - 1] === time) return step - 1;
    this.times.splice(step, 0, time);
    this.loads.splice(step, 0, this.loads[step - 1]);
    return step;
  }

  private merge(step: number): void {
    if (this.loads[step] !== this.loads[step - 1]) return;
    this.times.splice(step, 1);
    this.loads.splice(step, 1);
  }
}

/**
 * The loads of several resources at each unit of time, side by side in the bits of one integer, so that one addition
 * checks them all. A field counts from its bias, which makes it carry into its guard bit just when it exceeds its
 * capacity. An amount holds the demands in the same fields.
 */
export class PackedProfile implements Timeline {
  static readonly BITS = 30;
  private loads = new Int32Array(256);
  private end = 0;
  private width = 0;
  private guards = 0;
  private biases = 0;

  /** No use starts before `origin`. */
  constructor(
    private readonly origin: number,
    private readonly meter: Meter,
  ) {}

  /** Makes a field for a resource, and returns the amount of a demand of 1 on it; 0 if there is no room. */
  addField(capacity: number): number {
    const bits = 32 - Math.clz32(capacity);
    if (capacity >= 2 ** PackedProfile.BITS || this.width + bits + 1 > PackedProfile.BITS) return 0;
    const unit = 1 << this.width;
    this.guards |= unit << bits;
    this.biases += unit * ((1 << bits) - 1 - capacity);
    this.width += bits + 1;
    return unit;
  }

  clear(): void {
    this.loads.fill(0, 0, this.end);
    this.end = 0;
  }

  firstFit(from: number, duration: number, amount: number): number {
    const { loads, guards, end } = this;
    const added = (amount + this.biases) | 0;
    const length = duration | 0;
    let start = (from - this.origin) | 0;
    let steps = 1;
    // Looking from the use's end back, a clash skips furthest, and what lies after the clash is known to be clear.
    for (let clear = start; start < end; steps++) {
      const stop = Math.min(start + length, end);
      let time = stop - 1;
      while (time >= clear && ((loads[time] + added) & guards) === 0) time--;
      if (time < clear) break;
      start = time + 1;
      clear = stop;
    }
    this.meter.work += steps;
    return start + this.origin;
  }

  add(start: number, duration: number, amount: number): void {
    const first = (start - this.origin) | 0;
    const stop = (first + duration) | 0;
    if (stop > this.loads.length) {
      const longer = new Int32Array(2 * stop);
      longer.set(this.loads);
      this.loads = longer;
    }
    const { loads } = this;
    for (let time = first; time < stop; time++) loads[time] += amount | 0;
    if (stop > this.end) this.end = stop;
  }
}

/** The uses of a machine that needs a gap between each and the next. An amount is the slot of a use. */
export class SetupSequence implements Timeline {
  private starts: number[] = [];
  private ends: number[] = [];
  private slots: number[] = [];

  constructor(
    private readonly setup: Float64Array,
    private readonly slotCount: number,
    private readonly meter: Meter,
  ) {}

  clear(): void {
    [this.starts, this.ends, this.slots] = [[], [], []];
  }

  firstFit(from: number, duration: number, slot: number): number {
    const { starts, ends, slots, setup, slotCount } = this;
    for (let next = countUpTo(starts, from); ; next++) {
      this.meter.work++;
      const start = next === 0 ? from : Math.max(from, ends[next - 1] + setup[slots[next - 1] * slotCount + slot]);
      if (next === starts.length || start + duration + setup[slot * slotCount + slots[next]] <= starts[next])
        return start;
    }
  }

  add(start: number, duration: number, slot: number): void {
    const next = countUpTo(this.starts, start);
    this.starts.splice(next, 0, start);
    this.ends.splice(next, 0, start + duration);
    this.slots.splice(next, 0, slot);
  }
}
