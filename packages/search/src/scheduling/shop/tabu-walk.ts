import type { Meter, Random } from '@oneway/core';
import { CriticalMoves, type MoveVisitor } from './critical-moves.js';
import type { PrecedenceGraph } from './precedence-graph.js';

/** What a move undoes stays forbidden for this many steps and up to the spread more. Longer leaves a valley sooner, and searches it less well. */
const ORDER_TENURE = 4;
const ORDER_SPREAD = 6;
const MODE_TENURE = 10;
const MODE_SPREAD = 15;
/** The tabu list is a table of this many bits of hash. A collision forbids a move for a few steps, which does no harm. */
const HASH_BITS = 14;

/** One of the moves that it is shown, each with the same chance. */
class Draw {
  count = 0;
  task = 0;
  mode = 0;
  use = 0;
  position = 0;

  constructor(private readonly random: Random) {}

  add(task: number, mode: number, use: number, position: number): void {
    if (++this.count > 1 && this.random.below(this.count) > 0) return;
    this.task = task;
    this.mode = mode;
    this.use = use;
    this.position = position;
  }
}

const hash = (task: number, other: number): number =>
  Math.imul(Math.imul(task, 0x2c1b3c6d) ^ other, 0x9e3779b1) >>> (32 - HASH_BITS);

/** The steps of a tabu search on a precedence graph. A move is tabu if it restores the recent order of two tasks, or a recent mode. */
export class TabuWalk implements MoveVisitor {
  private readonly moves: CriticalMoves;
  private readonly hasModes: boolean;
  /** By the hash of a task and one that it may not come before, or of a task and the complement of a mode: the step until which. */
  private readonly tabuUntil = new Float64Array(2 ** HASH_BITS);
  private readonly best: Draw;
  private readonly any: Draw;
  private steps = 0;
  private least = 0;
  private aspiration = 0;
  private wasRefused = false;

  constructor(
    private readonly graph: PrecedenceGraph,
    private readonly random: Random,
    private readonly meter: Meter,
  ) {
    this.moves = new CriticalMoves(graph, random);
    this.hasModes = graph.network.tasks.some(({ modes }) => modes.length > 1);
    this.best = new Draw(random);
    this.any = new Draw(random);
  }

  /** Makes the move with the least estimate that is not tabu or promises a length below `record`. False if there is no move. */
  step(record: number): boolean {
    const { graph, moves, best, any } = this;
    this.steps++;
    this.aspiration = record - graph.span.origin;
    this.least = Infinity;
    best.count = any.count = 0;
    moves.choosePath();
    moves.listBlockMoves(this);
    if (this.hasModes) moves.listModeChanges(this);
    this.meter.work += moves.work + 3 * graph.modes.length;
    moves.work = 0;
    if (best.count + any.count === 0) return false;
    const { task, mode, use, position } = best.count > 0 ? best : any;
    this.forbidReturn(task, mode, use, position);
    this.wasRefused = !graph.move(task, mode, use, position);
    return true;
  }

  visit(task: number, mode: number, use: number, position: number, estimate: number): void {
    if (estimate > this.least) return;
    // After a move that would have closed a cycle, a random one keeps the walk from trying the same again.
    if (this.wasRefused || (estimate >= this.aspiration && this.isTabu(task, mode, use, position))) {
      if (this.best.count === 0) this.any.add(task, mode, use, position);
      return;
    }
    if (estimate < this.least) this.best.count = 0;
    this.least = estimate;
    this.best.add(task, mode, use, position);
  }

  private isTabu(task: number, mode: number, use: number, position: number): boolean {
    const { graph, tabuUntil, steps } = this;
    if (mode !== graph.modes[task]) return tabuUntil[hash(task, ~mode)] > steps;
    const { machines, machineOf, positionOf, taskOf } = graph.orders;
    const operation = graph.operationOf(task, use);
    const { operations } = machines[machineOf[operation]];
    const from = positionOf[operation];
    for (let at = from + 1; at <= position; at++)
      if (tabuUntil[hash(taskOf[operations[at]], task)] > steps) return true;
    for (let at = position; at < from; at++) if (tabuUntil[hash(task, taskOf[operations[at]])] > steps) return true;
    return false;
  }

  private forbidReturn(task: number, mode: number, use: number, position: number): void {
    const { graph, tabuUntil, steps, random } = this;
    if (mode !== graph.modes[task]) {
      tabuUntil[hash(task, ~graph.modes[task])] = steps + MODE_TENURE + random.below(MODE_SPREAD);
      return;
    }
    const { machines, machineOf, positionOf, taskOf } = graph.orders;
    const operation = graph.operationOf(task, use);
    const { operations } = machines[machineOf[operation]];
    const from = positionOf[operation];
    const until = steps + ORDER_TENURE + random.below(ORDER_SPREAD);
    for (let at = from + 1; at <= position; at++) tabuUntil[hash(task, taskOf[operations[at]])] = until;
    for (let at = position; at < from; at++) tabuUntil[hash(taskOf[operations[at]], task)] = until;
  }
}
