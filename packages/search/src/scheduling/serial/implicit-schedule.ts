import { type ImplicitConstraint, type ImplicitMove, type MoveContext, NO_NODE, remember } from '@oneway/core';
import { lagOf, readSchedule, type Schedule, type TaskNetwork, writeSchedule } from '../network/task-network.js';
import { inheritUrgency, listByTime } from './activity-list.js';
import { spanOf } from './bookings.js';
import { SerialScheduler } from './serial-scheduler.js';

/** The share of moves that reorder the chain of waits behind the last task to end. */
const CRITICAL_SHARE = 0.7;
/** Any other task overtakes one of this many before it. */
const OVERTAKING_REACH = 12;
/** The share of the moves of a task with several modes that also change its mode. */
const MODE_SHARE = 0.4;

/** The pairs of a task and one whose resource it waits for, along a chain of waits behind the last task to end. */
function criticalWaits(network: TaskNetwork, { starts, modes }: Schedule): [number, number][] {
  const chosen = network.tasks.map((task, at) => task.modes[modes[at]]);
  const ends = chosen.map((mode, task) => starts[task] + spanOf(mode));
  const endingAt = new Map<number, number[]>();
  ends.forEach((end, task) => remember(endingAt, end, () => []).push(task));
  const shares = (a: number, b: number): boolean =>
    chosen[a].uses.some((use) => chosen[b].uses.some(({ resource }) => resource === use.resource));
  const waits: [number, number][] = [];
  const follow = (task: number): number | undefined => {
    const tight = network.tasks[task].predecessors.find(
      (arc) => starts[arc.from] + lagOf(network, arc, modes) === starts[task],
    );
    const holder = tight ? undefined : endingAt.get(starts[task])?.find((other) => shares(task, other));
    if (holder !== undefined) waits.push([task, holder]);
    return tight?.from ?? holder;
  };
  let task: number | undefined = ends.reduce((last, end, at) => (end >= ends[last] ? at : last), 0);
  for (let left = ends.length; task !== undefined && left > 0; left--) task = follow(task);
  return waits;
}

/** Starts and modes, moved by letting one task overtake another and starting everything as early as it then can. */
export class ImplicitSchedule implements ImplicitConstraint {
  readonly variables: number[];
  readonly isNarrow = true;
  readonly strength = 1;
  isApproximate = true;

  constructor(private readonly network: TaskNetwork) {
    const nodes = network.tasks.flatMap(({ start, modes }) => [
      start,
      ...modes.flatMap(({ settings, followers }) => [...settings.keys(), ...followers]),
    ]);
    this.variables = [...new Set(nodes)].filter((node) => node !== NO_NODE);
  }

  /** If the first schedule ends in time, no move need leave the windows. Otherwise late tasks are clamped, and overlap. */
  establish(values: Float64Array): boolean {
    const { network } = this;
    const scheduler = new SerialScheduler(network);
    const schedule = readSchedule(network, values);
    const order = new Int32Array(network.tasks.length);
    listByTime(network, schedule.starts.slice(), order);
    scheduler.generate(order, schedule);
    this.isApproximate = scheduler.lateness > 0;
    writeSchedule(network, schedule, (node, value) => (values[node] = value));
    return true;
  }

  open({ state, random, meter }: MoveContext): ImplicitMove {
    const { network } = this;
    const { tasks } = network;
    const scheduler = new SerialScheduler(network, meter);
    const [order, changed] = [0, 1].map(() => new Int32Array(tasks.length));
    const places = new Float64Array(tasks.length);
    let current = readSchedule(network, state.values);
    let waits: [number, number][] = [];
    let version = -1;
    const anyPair = (): [number, number] => {
      const at = random.below(order.length);
      return [order[at], order[Math.max(0, at - 1 - random.below(OVERTAKING_REACH))]];
    };
    return (_position, move) => {
      if (version !== state.version) {
        version = state.version;
        current = readSchedule(network, state.values);
        listByTime(network, current.starts.slice(), order);
        order.forEach((task, at) => (places[task] = at));
        waits = criticalWaits(network, current);
      }
      const [task, overtaken] =
        waits.length > 0 && random.chance(CRITICAL_SHARE) ? waits[random.below(waits.length)] : anyPair();
      const trial = { starts: places.slice(), modes: current.modes.slice() };
      trial.starts[task] = places[overtaken] - 1;
      if (tasks[task].modes.length > 1 && random.chance(MODE_SHARE))
        trial.modes[task] = random.below(tasks[task].modes.length);
      listByTime(network, inheritUrgency(network, trial.starts), changed);
      scheduler.generate(changed, trial);
      if (scheduler.lateness > 0 && !this.isApproximate) return false;
      writeSchedule(network, trial, (node, value) => value !== state.values[node] && move.add(node, value));
      return move.size > 0;
    };
  }
}
