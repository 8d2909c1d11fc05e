import { NO_NODE, SOFT, type View } from '@oneway/core';
import { violationOf } from '@oneway/invariants';
import type { Problem } from '@oneway/models';
import type { Formulas } from '../network/formulas.js';
import type { TaskNetwork } from '../network/task-network.js';

/** How many costs are remembered, in all and for one mode. More saves evaluations, until they no longer fit in the cache. */
const MEMORY = { all: 2 ** 20, mode: 2 ** 11 };
/** A cost is looked at in this many places across a window, to find where it is least. */
const SAMPLES = 24;

/** The starts from `first` to `last` are the cheapest that were found for a mode. */
export interface Cheapest {
  readonly first: number;
  readonly last: number;
  readonly cost: number;
}

/** The part of an objective that is a sum of functions of one task's start and mode. */
export class TaskCosts {
  /** The tasks that have a cost. */
  readonly costly: number[];
  /** The terms of the objective, and the soft rows, that depend on more than one task. */
  readonly otherTerms: View[] = [];
  readonly otherRows: number[] = [];
  /** By task and mode. */
  readonly cheapest: Cheapest[][];
  /** Whether some task is cheaper at a later start than at its earliest. */
  readonly rewardsWaiting: boolean;

  private readonly terms: View[][];
  private readonly softRows: number[][];
  /** By task: the number of its first mode among those with a cost, or −1. */
  private readonly firstMode: Int32Array;
  /** Each such mode has `width` places for a start and its cost, of which a start's low bits choose one. */
  private readonly memory: Float64Array;
  private readonly width: number;

  constructor(
    private readonly problem: Problem,
    private readonly network: TaskNetwork,
    private readonly formulas: Formulas,
    owners: ReadonlyMap<number, number>,
    horizon: number,
  ) {
    const { rows, objective } = problem;
    const { tasks } = network;
    this.terms = tasks.map(() => []);
    this.softRows = tasks.map(() => []);
    const ownerOf = (views: readonly View[]): number => {
      const [first, ...others] = formulas.variablesOf(views)?.map((node) => owners.get(node) ?? -1) ?? [];
      return others.every((other) => other === first) ? (first ?? -1) : -1;
    };
    const priced: View[] = [];
    objective.cost.forEach((scale, node) => scale !== 0 && priced.push({ node, scale, offset: 0 }));
    for (const term of formulas.termsOf(priced))
      if (term.node !== NO_NODE) (this.terms[ownerOf([term])] ?? this.otherTerms).push(term);
    for (let row = 0; row < rows.count; row++)
      if (rows.level[row] === SOFT) (this.softRows[ownerOf(this.nodesOf(row))] ?? this.otherRows).push(row);

    this.costly = [...tasks.keys()].filter((task) => this.terms[task].length + this.softRows[task].length > 0);
    this.firstMode = new Int32Array(tasks.length).fill(-1);
    let modeCount = 0;
    for (const task of this.costly) {
      this.firstMode[task] = modeCount;
      modeCount += tasks[task].modes.length;
    }
    this.width = Math.min(MEMORY.mode, 2 ** Math.max(2, Math.floor(Math.log2(MEMORY.all / (modeCount + 1)))));
    this.memory = new Float64Array(2 * this.width * modeCount).fill(NaN);
    this.cheapest = tasks.map(({ modes }, task) => modes.map((_, mode) => this.findCheapest(task, mode, horizon)));
    this.rewardsWaiting = this.costly.some((task) =>
      tasks[task].modes.some(({ earliest }, mode) => this.cheapest[task][mode].first > earliest),
    );
  }

  /** What a task costs in a mode, at a start within that mode's window. */
  at(task: number, mode: number, start: number): number {
    const first = this.firstMode[task];
    if (first < 0) return 0;
    const place = 2 * ((first + mode) * this.width + (start & (this.width - 1)));
    if (this.memory[place] !== start) {
      this.memory[place + 1] = this.evaluate(task, mode, start);
      this.memory[place] = start;
    }
    return this.memory[place + 1];
  }

  private nodesOf(row: number): View[] {
    const { start, target } = this.problem.rows;
    return Array.from(target.subarray(start[row], start[row + 1]), (node) => ({ node, scale: 1, offset: 0 }));
  }

  private evaluate(task: number, mode: number, start: number): number {
    const { formulas } = this;
    const { rows } = this.problem;
    const own = this.network.tasks[task];
    for (const [node, value] of own.modes[mode].settings) formulas.values[node] = value;
    const value = start - (own.offset ?? 0);
    for (const node of own.modes[mode].followers) formulas.values[node] = value;
    if (own.start !== NO_NODE) formulas.values[own.start] = value;
    let total = formulas.totalOf(this.terms[task]);
    for (const row of this.softRows[task]) {
      formulas.totalOf(this.nodesOf(row));
      total += rows.price[row] * violationOf(rows, row, formulas.values);
    }
    return total;
  }

  /** Exact where the cost is convex. */
  private findCheapest(task: number, mode: number, horizon: number): Cheapest {
    const { earliest, latest } = this.network.tasks[task].modes[mode];
    const end = Math.max(earliest, Math.min(latest, horizon));
    if (this.firstMode[task] < 0) return { first: earliest, last: end, cost: 0 };
    const costAt = (start: number): number => this.at(task, mode, start);
    const stride = Math.max(1, Math.ceil((end - earliest) / SAMPLES));
    let best = earliest;
    for (let start = earliest + stride; start < end + stride; start += stride)
      if (costAt(Math.min(start, end)) < costAt(best)) best = Math.min(start, end);
    const [before, after] = [Math.max(earliest, best - stride), Math.min(end, best + stride)];
    const bottom = firstWhere(before, after, (start) => costAt(start + 1) >= costAt(start));
    const first = costAt(bottom) <= costAt(best) ? bottom : best;
    const cost = costAt(first);
    return { first, last: firstWhere(first, end, (start) => costAt(start + 1) > cost), cost };
  }
}

/** By bisection, the first number below `end` from which on a test holds, or else `end`. */
function firstWhere(from: number, end: number, holds: (at: number) => boolean): number {
  while (from < end) {
    const middle = from + Math.floor((end - from) / 2);
    if (holds(middle)) end = middle;
    else from = middle + 1;
  }
  return from;
}
