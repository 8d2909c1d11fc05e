import type { View } from '@oneway/core';
import { sumFilter } from '@oneway/invariants';
import type { SearchPhase } from '@oneway/models';
import type { Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { Brancher, type Decision, type Plan } from './brancher.js';
import { type Filter, Store } from './store.js';
import { addFilters, viewOf } from './translate.js';

/** Propagation pauses after this much work, since bounds can creep towards each other for very long. */
const PROPAGATION_SLICE = 100_000;

/** `complete`: nothing within the objective's limit was left out. */
export type Ending = 'complete' | 'solved' | 'limit';

/** Depth-first search with propagation over a problem's integer domains. */
export class Tree {
  readonly store: Store;
  /** The variables that no invariant defines. */
  readonly variables: View[];
  /** The last solution, by node. */
  readonly solution: Float64Array;
  /** All that is not decided by other phases, with each variable at its cheapest value first. */
  readonly lastPhases: SearchPhase[];
  private readonly brancher: Brancher;
  private readonly limits = { lower: -Infinity, upper: Infinity };
  private readonly objective: Filter[];
  private readonly isInconsistent: boolean;
  private root = -1;

  constructor(private readonly search: Search) {
    const { problem, clock, random } = search;
    const { cost } = problem.objective;
    const store = (this.store = new Store(problem.domains, clock));
    addFilters(store, problem);
    this.isInconsistent = store.hasFailed;
    const nodes = Array.from(cost, (_, node) => viewOf(node));
    const terms = nodes.flatMap(({ node }) => (cost[node] === 0 ? [] : viewOf(node, cost[node])));
    this.objective = [store.addFilter(sumFilter(store, terms, this.limits))];
    const defined = new Set(problem.definitions.map(({ node }) => node));
    this.variables = nodes.filter((view) => !defined.has(view.node) && !store.isFixed(view));
    const cheapFirst = this.variables.map(({ node }) => viewOf(node, cost[node] < 0 ? -1 : 1));
    this.lastPhases = [{ views: cheapFirst, variable: 'active', value: 'smallest' }];
    this.brancher = new Brancher(store, random, cost.length);
    this.solution = new Float64Array(cost.length);
    clock.work += 200 * cost.length;
  }

  /** Returns to the domains that hold whatever the objective. False when there are none. */
  *reset(): Run<boolean> {
    const { store } = this;
    this.limits.upper = Infinity;
    if (this.root >= 0) return (store.undo(this.root), true);
    store.undo(store.mark);
    store.wakeAll();
    if (this.isInconsistent || !(yield* this.propagate())) return false;
    this.root = store.mark;
    return true;
  }

  *propagate(): Run<boolean> {
    while (!this.store.propagate(PROPAGATION_SLICE)) {
      this.search.pass();
      yield;
    }
    return !this.store.hasFailed;
  }

  /**
   * Searches from the current domains for objectives up to `limit()`, and offers what it finds. Each dead end is a
   * step. With `stopsAtFirst`, it ends at a solution.
   */
  *explore(plan: Plan, limit: () => number, maxFailures: number, stopsAtFirst = false): Run<Ending> {
    const { store, search, brancher, limits } = this;
    const path: { decision: Decision; mark: number }[] = [];
    let last: Decision | undefined;
    for (let failures = 0, mark = store.mark; ;) {
      limits.upper = Math.floor(limit() - search.problem.objective.offset + 1e-9);
      if (limits.upper < Infinity) store.wake(this.objective);
      const isOpen = store.propagate(PROPAGATION_SLICE) ? !store.hasFailed : yield* this.propagate();
      if (search.shouldYield()) yield;
      const decision = isOpen ? brancher.decide(plan, last) : undefined;
      if (decision) {
        path.push({ decision: (last = decision), mark: (mark = store.mark) });
        this.apply(decision, true);
        continue;
      }
      search.pass();
      if (isOpen) this.offer();
      if (isOpen && stopsAtFirst) return 'solved';
      if (!isOpen && last) brancher.blame(last, mark);
      const open = path.pop();
      if (!open) return store.isCutOff ? 'limit' : 'complete';
      if (!isOpen && ++failures > maxFailures) return 'limit';
      store.undo((mark = open.mark));
      this.apply((last = open.decision), false);
    }
  }

  private apply({ view, relation, value }: Decision, holds: boolean): void {
    const { store } = this;
    if (relation === 'eq') return holds ? store.narrow(view, value, value) : store.remove(view, value);
    if (relation === 'le') return holds ? store.atMost(view, value) : store.atLeast(view, value + 1);
    return holds ? store.atLeast(view, value) : store.atMost(view, value - 1);
  }

  private offer(): void {
    const { solution, store, search } = this;
    for (let node = 0; node < solution.length; node++) solution[node] = store.min(viewOf(node));
    search.offer(solution);
    search.clock.work += 20 * solution.length;
  }
}
