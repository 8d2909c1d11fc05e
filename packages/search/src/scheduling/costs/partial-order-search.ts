import { type IndexSet, NO_NODE, type Random } from '@oneway/core';
import { RowsBuilder } from '@oneway/invariants';
import { type Problem, sameNodes, sizeOf } from '@oneway/models';
import { limitsOf, type PartOptions, type Procedure, type Run } from '../../framework/procedure.js';
import type { Search } from '../../framework/search.js';
import { Subsearch } from '../../framework/subsearch.js';
import { type Rebuilder, type Region, rounds } from '../../lns/relax-and-rebuild.js';
import { adaptiveSize } from '../../lns/sizes.js';
import { scalarProcedure } from '../../reductions/fixed-collections.js';
import { exhaustFeasible } from '../../tree/branch-and-bound.js';
import { taskNetworkOf } from '../network/find-network.js';
import { readSchedule, type Schedule, type TaskNetwork } from '../network/task-network.js';
import type { Booking } from './bookings.js';
import { chain } from './partial-order.js';

/** A rebuild may take this much work, and this many passes over the problem. More finishes larger regions, in fewer rounds. */
const REBUILD_WORK = 2_000_000;
const REBUILD_PASSES = 100;

/** A region of `size` neighbors in the list of tasks that `list` returns. */
function taskRegion(
  name: string,
  list: (network: TaskNetwork, schedule: Schedule, random: Random) => number[],
): Region {
  return {
    name,
    largestSize: (search) => taskNetworkOf(search)?.tasks.length ?? 1,
    choose(search, size, free, base): boolean {
      const network = taskNetworkOf(search);
      if (!network || !search.best.feasible) return false;
      const listed = list(network, readSchedule(network, base), search.random);
      const first = search.random.below(Math.max(1, listed.length - size + 1));
      for (const task of listed.slice(first, first + size)) {
        const { start, modes } = network.tasks[task];
        if (start !== NO_NODE) free.add(start);
        for (const { settings } of modes) for (const node of settings.keys()) free.add(node);
      }
      return true;
    },
  };
}

const byStart = ({ starts }: Schedule): number[] => [...starts.keys()].sort((a, b) => starts[a] - starts[b]);

/** Tasks that start one after another. Its size counts tasks. */
export function timeWindow(): Region {
  return taskRegion('timeWindow', (_network, schedule) => byStart(schedule));
}

/** Tasks that can use one resource, and start one after another. Its size counts tasks. */
export function resourceTasks(): Region {
  return taskRegion('resourceTasks', ({ tasks, resources }, schedule, random) => {
    const chosen = random.below(resources.length);
    return byStart(schedule).filter((task) =>
      tasks[task].modes.some(({ uses }) => uses.some(({ resource }) => resource === chosen)),
    );
  });
}

/** Tasks drawn at random. Its size counts tasks. */
export function randomTasks(): Region {
  return taskRegion('randomTasks', ({ tasks }, _schedule, random) => random.shuffle([...tasks.keys()]));
}

/** The problem in which the tasks that are not free keep their modes, and their order on each resource. */
function underPartialOrder(problem: Problem, network: TaskNetwork, base: Float64Array, free: IndexSet): Problem {
  const schedule = readSchedule(network, base);
  const rows = new RowsBuilder();
  for (let row = 0; row < problem.rows.count; row++) rows.copyRow(problem.rows, row);
  const require = (terms: readonly (readonly [node: number, scale: number])[], lower: number, upper: number): void => {
    for (const [node, scale] of terms) rows.addTerm(node, scale);
    rows.finish(lower, upper, 0, problem.levelCount - 1, 1);
  };
  const bookings = network.resources.map((): Booking[] => []);
  for (const task of byStart(schedule)) {
    const { start: node, modes } = network.tasks[task];
    // A task whose start is fixed is free by its mode alone.
    const hasFreeMode = modes.some(({ settings }) => [...settings.keys()].some((own) => free.has(own)));
    if (node === NO_NODE || free.has(node) || hasFreeMode) continue;
    const [start, { settings, uses }] = [schedule.starts[task], modes[schedule.modes[task]]];
    for (const setting of settings.keys()) require([[setting, 1]], base[setting], base[setting]);
    for (const use of uses) bookings[use.resource].push({ task, use, start, end: start + use.duration });
  }
  const precede = (from: number, to: number, lag: number): void => {
    // A setup is owed only between neighbors, and a free task may be between these two.
    const offsets = (network.tasks[from].offset ?? 0) - (network.tasks[to].offset ?? 0);
    const least = Math.min(lag, schedule.starts[to] - schedule.starts[from]) + offsets;
    if (from !== to)
      require([
        [network.tasks[to].start, 1],
        [network.tasks[from].start, -1],
      ], least, Infinity);
  };
  network.resources.forEach((resource, at) => chain(resource, bookings[at], precede));
  return { ...problem, rows: rows.build() };
}

/**
 * Rebuilds a feasible schedule by a tree search (Laborie and Godard, 2007). The tasks that are not free keep their modes and their
 * order on each resource, but not their starts. Variables that belong to no task may change too.
 */
export function partialOrderRebuild(): Rebuilder {
  return {
    *rebuild(search: Search, free, round): Run<boolean> {
      const network = taskNetworkOf(search);
      if (!network) return false;
      const base = round?.base ?? search.current;
      const problem = underPartialOrder(search.problem, network, base, free);
      const { child } = new Subsearch(search, sameNodes(problem), 'heuristic', base);
      search.clock.work += 10 * sizeOf(problem);
      try {
        const isComplete = yield* exhaustFeasible(child, REBUILD_WORK + REBUILD_PASSES * sizeOf(problem));
        return isComplete && child.best.feasible;
      } finally {
        if (child.best.feasible && child.best.improvements > 0) search.load(child.best.values);
      }
    },
  };
}

/** Large neighborhood search for schedules: it frees a time window, a resource or random tasks of the best one, and rebuilds it. */
export function partialOrderSearch(options?: PartOptions): Procedure {
  const name = 'partialOrderSearch';
  const run = rounds(name, {
    regions: [timeWindow(), resourceTasks(), randomTasks()],
    rebuild: partialOrderRebuild(),
    size: adaptiveSize({ first: 4 }),
    from: 'best',
  });
  return scalarProcedure(name, run, limitsOf(name, options, {}));
}
