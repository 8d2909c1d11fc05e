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

/** Keys that span up to this many values per task are sorted by counting. */
const COUNTED_RANGE = 16;

/** Lists the tasks by whole-numbered keys, each raised to those of its predecessors. It overwrites the keys. */
export function listByTime({ tasks }: TaskNetwork, keys: Float64Array, order: Int32Array): void {
  let least = Infinity;
  let most = -Infinity;
  for (let task = 0; task < keys.length; task++) {
    const { predecessors } = tasks[task];
    let key = keys[task];
    for (let at = 0; at < predecessors.length; at++) key = Math.max(key, keys[predecessors[at].from]);
    keys[task] = key;
    least = Math.min(least, key);
    most = Math.max(most, key);
    order[task] = task;
  }
  if (!(most - least <= COUNTED_RANGE * keys.length)) return void order.sort((a, b) => keys[a] - keys[b] || a - b);
  const places = new Array<number>((most - least + 2) | 0).fill(0);
  for (let task = 0; task < keys.length; task++) places[(keys[task] - least + 1) | 0]++;
  for (let at = 1; at < places.length; at++) places[at] += places[at - 1];
  for (let task = 0; task < keys.length; task++) order[places[(keys[task] - least) | 0]++] = task;
}
