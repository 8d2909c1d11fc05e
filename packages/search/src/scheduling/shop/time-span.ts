import type { Mode, Task, TaskNetwork } from '../network/task-network.js';

/** A precedence graph counts time in 32 bits, and needs room for sums and differences of its times. */
const LONGEST_SPAN = 2 ** 27;

/** No task starts before `origin`, and no path of precedences and machine orders is longer than `horizon` from there. */
export interface TimeSpan {
  readonly origin: number;
  readonly horizon: number;
}

const greatest = (values: Iterable<number>): number => {
  let most = 0;
  for (const value of values) if (value > most) most = value;
  return most;
};

const usesMachineTwice = ({ uses }: Mode): boolean =>
  uses.length > 1 && new Set(uses.map(({ resource }) => resource)).size < uses.length;

/** The times of a shop, which is a network whose resources are all machines. Nothing for any other, or if they are too long. */
export function timeSpanOf({ tasks, resources }: TaskNetwork): TimeSpan | undefined {
  if (tasks.length === 0 || !resources.every(({ isMachine }) => isMachine)) return undefined;
  const longestSetups = resources.map(({ setup }) => greatest(setup ?? []));
  const longestArc = ({ modes, successors }: Task): number =>
    greatest([
      ...modes.flatMap(({ uses }) => uses.map(({ resource, duration }) => duration + longestSetups[resource])),
      ...successors.map(({ lags }) => greatest(lags)),
    ]);
  let [origin, lastRelease, longestTail, total] = [Infinity, -Infinity, 0, 0];
  for (const task of tasks) {
    total += longestArc(task);
    for (const mode of task.modes) {
      if (usesMachineTwice(mode)) return undefined;
      origin = Math.min(origin, mode.earliest);
      lastRelease = Math.max(lastRelease, mode.earliest);
      if (mode.tail > -Infinity) longestTail = Math.max(longestTail, Math.ceil(Math.abs(mode.tail)));
    }
  }
  const horizon = lastRelease - origin + total + longestTail;
  return horizon <= LONGEST_SPAN ? { origin, horizon } : undefined;
}
