import { InputError } from '@oneway/core';
import { show } from '@oneway/models';
import type { TaskNetwork } from '../network/task-network.js';
import { lengthOf } from './serial-scheduler.js';
import { leastOf, timeWindowsOf } from './time-windows.js';

/** What a dispatching rule knows of a task. */
export interface DispatchedTask {
  /** The `index` of the variable that is its start, or −1 if that is a constant. */
  readonly index: number;
  /** How long it lasts in its shortest mode that uses a resource. */
  readonly duration: number;
  /** The length of the longest chain of tasks that begins with it. */
  readonly workRemaining: number;
  /** The earliest start that its window and its predecessors allow. */
  readonly earliestStart: number;
  /** The latest start that its window and its successors allow. */
  readonly latestStart: number;
}

export const namedRules = {
  mostWorkRemaining: (task: DispatchedTask): number => -task.workRemaining,
  shortest: (task: DispatchedTask): number => task.duration,
  earliestDeadline: (task: DispatchedTask): number => task.latestStart + task.duration,
};

/** Which task to place next, of those whose predecessors are placed. With a function, the task of the lowest value. */
export type DispatchingRule = keyof typeof namedRules | ((task: DispatchedTask) => number);

/** Each task's key under a rule. */
export function keysBy(network: TaskNetwork, rule: DispatchingRule): Float64Array {
  const { tasks } = network;
  const keyOf = typeof rule === 'function' ? rule : namedRules[rule];
  const { heads, deadlines } = timeWindowsOf(network);
  const [remaining, keys] = [0, 1].map(() => new Float64Array(tasks.length));
  for (let at = tasks.length - 1; at >= 0; at--) {
    const task = tasks[at];
    const isIdle = task.modes.every(({ uses }) => uses.length === 0);
    const duration = leastOf(task.modes, ({ uses }, mode) =>
      isIdle || uses.length > 0 ? lengthOf(task, mode) : Infinity,
    );
    remaining[at] = duration;
    for (const { to, lags } of task.successors) {
      const lag = leastOf(lags, (each) => (each < 0 ? Infinity : each));
      if (lag < Infinity) remaining[at] = Math.max(remaining[at], lag + remaining[to]);
    }
    const key = keyOf({
      index: task.start,
      duration,
      workRemaining: remaining[at],
      earliestStart: heads[at],
      latestStart: deadlines[at],
    });
    if (typeof key !== 'number' || Number.isNaN(key))
      throw new InputError(`dispatch: the rule returned ${show(key)}, but must return a number for every task`);
    keys[at] = key;
  }
  return keys;
}
