import { NO_NODE } from '@oneway/core';
import type { Run } from '../../framework/procedure.js';
import type { Search } from '../../framework/search.js';
import { taskNetworkOf } from '../network/find-network.js';
import { type Mode, type Schedule, type Task, type TaskNetwork, writeSchedule } from '../network/task-network.js';
import { beforeHeavyWork } from '../../framework/heavy.js';
import { inheritUrgency, listByPriority } from './activity-list.js';
import { type DispatchingRule, keysBy } from './dispatching-rules.js';
import { emptySchedule, SerialScheduler } from './serial-scheduler.js';

/** Where tasks miss their windows, they are moved up the list this many times at most (Joslin and Clements, 1999). */
const MOST_REPAIRS = 12;
/** Finding the network takes this many times as long as compiling. */
const FINDING_HEAVINESS = 10;

interface Attempt {
  readonly schedule: Schedule;
  readonly lateness: number;
}

/** The current assignment with a schedule written into it. */
export function assignmentOf(search: Search, network: TaskNetwork, schedule: Schedule): Float64Array {
  const values = search.current.slice();
  writeSchedule(network, schedule, (node, value) => (values[node] = value));
  return values;
}

/** How to make a first schedule. */
interface FirstScheduleOptions {
  readonly rule?: DispatchingRule;
  /** The share by which priorities are shaken. */
  readonly noise?: number;
  /** Whether the variables that `start` names keep their values even where that is infeasible. */
  readonly keepsStart?: boolean;
}

/** Loads a schedule made by a rule. Without one, it tries most work remaining, and then earliest deadline if some task is late. */
export function* loadFirstSchedule(search: Search, { rule, noise = 0, keepsStart }: FirstScheduleOptions = {}): Run {
  const { hint, random } = search;
  yield* beforeHeavyWork(search, search.problem, FINDING_HEAVINESS);
  const network = taskNetworkOf(search);
  if (!network) return;
  const isGiven = ({ start }: Task): boolean => start === NO_NODE || !Number.isNaN(hint?.[start] ?? NaN);
  if (hint && search.best.feasible && network.tasks.every(isGiven)) return search.load(search.best.values);
  yield* beforeHeavyWork(search);
  const keys = keysBy(network, rule ?? 'mostWorkRemaining');
  if (noise > 0) keys.forEach((key, task) => (keys[task] = key * (1 + noise * random.float())));
  let first = yield* hint ? following(search, network, hint, keys) : attempt(search, network, keys, 0);
  if (first.lateness > 0 && !rule) {
    const urgent = yield* attempt(search, network, keysBy(network, 'earliestDeadline'), MOST_REPAIRS);
    if (urgent.lateness < first.lateness) first = urgent;
  }
  const values = assignmentOf(search, network, first.schedule);
  if (keepsStart) hint?.forEach((given, node) => Number.isNaN(given) || (values[node] = search.current[node]));
  search.load(values);
}

/** The least late of a schedule by keys and its repairs. */
function* attempt(search: Search, network: TaskNetwork, keys: Float64Array, repairs: number): Run<Attempt> {
  const scheduler = new SerialScheduler(network, search.clock);
  let order = listByPriority(network, keys);
  let best: Attempt | undefined;
  for (let round = 0; ; round++) {
    const schedule = emptySchedule(network);
    scheduler.generate(order, schedule);
    if (!best || scheduler.lateness < best.lateness) best = { schedule, lateness: scheduler.lateness };
    if (best.lateness === 0 || round === repairs) return best;
    const places = new Float64Array(order.length);
    order.forEach((task, at) => {
      const isLate = schedule.starts[task] > network.tasks[task].modes[schedule.modes[task]].latest;
      places[task] = isLate ? at * search.random.float() - 1 : at;
    });
    order = listByPriority(network, inheritUrgency(network, places));
    yield;
  }
}

/** A schedule that keeps the given starts and modes if it can, and else their order. */
function* following(search: Search, network: TaskNetwork, hint: Float64Array, keys: Float64Array): Run<Attempt> {
  const { tasks } = network;
  const agrees = ({ settings, followers }: Mode, { modes }: Task): boolean =>
    [...settings].every(
      ([node, value]) =>
        Number.isNaN(hint[node]) ||
        hint[node] === value ||
        // An option that is not chosen may start anywhere.
        (!followers.includes(node) && modes.some((other) => other.followers.includes(node))),
    );
  const given = tasks.map(({ start, offset = 0 }) => (hint[start] ?? NaN) + offset);
  function* within(isPinned: boolean, order: Float64Array): Run<Attempt> {
    const choices = tasks.map((task) => {
      const agreeing = task.modes.map((mode) => agrees(mode, task));
      return agreeing.includes(true) ? agreeing : agreeing.fill(true);
    });
    const found = yield* attempt(search, narrowed(network, choices, isPinned ? given : []), order, 0);
    const { modes } = found.schedule;
    modes.forEach((mode, task) => (modes[task] = [...choices[task].keys()].filter((at) => choices[task][at])[mode]));
    return found;
  }
  const byStart = inheritUrgency(
    network,
    new Float64Array(given.map((start) => (Number.isNaN(start) ? Infinity : start))),
  );
  const last = byStart.reduce((latest, start) => (start < Infinity ? Math.max(latest, start) : latest), 0);
  listByPriority(network, keys).forEach((task, at) => byStart[task] === Infinity && (byStart[task] = last + 1 + at));
  const kept = yield* within(true, byStart);
  return kept.lateness === 0 ? kept : yield* within(false, byStart);
}

/** The network with only the modes that `choices` allows, and with each task that has an entry in `starts` held there. */
function narrowed(network: TaskNetwork, choices: readonly boolean[][], starts: readonly number[]): TaskNetwork {
  const kept = ({ from, to, lags }: Task['successors'][number]): Task['successors'][number] => ({
    from,
    to,
    lags: lags.filter(
      (_, at) => choices[from][Math.floor(at / choices[to].length)] && choices[to][at % choices[to].length],
    ),
  });
  const held = (mode: Mode, start = NaN): Mode =>
    Number.isNaN(start)
      ? mode
      : { ...mode, earliest: Math.max(mode.earliest, start), latest: Math.min(mode.latest, start) };
  const tasks = network.tasks.map(({ modes, predecessors, successors, ...rest }, task) => ({
    ...rest,
    modes: modes.filter((_, mode) => choices[task][mode]).map((mode) => held(mode, starts[task])),
    predecessors: predecessors.map(kept),
    successors: successors.map(kept),
  }));
  return { ...network, tasks };
}
