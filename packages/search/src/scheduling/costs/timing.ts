import type { Meter } from '@oneway/core';
import { lagOf, type Schedule, type TaskNetwork } from '../network/task-network.js';
import type { Bookings } from './bookings.js';
import type { Links } from './links.js';
import { chain } from './partial-order.js';
import type { TaskCosts } from './task-costs.js';

/** A task pushes its block at most this many times. Costs with few corners need far fewer. */
const MOST_SHIFTS = 50;
const MEMBER_WORK = 25;
/** A smaller gain is rounding noise. */
const LEAST_GAIN = 1e-9;

/**
 * Starts tasks later while that pays. From the last to the first, each pushes the block of those that follow it without slack.
 * That is optimal for convex costs on one machine (Garey, Tarjan and Wilfong, 1988), and a heuristic elsewhere.
 */
export class Timing {
  /** The arcs of the partial order, as a linked list for each task that they leave. */
  private readonly firstArc: Int32Array;
  private readonly nextArc: number[] = [];
  private readonly heads: number[] = [];
  private readonly lags: number[] = [];
  private arcCount = 0;
  private readonly block: Int32Array;
  private readonly isInBlock: Uint8Array;
  private size = 0;

  constructor(
    private readonly network: TaskNetwork,
    private readonly links: Links,
    private readonly costs: TaskCosts,
    private readonly meter: Meter,
  ) {
    this.firstArc = new Int32Array(network.tasks.length);
    this.block = new Int32Array(network.tasks.length);
    this.isInBlock = new Uint8Array(network.tasks.length);
  }

  /** Changes the starts of a valid schedule, and keeps it valid. */
  delay(schedule: Schedule, order: Int32Array, bookings: readonly Bookings[]): void {
    const { network, costs } = this;
    const { starts, modes } = schedule;
    this.firstArc.fill(-1);
    this.arcCount = 0;
    for (const { resource, all } of bookings) chain(resource, all, this.addArc);
    for (let task = 0; task < order.length; task++) {
      for (const arc of network.tasks[task].successors) this.addArc(task, arc.to, lagOf(network, arc, modes));
      for (const arc of this.links.at[task])
        if (arc.from === task) this.addArc(task, arc.to, lagOf(network, arc, modes));
    }
    this.meter.work += 8 * this.arcCount;
    for (let at = order.length - 1; at >= 0; at--) {
      const task = order[at];
      const { first } = costs.cheapest[task][modes[task]];
      for (let count = 0; count < MOST_SHIFTS && starts[task] < first; count++) if (!this.push(task, schedule)) break;
    }
  }

  private readonly addArc = (from: number, to: number, lag: number): void => {
    this.heads[this.arcCount] = to;
    this.lags[this.arcCount] = lag;
    this.nextArc[this.arcCount] = this.firstArc[from];
    this.firstArc[from] = this.arcCount++;
  };

  private push(task: number, schedule: Schedule): boolean {
    this.gather(task, schedule.starts);
    let shift = this.roomOf(schedule);
    if (shift > 0 && this.gainOf(1, schedule) <= LEAST_GAIN) shift = 0;
    while (shift > 1 && this.gainOf(shift, schedule) <= this.gainOf(shift - 1, schedule)) shift = Math.ceil(shift / 2);
    if (shift > 1 && this.gainOf(shift, schedule) <= 0) shift = 1;
    for (let at = 0; at < this.size; at++) {
      schedule.starts[this.block[at]] += shift;
      this.isInBlock[this.block[at]] = 0;
    }
    this.meter.work += MEMBER_WORK * this.size;
    return shift > 0;
  }

  private gather(first: number, starts: Float64Array): void {
    const { block, isInBlock, heads } = this;
    this.size = 1;
    isInBlock[(block[0] = first)] = 1;
    for (let at = 0; at < this.size; at++)
      for (let arc = this.firstArc[block[at]]; arc >= 0; arc = this.nextArc[arc])
        if (isInBlock[heads[arc]] === 0 && starts[block[at]] + this.lags[arc] >= starts[heads[arc]])
          isInBlock[(block[this.size++] = heads[arc])] = 1;
  }

  /** How far the block can go before it meets a task, the end of a window, or a corner of a cost. */
  private roomOf({ starts, modes }: Schedule): number {
    let room = Infinity;
    for (let at = 0; at < this.size; at++) {
      const task = this.block[at];
      const start = starts[task];
      const { first, last } = this.costs.cheapest[task][modes[task]];
      const corner = start < first ? first : start < last ? last : this.network.tasks[task].modes[modes[task]].latest;
      room = Math.min(room, corner - start);
      for (let arc = this.firstArc[task]; arc >= 0; arc = this.nextArc[arc])
        if (this.isInBlock[this.heads[arc]] === 0)
          room = Math.min(room, starts[this.heads[arc]] - start - this.lags[arc]);
    }
    return Math.max(0, room);
  }

  private gainOf(shift: number, { starts, modes }: Schedule): number {
    let gain = 0;
    for (let at = 0; at < this.size; at++) {
      const task = this.block[at];
      gain += this.costs.at(task, modes[task], starts[task]) - this.costs.at(task, modes[task], starts[task] + shift);
    }
    return gain;
  }
}
