import { type Domains, refuseUnknownOptions } from '@oneway/core';
import { DeltaTable, NO_COST } from '@oneway/invariants';
import { counterLayoutOf, pairsOf, sizeOf } from '@oneway/models';
import { type PartOptions, partOptions, type Procedure, type Run } from '../../framework/procedure.js';
import type { Search } from '../../framework/search.js';
import { implicitConstraintsOf } from '../../neighborhoods/implicit/with-implicit-constraints.js';
import { Changes } from './changes.js';
import { Choice } from './choice.js';
import { Swaps } from './swaps.js';
import { scalarProcedure } from '../../reductions/fixed-collections.js';

/** A step weighs every swap, so with more than this many it is better to sample them. */
const MOST_SWAPS = 40_000;
/** A round ends after this many steps per variable without a better cost; far more where changes are all there is, since those are quick. */
const SWAP_PATIENCE = 3;
const CHANGE_PATIENCE = 1000;
/** The next round starts from the best, with between these shares of the variables changed at random. */
const SHAKEN = [0.05, 0.5] as const;
/** The best is handed to the search once per this many passes' worth of work, since that takes a pass. */
const PASSES_PER_OFFER = 30;

/** Iterated tabu search (Misevičius, 2012) on a table of deltas. It keeps an assignment of its own, and hands its best on. */
class DeltaTabu {
  private readonly choice: Choice;
  private readonly best: Int32Array;
  private bestTotal = Infinity;
  private isOffered = true;
  private offeredAt = 0;
  private roundTotal = Infinity;
  private step = 0;
  private stallsAt = 0;
  private readonly patience: number;

  constructor(
    private readonly search: Search,
    private readonly table: DeltaTable,
    private readonly origin: Domains,
    private readonly changes: Changes,
    private readonly groups: readonly Swaps[],
  ) {
    this.choice = new Choice(search.random);
    this.best = table.position.slice();
    const swapped = groups.reduce((count, { variables }) => count + variables.length, 0);
    this.patience =
      swapped > 0 ? SWAP_PATIENCE * (swapped + changes.variables.length) : CHANGE_PATIENCE * changes.variables.length;
  }

  /** It ends when every penalty is at its least. */
  *run(): Run {
    const { search, table } = this;
    table.load(search.current, this.origin);
    this.startRound();
    try {
      while (table.costly.size > 0) {
        this.stepUntilDue();
        if (this.step >= this.stallsAt) this.shake();
        if (search.clock.tickWork > this.offeredAt + PASSES_PER_OFFER * sizeOf(search.problem)) this.offer();
        yield;
      }
    } finally {
      this.offer();
    }
  }

  private stepUntilDue(): void {
    const { search, table, choice, changes, groups } = this;
    do {
      const step = ++this.step;
      choice.clear(this.roundTotal - table.total - NO_COST);
      changes.scan(choice, step);
      for (let group = 0; group < groups.length; group++) groups[group].scan(choice, step, group);
      if (choice.delta < Infinity && choice.group < 0) changes.make(choice.first, choice.second, step, search.random);
      else if (choice.delta < Infinity) groups[choice.group].make(choice.first, choice.second, step, search.random);
      search.pass();
      if (table.total < this.roundTotal - NO_COST) this.noteImprovement();
    } while (table.costly.size > 0 && this.step < this.stallsAt && !search.shouldYield());
  }

  private noteImprovement(): void {
    this.roundTotal = this.table.total;
    this.stallsAt = this.step + this.patience;
    if (this.roundTotal >= this.bestTotal - NO_COST) return;
    this.bestTotal = this.roundTotal;
    this.best.set(this.table.position);
    this.isOffered = false;
  }

  private startRound(): void {
    for (const group of this.groups) group.reload();
    this.noteImprovement();
  }

  private shake(): void {
    const { random } = this.search;
    const share = SHAKEN[0] * (SHAKEN[1] / SHAKEN[0]) ** random.float();
    this.table.load(this.bestValues(), this.origin);
    for (const variable of this.changes.variables) if (random.chance(share)) this.changes.shake(variable, random);
    for (const group of this.groups) {
      group.reload();
      for (let left = Math.max(2, share * group.variables.length); left > 0; left--) group.shake(random);
    }
    this.startRound();
  }

  private bestValues(): Float64Array {
    const { table, best, origin } = this;
    return this.search.current.map((value, node) => (table.covers(node) ? origin.lower[node] + best[node] : value));
  }

  private offer(): void {
    this.offeredAt = this.search.clock.tickWork;
    if (!this.isOffered) this.search.load(this.bestValues());
    this.isOffered = true;
  }
}

/**
 * Tabu search that keeps the delta of every move in a table, and so weighs tens of millions of moves a second. It is for
 * models in which each cost and each constraint depends on one or two variables, such as colourings and quadratic assignments,
 * and does nothing on others. It changes single variables, and inside `withImplicitConstraints` swaps those of a permutation.
 */
export function deltaTabuSearch(options: PartOptions = {}): Procedure {
  refuseUnknownOptions('deltaTabuSearch', options, partOptions);
  return scalarProcedure(
    'deltaTabuSearch',
    function* (search) {
      const { problem, clock } = search;
      const ensured = implicitConstraintsOf(search);
      const swapCount = ensured.reduce((count, { variables }) => count + variables.length ** 2 / 2, 0);
      if (swapCount > MOST_SWAPS || ensured.some(({ isSymmetric }) => !isSymmetric)) return;
      const layout = yield* counterLayoutOf(problem);
      const pairs = yield* pairsOf(layout);
      if (!pairs) return;
      const origin = layout.counters.domains;
      const table = new DeltaTable(pairs, problem.levelCount, clock);
      const isOpen = (variable: number): boolean => problem.domains.size(variable) > 1;
      const members = ensured.map(({ variables }) => Int32Array.from(variables).filter(isOpen));
      if (!members.every((variables) => Swaps.suits(table, variables, origin))) return;
      const isSwapped = new Set(ensured.flatMap(({ variables }) => variables));
      const free = Int32Array.from(origin.lower.keys()).filter(
        (node) => table.covers(node) && isOpen(node) && !isSwapped.has(node),
      );
      if (free.length + swapCount === 0) return;
      const changes = new Changes(table, free, problem.domains, origin, clock);
      const groups = members.map((variables) => new Swaps(table, variables, origin, changes.tabuUntil, clock));
      yield* new DeltaTabu(search, table, origin, changes, groups).run();
    },
    options,
  );
}
