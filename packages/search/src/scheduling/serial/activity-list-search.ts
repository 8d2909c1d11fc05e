import { sizeOf } from '@oneway/models';
import { limitsOf, type PartOptions, type Procedure, type Run } from '../../framework/procedure.js';
import type { Search } from '../../framework/search.js';
import { scalarProcedure } from '../../reductions/fixed-collections.js';
import { taskNetworkOf } from '../network/find-network.js';
import { ANY_MODE, readSchedule, type Schedule, type TaskNetwork } from '../network/task-network.js';
import { listByPriority } from './activity-list.js';
import { keysBy } from './dispatching-rules.js';
import { assignmentOf } from './first-schedule.js';
import { ForwardBackward } from './forward-backward.js';
import { emptySchedule, SerialScheduler } from './serial-scheduler.js';

/** Each population is twice as large as the last, up to a limit: small ones improve sooner, and large ones for longer. */
const FIRST_POPULATION = 40;
const LARGEST_POPULATION = 640;
/** A population is given up after this many children per member without a better best. */
const PATIENCE = 60;
/** How many tasks of a child are moved in its list, and how many choose their modes anew. */
const MUTATIONS = 2;
/** A new best is handed to the search at most once per this many passes' worth of work. */
const PASSES_PER_REPORT = 20;

interface Individual extends Schedule {
  readonly order: Int32Array;
  readonly lateness: number;
  readonly makespan: number;
  /** Equal for equal schedules, and seldom for others. */
  readonly hash: number;
}

const compare = (a: Individual, b: Individual): number => a.lateness - b.lateness || a.makespan - b.makespan;

class Evolution {
  private readonly scheduler: SerialScheduler;
  private readonly improver: ForwardBackward;
  private readonly isTaken: Uint8Array;
  private best: Individual | undefined = undefined;
  private unreported: Individual | undefined = undefined;
  private reportedAt = -Infinity;

  constructor(
    private readonly search: Search,
    private readonly network: TaskNetwork,
  ) {
    this.scheduler = new SerialScheduler(network, search.clock);
    this.improver = new ForwardBackward(this.scheduler, search.clock);
    this.isTaken = new Uint8Array(network.tasks.length);
  }

  *run(): Run {
    const { search, network } = this;
    const { starts, modes } = readSchedule(network, search.current);
    try {
      let seeds = [this.evaluate(listByPriority(network, starts), modes)];
      for (let size = FIRST_POPULATION; ; size = Math.min(LARGEST_POPULATION, 2 * size), seeds = [])
        yield* this.evolve(seeds, size);
    } finally {
      this.report();
    }
  }

  private *evolve(population: Individual[], size: number): Run {
    const { search, network } = this;
    const { random } = search;
    const keys = keysBy(network, 'mostWorkRemaining');
    while (population.length < size) {
      const noise = random.float();
      const shaken = keys.map((key) => key * (1 + noise * random.float()));
      population.push(this.evaluate(listByPriority(network, shaken), emptySchedule(network).modes));
      if (search.shouldYield()) yield;
    }
    let leader = population.reduce((best, other) => (compare(other, best) < 0 ? other : best));
    for (let stall = 0; stall < PATIENCE * size; stall++) {
      const [first, second] = [random.below(size), random.below(size)];
      const child = this.breed(population[first], population[second]);
      // A child competes with its worse parent alone, which keeps the population varied.
      const rival = compare(population[first], population[second]) > 0 ? first : second;
      if (compare(child, population[rival]) <= 0 && !population.some(({ hash }) => hash === child.hash))
        population[rival] = child;
      if (compare(child, leader) < 0) [leader, stall] = [child, 0];
      if (search.shouldYield()) yield;
    }
  }

  /** Two-point crossover (Hartmann, 1998): a stretch of the list comes in the father's order, with his modes. */
  private breed(mother: Individual, father: Individual): Individual {
    const { isTaken } = this;
    const { random } = this.search;
    const count = isTaken.length;
    const [order, modes] = [new Int32Array(count), new Int32Array(count)];
    const [one, other] = [random.below(count + 1), random.below(count + 1)];
    let filled = 0;
    const take = (parent: Individual, until: number): void => {
      for (let at = 0; filled < until; at++) {
        const task = parent.order[at];
        if (isTaken[task] === 1) continue;
        isTaken[task] = 1;
        modes[task] = parent.modes[task];
        order[filled++] = task;
      }
    };
    isTaken.fill(0);
    take(mother, Math.min(one, other));
    take(father, Math.max(one, other));
    take(mother, count);
    for (let left = MUTATIONS; left > 0; left--) this.mutate(order, modes);
    return this.evaluate(order, modes);
  }

  /** Moves a random task to a random place between its predecessors and successors, and lets it change its mode. */
  private mutate(order: Int32Array, modes: Int32Array): void {
    const { random } = this.search;
    const at = random.below(order.length);
    const task = order[at];
    const { predecessors, successors, modes: choices } = this.network.tasks[task];
    const first = predecessors.reduce((place, { from }) => Math.max(place, order.indexOf(from) + 1), 0);
    const end = successors.reduce((place, { to }) => Math.min(place, order.indexOf(to)), order.length);
    const target = first + random.below(end - first);
    if (target < at) order.copyWithin(target + 1, target, at);
    else order.copyWithin(at, at + 1, target + 1);
    order[target] = task;
    if (choices.length > 1) modes[task] = random.chance(0.5) ? ANY_MODE : random.below(choices.length);
  }

  private evaluate(order: Int32Array, modes: Int32Array): Individual {
    const { scheduler, search } = this;
    const schedule = { starts: new Float64Array(order.length), modes };
    scheduler.generate(order, schedule);
    this.improver.justify(order, schedule);
    const { starts } = schedule;
    let hash = 0;
    for (let task = 0; task < starts.length; task++) hash = (Math.imul(hash, 31) + starts[task] + modes[task]) | 0;
    const individual = { starts, modes, order, hash, lateness: scheduler.lateness, makespan: scheduler.makespan };
    if (!this.best || compare(individual, this.best) < 0) this.best = this.unreported = individual;
    search.pass();
    if (this.unreported && search.clock.work - this.reportedAt > PASSES_PER_REPORT * sizeOf(search.problem))
      this.report();
    return individual;
  }

  private report(): void {
    const { search, unreported } = this;
    if (unreported) search.load(assignmentOf(search, this.network, unreported));
    this.unreported = undefined;
    this.reportedAt = search.clock.work;
  }
}

/**
 * A genetic search over activity lists and modes for the least makespan, in which each child is a step and gets
 * forward-backward improvement. It suits cumulative resources, and ends at once on a model without a makespan.
 */
export function activityListSearch(options: PartOptions = {}): Procedure {
  return scalarProcedure(
    'activityListSearch',
    function* (search) {
      const network = taskNetworkOf(search);
      if (network?.makespan && network.tasks.length > 0) yield* new Evolution(search, network).run();
    },
    limitsOf('activityListSearch', options, {}),
  );
}
