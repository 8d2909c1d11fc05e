import { NO_NODE } from '@oneway/core';
import type { Mode, Task, TaskResource } from './task-network.js';

/**
 * Keeps each start out of the holes of its domain, by a machine of its own: the task uses that for one unit of time, and
 * a fixed task fills each hole. Adds the machines to `resources`.
 */
export function withHolesFilled(tasks: readonly Task[], resources: TaskResource[]): Task[] {
  const fillers: Task[] = [];
  const kept = tasks.map((task) => {
    const { allowed } = task;
    if (!allowed) return task;
    const resource = resources.length;
    let slotCount = 1;
    for (let at = 1; at < allowed.length; at++) {
      const from = allowed[at - 1] + 1;
      if (from === allowed[at]) continue;
      const uses = [{ resource, slot: slotCount++, duration: allowed[at] - from, demand: 1 }];
      const mode: Mode = { uses, earliest: from, latest: from, tail: -Infinity, settings: new Map(), followers: [] };
      fillers.push({ start: NO_NODE, modes: [mode], predecessors: [], successors: [] });
    }
    resources.push({ isMachine: true, capacity: 1, slotCount, setup: undefined });
    const use = { resource, slot: 0, duration: 1, demand: 1 };
    return { ...task, modes: task.modes.map((mode) => ({ ...mode, uses: [...mode.uses, use] })) };
  });
  return [...kept, ...fillers];
}
