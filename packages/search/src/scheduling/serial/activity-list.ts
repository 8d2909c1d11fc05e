import { MaxHeap } from '../../framework/max-heap.js';
import type { TaskNetwork } from '../network/task-network.js';

/** An activity list in which, of the tasks whose predecessors are listed, the one with the lowest key comes next. */
export function listByPriority({ tasks }: TaskNetwork, keys: ArrayLike<number>): Int32Array {
  const eligible = new MaxHeap(new Float64Array(keys).map((key) => -key));
  const waiting = new Int32Array(tasks.map(({ predecessors }) => predecessors.length));
  waiting.forEach((count, task) => count === 0 && eligible.insert(task));
  return waiting.slice().map(() => {
    const task = eligible.pop();
    for (const { to } of tasks[task].successors) if (--waiting[to] === 0) eligible.insert(to);
    return task;
  });
}

/** Lowers the key of each task to those of its successors, so that an urgent task takes along what it waits for. */
export function inheritUrgency({ tasks }: TaskNetwork, keys: Float64Array): Float64Array {
  for (let task = tasks.length - 1; task >= 0; task--)
    for (const { to } of tasks[task].successors) keys[task] = Math.min(keys[task], keys[to]);
  return keys;
}
