import { limitsOf, type PartOptions, type Procedure, type Run } from '../../framework/procedure.js';
import type { Search } from '../../framework/search.js';
import { scalarProcedure } from '../../reductions/fixed-collections.js';
import { taskNetworkOf } from '../network/find-network.js';
import { readSchedule, type Schedule, type TaskNetwork, writeSchedule } from '../network/task-network.js';
import { EliteSchedules, rate, type Rated } from './elite-schedules.js';
import { PrecedenceGraph } from './precedence-graph.js';
import { TabuWalk } from './tabu-walk.js';
import { timeSpanOf } from './time-span.js';

/** A walk ends after this many steps per task without a shorter schedule. Longer walks go deeper, and fewer are relinked. */
const PATIENCE = 15;
/** Handing a schedule to the search takes a pass over the model, so it waits for this much work per node. */
const WORK_PER_REPORT = 2000;

/** Tabu search with path relinking (Peng, Lü and Cheng, 2015). The graph's target is always one below the best makespan. */
class ShopSearch {
  private readonly graph: PrecedenceGraph;
  private readonly walk: TabuWalk;
  private readonly elite: EliteSchedules;
  private unreported: Schedule | undefined = undefined;
  private reportAt = 0;
  private knownImprovements = -1;

  constructor(
    private readonly search: Search,
    private readonly network: TaskNetwork,
  ) {
    this.graph = new PrecedenceGraph(network, readSchedule(network, search.current));
    this.walk = new TabuWalk(this.graph, search.random, search.clock);
    this.elite = new EliteSchedules(this.graph, search.random);
  }

  *run(): Run {
    const { graph, elite } = this;
    try {
      this.adoptBest();
      for (;;) {
        elite.add(yield* this.improve());
        graph.load(elite.nextStart());
        this.adoptBest();
      }
    } finally {
      this.report();
    }
  }

  /** Walks until that stops paying, and returns the best schedule on the way. */
  private *improve(): Run<Rated> {
    const { search, graph, walk } = this;
    const patience = PATIENCE * graph.modes.length;
    let best = this.note();
    let record = graph.length;
    for (let stalled = 0; stalled < patience; stalled++) {
      if (!walk.step(record)) stalled += graph.modes.length;
      search.pass();
      if (graph.length < record) {
        best = this.note();
        record = graph.length;
        stalled = 0;
      }
      if (search.clock.work >= this.reportAt) this.report();
      if (search.shouldYield()) yield;
    }
    return best;
  }

  /** The graph's schedule, which is kept for the search if it meets the target. */
  private note(): Rated {
    const { graph } = this;
    const schedule = rate(graph);
    this.search.clock.work += 20 * graph.modes.length;
    if (schedule.lateness <= 0 && schedule.makespan <= graph.target) {
      this.unreported = schedule;
      graph.target = schedule.makespan - 1;
    }
    return schedule;
  }

  /** Goes on from the search's best assignment, if that is from elsewhere and meets the target. */
  private adoptBest(): void {
    const { graph, network } = this;
    const { best } = this.search;
    if (best.improvements === this.knownImprovements || !best.feasible) return;
    this.knownImprovements = best.improvements;
    const own = graph.schedule();
    graph.load(readSchedule(network, best.values));
    if (graph.length > graph.target) graph.load(own);
  }

  private report(): void {
    const { search, unreported } = this;
    if (!unreported) return;
    const values = search.current.slice();
    const isInTouch = this.knownImprovements === search.best.improvements;
    writeSchedule(this.network, unreported, (node, value) => (values[node] = value));
    this.unreported = undefined;
    search.load(values);
    if (isInTouch) this.knownImprovements = search.best.improvements;
    this.reportAt = search.clock.work + WORK_PER_REPORT * values.length;
  }
}

/**
 * Shortens the makespan of a schedule on machines, by tabu search over the order on each machine and the machine of each task.
 * It keeps to precedences, setup times, release times and deadlines, and does not see other constraints. It ends at once on a
 * model that has a cumulative resource or another objective.
 */
export function shopSearch(options?: PartOptions): Procedure {
  return scalarProcedure(
    'shopSearch',
    function* (search) {
      const network = taskNetworkOf(search);
      if (network?.makespan && timeSpanOf(network)) yield* new ShopSearch(search, network).run();
    },
    limitsOf('shopSearch', options, {}),
  );
}
