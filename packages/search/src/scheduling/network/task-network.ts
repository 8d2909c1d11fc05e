import { firstAtLeast, NO_NODE } from '@oneway/core';

/** What a task takes of a resource, from its start on. Neither the duration nor the demand is 0. */
export interface Use {
  /** The resource's position in the network. */
  readonly resource: number;
  /** The task's position among those of the resource, by which its setup times go. */
  readonly slot: number;
  /** For how long the task holds it. */
  readonly duration: number;
  /** How much of its capacity the task takes. */
  readonly demand: number;
}

/** One way to carry a task out, such as on one of its machines. A task that is left out has a mode with no uses. */
export interface Mode {
  /** The resources that the task holds. */
  readonly uses: readonly Use[];
  /** The task starts no sooner than this. */
  readonly earliest: number;
  /** It starts no later than this, which may be Infinity. */
  readonly latest: number;
  /** Where the objective is a makespan: it is at least the start plus this, which is −Infinity if the task does not count. */
  readonly tail: number;
  /** The values of the variables that choose this mode, by node. */
  readonly settings: ReadonlyMap<number, number>;
  /** The variables that equal the start in this mode, such as the start of the chosen option. */
  readonly followers: readonly number[];
  /** The starts and durations of absent options. They are among the settings, but other values would mean the same mode. */
  readonly idle?: readonly number[];
}

/** `to` starts at least a lag after `from` does. */
export interface Precedence {
  /** The position of the earlier task in the network. */
  readonly from: number;
  /** The position of the later task. */
  readonly to: number;
  /** By the mode of `from`, and within that by the mode of `to`. Each is at least 0, or −Infinity where the rule does not apply. */
  readonly lags: readonly number[];
}

/** Something that has a start time. One whose only mode has `earliest === latest` is fixed, as a day off or a pinned task is. */
export interface Task {
  /** The node of its start, or −1 if that is a constant. */
  readonly start: number;
  /** The task starts this long after the value of that node. 0 by default. */
  readonly offset?: number;
  /** The times at which it can start, if the node's domain has holes. Fixed tasks keep a valid schedule out of those. */
  readonly allowed?: Float64Array;
  /** There is at least one. */
  readonly modes: readonly Mode[];
  /** The precedences that lead to it. */
  readonly predecessors: readonly Precedence[];
  /** The precedences that lead from it. */
  readonly successors: readonly Precedence[];
}

/** A machine, which serves one task at a time, or a cumulative resource. */
export interface TaskResource {
  /** Whether it serves one task at a time. */
  readonly isMachine: boolean;
  /** 1 for a machine, of which each use demands 1. */
  readonly capacity: number;
  /** How many tasks may use it. */
  readonly slotCount: number;
  /** For a machine, at `from × slotCount + to`: the gap between the uses in two slots, where one comes right after the other. */
  readonly setup: Float64Array | undefined;
}

/** The objective, where it is `scale × max(floor, start + tail of each task) + offset`. `scale` is positive. */
export interface Makespan {
  /** The cost of one unit of time. */
  readonly scale: number;
  /** The constant in the objective. */
  readonly offset: number;
  /** The least that the makespan counts as, which may be −Infinity. */
  readonly floor: number;
}

/**
 * The schedule in a model, however that was written: with intervals, or with starts, durations and linear rows. A search decides
 * modes and orders on it, lets the starts follow, and writes both into an assignment. Times are whole numbers.
 */
export interface TaskNetwork {
  /** Each comes after its predecessors. */
  readonly tasks: readonly Task[];
  /** The machines and cumulative resources. */
  readonly resources: readonly TaskResource[];
  /** The hard rows that hold in every schedule which respects the windows, lags and resources. */
  readonly coveredRows: readonly number[];
  /** The other hard rows, which only a probe can check. */
  readonly sideRows: readonly number[];
  /** The objective, if it is a makespan. */
  readonly makespan: Makespan | undefined;
  /** Whether every feasible assignment is a schedule of the network, so that a bound for the network holds for the model. */
  readonly hasAllModes: boolean;
}

/** A start and the number of a mode for each task. */
export interface Schedule {
  /** By task: when it starts. */
  readonly starts: Float64Array;
  /** By task: the position of its mode among its own. */
  readonly modes: Int32Array;
}

/** In the place of a task's mode, until the task is placed: take the one in which it ends first. */
export const ANY_MODE = -1;

export const isFixed = ({ modes }: Task): boolean => modes.length === 1 && modes[0].earliest === modes[0].latest;

/** The lag of a precedence, given the number of each task's mode. */
export const lagOf = ({ tasks }: TaskNetwork, { from, to, lags }: Precedence, modes: ArrayLike<number>): number =>
  lags[modes[from] * tasks[to].modes.length + modes[to]];

/** Gives the variables of each task their values in a schedule. A start beyond its window is moved into it. */
export function writeSchedule(
  { tasks }: TaskNetwork,
  { starts, modes }: Schedule,
  assign: (node: number, value: number) => void,
): void {
  tasks.forEach((task, at) => {
    const { settings, followers, earliest, latest } = task.modes[modes[at]];
    const { allowed, offset = 0 } = task;
    const time = Math.max(earliest, Math.min(latest, starts[at]));
    const start = (allowed ? allowed[firstAtLeast(allowed, time)] : time) - offset;
    for (const [node, value] of settings) assign(node, value);
    for (const node of followers) assign(node, start);
    if (task.start !== NO_NODE) assign(task.start, start);
  });
}

/** The schedule that an assignment is nearest to. It need not be a valid one. */
export function readSchedule({ tasks }: TaskNetwork, values: Float64Array): Schedule {
  const modeOf = ({ modes }: Task): number => {
    const misses = modes.map(
      ({ settings, idle }) =>
        [...settings].filter(([node, value]) => values[node] !== value && !idle?.includes(node)).length,
    );
    return misses.indexOf(Math.min(...misses));
  };
  return {
    starts: Float64Array.from(tasks, ({ start, offset = 0, modes }) =>
      start === NO_NODE ? modes[0].earliest : values[start] + offset,
    ),
    modes: Int32Array.from(tasks, (task) => (task.modes.length > 1 ? modeOf(task) : 0)),
  };
}
