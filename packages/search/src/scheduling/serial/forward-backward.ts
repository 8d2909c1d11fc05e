import type { Meter } from '@oneway/core';
import type { Precedence, Schedule, TaskNetwork } from '../network/task-network.js';
import { listByTime } from './activity-list.js';
import { spanOf } from './bookings.js';
import { emptySchedule, SerialScheduler } from './serial-scheduler.js';

/** The network with time and the tasks' numbers reversed, so that a task starts at minus its end. */
function mirrored(network: TaskNetwork, spans: readonly number[][]): TaskNetwork {
  const { tasks, resources } = network;
  const last = tasks.length - 1;
  const turned = ({ from, to, lags }: Precedence): Precedence => ({
    from: last - to,
    to: last - from,
    lags: spans[to].flatMap((later, b) =>
      spans[from].map((earlier, a) => lags[a * spans[to].length + b] + later - earlier),
    ),
  });
  return {
    ...network,
    tasks: tasks
      .map((task, at) => ({
        ...task,
        modes: task.modes.map((mode, number) => ({
          ...mode,
          earliest: -mode.latest - spans[at][number],
          latest: -mode.earliest - spans[at][number],
        })),
        predecessors: task.successors.map(turned),
        successors: task.predecessors.map(turned),
      }))
      .reverse(),
    resources: resources.map(({ setup, slotCount, ...rest }) => ({
      ...rest,
      slotCount,
      setup: setup?.map((_, at) => setup[(at % slotCount) * slotCount + Math.floor(at / slotCount)]),
    })),
  };
}

/** Forward-backward improvement (Valls et al., 2005): shifts all tasks right, the last to end first, and then left again. */
export class ForwardBackward {
  private readonly backward: SerialScheduler;
  private readonly spans: number[][];
  private readonly mirror: Schedule;
  private readonly keys: Float64Array;
  private readonly releases: Float64Array;

  /** Give it the search's clock as `meter`, so that its work is counted. */
  constructor(
    private readonly forward: SerialScheduler,
    meter?: Meter,
  ) {
    const { network } = forward;
    this.spans = network.tasks.map(({ modes }) => modes.map(spanOf));
    this.backward = new SerialScheduler(mirrored(network, this.spans), meter);
    this.mirror = emptySchedule(network);
    this.keys = new Float64Array(network.tasks.length);
    this.releases = new Float64Array(network.tasks.length);
  }

  /** Rewrites the schedule that the forward scheduler has just made, and its list. That scheduler then has the new makespan. */
  justify(order: Int32Array, schedule: Schedule): void {
    const { forward, backward, spans, mirror, keys, releases } = this;
    const { starts, modes } = schedule;
    const { tasks } = forward.network;
    const last = tasks.length - 1;
    for (let task = 0; task <= last; task++) {
      const span = spans[task][modes[task]];
      const { tail } = tasks[task].modes[modes[task]];
      const latest = Math.floor(forward.makespan - (tail > -Infinity ? tail : 0));
      keys[last - task] = -starts[task] - span;
      releases[last - task] = -Math.max(starts[task], latest) - span;
      mirror.modes[last - task] = modes[task];
    }
    listByTime(backward.network, keys, order);
    backward.generate(order, mirror, releases);
    for (let task = 0; task <= last; task++) keys[task] = -mirror.starts[last - task] - spans[task][modes[task]];
    listByTime(forward.network, keys, order);
    forward.generate(order, schedule);
    keys.set(starts);
    listByTime(forward.network, keys, order);
  }
}
