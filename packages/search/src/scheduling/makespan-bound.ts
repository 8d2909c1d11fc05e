import { remember } from '@oneway/core';
import { MaxHeap } from '../framework/max-heap.js';
import type { TaskNetwork } from './network/task-network.js';
import { leastOf, timeWindowsOf } from './serial/time-windows.js';

/** A bound that took divisions is lowered by this share, which is more than their rounding errors. */
const ROUNDING = 1e-9;

/** Work that begins at `head` at the earliest, and is done at least `tail` before the makespan. */
interface Job {
  readonly head: number;
  readonly work: number;
  readonly tail: number;
}

/** The makespan of Jackson's (1955) preemptive schedule, in which the released job with the longest tail always runs. */
function preemptiveBound(given: readonly Job[]): number {
  const jobs = given.toSorted((a, b) => a.head - b.head);
  const released = new MaxHeap(new Float64Array(jobs.map(({ tail }) => tail)));
  const left = jobs.map(({ work }) => work);
  let bound = -Infinity;
  jobs.forEach(({ head }, at) => {
    released.insert(at);
    const until = jobs[at + 1]?.head ?? Infinity;
    for (let time = head, job; time < until && (job = released.pop()) >= 0;) {
      const end = time + left[job];
      if (end <= until) bound = Math.max(bound, end + jobs[job].tail);
      else released.insert(job);
      left[job] = end - until;
      time = end;
    }
  });
  return bound;
}

/** For each machine, one that stands for all those that tasks have as alternatives to it. */
function machineGroups({ tasks, resources }: TaskNetwork): number[] {
  const leader = resources.map((_, resource) => resource);
  const find = (resource: number): number => {
    while (leader[resource] !== resource) resource = leader[resource] = leader[leader[resource]];
    return resource;
  };
  for (const { modes } of tasks) {
    const machines = modes.flatMap(({ uses }) => uses.find((use) => resources[use.resource].isMachine)?.resource ?? []);
    for (const machine of machines) leader[find(machine)] = find(machines[0]);
  }
  return resources.map((_, resource) => find(resource));
}

/**
 * No feasible assignment has an objective below this. It is the greatest of the critical path and the load of each
 * resource and each group of alternative machines; −Infinity unless the objective is a makespan and all modes are known.
 */
export function makespanBound(network: TaskNetwork): number {
  const { tasks, resources, makespan, hasAllModes } = network;
  if (!makespan || !hasAllModes) return -Infinity;
  const { heads, tails } = timeWindowsOf(network);
  let bound = heads.reduce((most, head, task) => Math.max(most, head + tails[task]), makespan.floor);
  const groupings = [resources.map((_, resource) => resource), machineGroups(network)];
  for (const groupOf of groupings.slice(0, tasks.some(({ modes }) => modes.length > 1) ? 2 : 1)) {
    const capacities = resources.map(() => 0);
    resources.forEach(({ capacity }, resource) => (capacities[groupOf[resource]] += capacity));
    const jobs = new Map<number, Job[]>();
    tasks.forEach(({ modes }, task) => {
      for (const group of new Set(modes[0].uses.map(({ resource }) => groupOf[resource]))) {
        const own = modes.map(({ uses }) => uses.find(({ resource }) => groupOf[resource] === group));
        // Whichever mode is chosen, the task takes this much for this long.
        const duration = leastOf(own, (use) => use?.duration ?? 0);
        const work = (duration * leastOf(own, (use) => use?.demand ?? 0)) / capacities[group];
        if (work > 0 && work < Infinity && tails[task] > -Infinity)
          remember(jobs, group, () => []).push({ head: heads[task], work, tail: tails[task] - duration });
      }
    });
    for (const own of jobs.values()) {
      const load = preemptiveBound(own);
      const isExact = own.every(({ work }) => Number.isInteger(work));
      bound = Math.max(bound, isExact ? load : load - ROUNDING * (1 + Math.abs(load)));
    }
  }
  return makespan.scale * bound + makespan.offset;
}
