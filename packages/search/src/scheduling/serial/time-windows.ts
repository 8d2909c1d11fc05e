import type { TaskNetwork } from '../network/task-network.js';

/** What the precedences alone say of each task, whichever modes are chosen. */
export interface TimeWindows {
  /** It starts no earlier than this. */
  readonly heads: Float64Array;
  /** The makespan is at least its start plus this, which may be −Infinity. */
  readonly tails: Float64Array;
  /** It starts no later than this. */
  readonly deadlines: Float64Array;
}

export const leastOf = <Item>(items: readonly Item[], valueOf: (item: Item, at: number) => number): number =>
  items.reduce((least, item, at) => Math.min(least, valueOf(item, at)), Infinity);

/** The longest paths to and from each task, with each lag at its least. */
export function timeWindowsOf({ tasks }: TaskNetwork): TimeWindows {
  const [heads, tails, deadlines] = [0, 1, 2].map(() => new Float64Array(tasks.length));
  tasks.forEach(({ modes, predecessors }, task) => {
    heads[task] = leastOf(modes, ({ earliest }) => earliest);
    for (const { from, lags } of predecessors) heads[task] = Math.max(heads[task], heads[from] + leastOf(lags, Number));
  });
  for (let task = tasks.length - 1; task >= 0; task--) {
    const { modes, successors } = tasks[task];
    tails[task] = leastOf(modes, ({ tail }) => tail);
    deadlines[task] = -leastOf(modes, ({ latest }) => -latest);
    for (const { to, lags } of successors) {
      const lag = leastOf(lags, Number);
      tails[task] = Math.max(tails[task], lag + tails[to]);
      deadlines[task] = Math.min(deadlines[task], deadlines[to] - lag);
    }
  }
  return { heads, tails, deadlines };
}
