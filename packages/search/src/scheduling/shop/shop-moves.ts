import type { Move } from '@oneway/core';
import type { Search } from '../../framework/search.js';
import { DrawnMoves } from '../../neighborhoods/drawn.js';
import type { Moves, Neighborhood } from '../../neighborhoods/neighborhood.js';
import { taskNetworkOf } from '../network/find-network.js';
import { readSchedule, type Schedule, type TaskNetwork, writeSchedule } from '../network/task-network.js';
import { CriticalMoves, type MoveVisitor } from './critical-moves.js';
import { PrecedenceGraph } from './precedence-graph.js';
import { timeSpanOf } from './time-span.js';

/** The work per task of reading a schedule, or of writing one. */
const WORK_PER_TASK = 30;

type Listing = (moves: CriticalMoves, visitor: MoveVisitor) => void;

/** Moves of a precedence graph as moves of the variables. Each assigns all the starts that change with the order. */
class GraphMoves implements Moves, MoveVisitor {
  private readonly graph: PrecedenceGraph;
  private readonly critical: CriticalMoves;
  private schedule: Schedule;
  private listed: Parameters<PrecedenceGraph['move']>[] = [];
  private version = -1;
  private cursor = 0;

  constructor(
    private readonly search: Search,
    private readonly network: TaskNetwork,
    private readonly listing: Listing,
  ) {
    this.schedule = readSchedule(network, search.state.values);
    this.graph = new PrecedenceGraph(network, this.schedule);
    this.critical = new CriticalMoves(this.graph, search.random);
  }

  restart(): void {
    const { graph, critical } = this;
    const { version, values } = this.search.state;
    if (version !== this.version) {
      this.version = version;
      graph.load((this.schedule = readSchedule(this.network, values)));
      graph.target = graph.lateness() > 0 ? Infinity : graph.makespan() - 1;
    }
    [this.listed, this.cursor] = [[], 0];
    critical.choosePath();
    this.listing(critical, this);
    this.search.clock.work += WORK_PER_TASK * graph.modes.length;
  }

  visit(task: number, mode: number, use: number, position: number): void {
    this.listed.push([task, mode, use, position]);
  }

  next(move: Move): boolean {
    while (this.cursor < this.listed.length) if (this.write(this.listed[this.cursor++], move)) return true;
    return false;
  }

  random(move: Move): boolean {
    this.restart();
    this.search.random.shuffle(this.listed);
    return this.next(move);
  }

  size(): number {
    return this.network.tasks.reduce((count, { modes }) => count + CriticalMoves.MOST_SHIFTS + modes.length - 1, 0);
  }

  private write(change: Parameters<PrecedenceGraph['move']>, move: Move): boolean {
    const { graph } = this;
    const { state, clock } = this.search;
    clock.work += WORK_PER_TASK * graph.modes.length;
    if (!graph.move(...change)) return false;
    move.clear();
    writeSchedule(this.network, graph.schedule(), (node, value) => {
      if (state.values[node] !== value && state.isMovable(node)) move.add(node, value);
    });
    graph.load(this.schedule);
    return move.size > 0;
  }
}

const onGraph = (listing: Listing): Neighborhood => ({
  open(search): Moves {
    const network = taskNetworkOf(search);
    return network && timeSpanOf(network)
      ? new GraphMoves(search, network, listing)
      : new DrawnMoves(search, undefined);
  },
});

/**
 * Moves a task within a stretch of a critical path that runs on one machine, and starts every task as early as the new order
 * allows. It has no moves unless all the model's resources are machines.
 */
export function criticalBlockMoves(): Neighborhood {
  return onGraph((moves, visitor) => moves.listBlockMoves(visitor));
}

/**
 * Moves a task of a critical path to the best position on another of its machines, or gives it another duration or presence, and
 * starts every task as early as it then can. It has no moves unless all the model's resources are machines.
 */
export function machineMoves(): Neighborhood {
  return onGraph((moves, visitor) => moves.listModeChanges(visitor));
}
