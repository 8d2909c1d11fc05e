import type { Domains } from '@oneway/core';
import { EXCLUSIVE, type TaskNetwork } from './task-network.js';

export const NO_TASK = -1;

/** Starts each task of a list as early as those before it allow: the serial scheme of Kelley (1963). */
export class Timetable {
  readonly start: Float64Array;
  /** The task for which each had to wait, and whether that was for a machine. */
  readonly waitsFor: Int32Array;
  readonly waitsForMachine: Uint8Array;
  /** The task that ends last. */
  last = 0;
  /** How many units of time the last `fill` has looked at. */
  work = 0;
  private readonly freeAt: Float64Array;
  private readonly user: Int32Array;
  private readonly profiles: Float64Array[];
  /** Tasks of one shape use the same resources alike. None of them can start from `blockedFrom` up to `blockedTo`. */
  private readonly shapeOf: Int32Array;
  private readonly blockedFrom: Float64Array;
  private readonly blockedTo: Float64Array;

  constructor(
    private readonly domains: Domains,
    private readonly network: TaskNetwork,
    private readonly horizon: number,
  ) {
    const { tasks, capacities } = network;
    this.start = new Float64Array(tasks.length);
    this.waitsFor = new Int32Array(tasks.length);
    this.waitsForMachine = new Uint8Array(tasks.length);
    this.freeAt = new Float64Array(capacities.length);
    this.user = new Int32Array(capacities.length);
    this.profiles = capacities.map((capacity) => new Float64Array(capacity === EXCLUSIVE ? 0 : horizon));
    const shapes = new Map<string, number>();
    this.shapeOf = new Int32Array(tasks.length);
    for (let task = 0; horizon > 0 && task < tasks.length; task++) {
      const key = tasks[task].uses.map(({ resource, duration, demand }) => `${resource} ${duration} ${demand}`).join();
      if (!shapes.has(key)) shapes.set(key, shapes.size);
      this.shapeOf[task] = shapes.get(key) ?? 0;
    }
    this.blockedFrom = new Float64Array(shapes.size);
    this.blockedTo = new Float64Array(shapes.size);
  }

  fill(order: readonly number[]): void {
    const { tasks, capacities } = this.network;
    let end = -1;
    this.work = 0;
    this.freeAt.fill(0);
    this.blockedFrom.fill(0);
    this.blockedTo.fill(0);
    for (const profile of this.profiles) if (profile.length > 0) profile.fill(0);
    for (const task of order) {
      const start = (this.start[task] = this.earliestStart(task));
      let finish = start;
      const { uses } = tasks[task];
      for (let at = 0; at < uses.length; at++) {
        const { resource, duration, demand } = uses[at];
        finish = Math.max(finish, (this.freeAt[resource] = start + duration));
        this.user[resource] = task;
        for (let time = start; capacities[resource] !== EXCLUSIVE && time < start + duration; time++)
          this.profiles[resource][time] += demand;
      }
      if (finish >= end) this.last = task;
      end = Math.max(end, finish);
    }
  }

  private earliestStart(task: number): number {
    const { variable, predecessors, uses } = this.network.tasks[task];
    let start = this.domains.lower[variable];
    this.waitsFor[task] = NO_TASK;
    this.waitsForMachine[task] = 0;
    for (let at = 0; at < predecessors.length; at++) {
      const { task: earlier, lag } = predecessors[at];
      if (this.start[earlier] + lag < start) continue;
      start = this.start[earlier] + lag;
      this.waitsFor[task] = earlier;
    }
    for (let at = 0; at < uses.length; at++) {
      const { resource } = uses[at];
      if (this.network.capacities[resource] !== EXCLUSIVE || this.freeAt[resource] <= start) continue;
      start = this.freeAt[resource];
      this.waitsFor[task] = this.user[resource];
      this.waitsForMachine[task] = 1;
    }
    if (this.horizon === 0) return start;
    const fitting = this.firstRoom(task, start);
    if (fitting > start) this.waitsFor[task] = NO_TASK;
    return fitting;
  }

  /** Resources only fill up, so the stretch in which the last task of this shape found no room is skipped. */
  private firstRoom(task: number, earliest: number): number {
    const { blockedFrom, blockedTo } = this;
    const { uses } = this.network.tasks[task];
    const shape = this.shapeOf[task];
    let [from, start] = [earliest, earliest];
    for (let at = 0; at < uses.length; at++) {
      if (at === 0 && start >= blockedFrom[shape] && start <= blockedTo[shape]) {
        from = Math.min(from, blockedFrom[shape]);
        start = blockedTo[shape];
      }
      const { resource, duration, demand } = uses[at];
      const room = this.network.capacities[resource] - demand;
      let time = room < 0 ? start - 1 : start + duration - 1;
      while (time >= start && this.profiles[resource][time] <= room) time--;
      this.work += start + duration - time;
      if (time < start) continue;
      start = time + 1;
      at = -1;
    }
    blockedFrom[shape] = from;
    blockedTo[shape] = start;
    return start;
  }
}
