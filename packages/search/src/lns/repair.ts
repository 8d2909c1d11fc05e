import { type Domains, IndexSet, SOFT } from '@oneway/core';
import { violationOf } from '@oneway/invariants';
import { sameNodes, sizeOf } from '@oneway/models';
import type { Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { Subsearch } from '../framework/subsearch.js';
import type { Rebuilt } from '../lp/highs/sub-mip.js';
import { fixOutside, type Rebuild, rebuilds } from './rebuilds.js';

/** The linear program of the reals may take this many passes over the problem. */
const PASSES_FOR_REALS = 1500;

/**
 * Minimises the violation within narrower domains. Only the rows that `start` breaks may be broken, so that propagation and
 * presolve keep their grip on the others.
 */
export function* repairWithin(
  search: Search,
  domains: Domains,
  start: Float64Array,
  solver: Rebuild,
  maxWork: number,
): Run<Rebuilt> {
  const { rows, objective } = search.problem;
  const isBroken = (row: number): boolean => rows.level[row] !== SOFT && violationOf(rows, row, start) > 0;
  const problem = {
    ...search.problem,
    rows: rows.with({
      level: rows.level.map((level, row) => (isBroken(row) ? SOFT : level)),
      price: rows.price.map((price, row) => (rows.level[row] === SOFT ? 0 : price)),
    }),
    objective: { cost: objective.cost.map(() => 0), offset: 0 },
  };
  const repair = new Subsearch(search, sameNodes(problem), 'heuristic', start);
  const { isComplete } = yield* solver.solve(repair.child, domains, maxWork);
  repair.report();
  return { values: repair.child.best.values, bound: -Infinity, isComplete };
}

/** Solves for the reals with the integers as they are given. Where that cannot be feasible, it lessens the violation. */
export function* settleReals(search: Search, values: Float64Array): Run<Float64Array> {
  const { problem, best, session } = search;
  search.offer(values);
  if (!session.lp || !problem.domains.integer.includes(0)) return values;
  const domains = problem.domains.copy();
  const [known, work] = [best.improvements, PASSES_FOR_REALS * sizeOf(problem)];
  fixOutside(search, domains, new IndexSet(values.length), values);
  yield* rebuilds.simplex.solve(search, domains, work);
  if (best.improvements > known) return best.values.slice();
  return best.feasible
    ? values
    : ((yield* repairWithin(search, domains, values, rebuilds.simplex, work)).values ?? values);
}
