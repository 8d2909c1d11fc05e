import type { Domains, IndexSet } from '@oneway/core';
import { compose, objectiveOf, presolve, qualityOf, type Reduction, restrict, withinDomains } from '@oneway/models';
import { rounded } from '../lp/guidance.js';
import type { Rebuilt } from '../lp/sub-mip.js';
import type { Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import type { Rebuild } from './rebuilds.js';

const NO_BETTER: Rebuilt = { bound: Infinity, isComplete: true };

/** The problem within narrower domains, presolved if it is linear. Nothing when that proves it infeasible. */
function* subProblem({ problem, clock }: Search, domains: Domains): Run<Reduction | undefined> {
  clock.work += 4 * problem.rows.target.length + 20 * domains.lower.length;
  if (problem.definitions.length > 0) {
    for (const { node } of problem.definitions) {
      domains.lower[node] = problem.domains.lower[node];
      domains.upper[node] = problem.domains.upper[node];
    }
    return withinDomains(problem, domains);
  }
  const restricted = restrict(problem, domains);
  const presolved = restricted && (yield* presolve(restricted.problem, clock));
  return restricted && presolved && compose(restricted, presolved);
}

/** Solves the problem within narrower domains, and offers the search what that finds. */
export function* solveWithin(search: Search, domains: Domains, rebuild: Rebuild, maxWork: number): Run<Rebuilt> {
  const sub = yield* subProblem(search, domains);
  if (!sub) return NO_BETTER;
  const { cost } = sub.problem.objective;
  const rebuilt =
    cost.length === 0
      ? { values: cost, bound: qualityOf(sub.problem, cost)[0], isComplete: true }
      : yield* rebuild.solve(search, sub, maxWork);
  if (!rebuilt.values) return rebuilt;
  const values = rounded(
    search,
    sub.restore(rebuilt.values.map((value, node) => sub.problem.domains.nearest(node, value))),
  );
  search.offer(values);
  return { ...rebuilt, values, bound: search.resolution.reconcile(rebuilt.bound, objectiveOf(search.problem, values)) };
}

/** Fixes each integer that is not free. Returns how many of them could have had another value in a better assignment. */
export function fixOutside(domains: Domains, free: IndexSet, base: Float64Array): number {
  let fixed = 0;
  base.forEach((value, node) => {
    if (domains.integer[node] === 0 || free.has(node) || domains.lower[node] === domains.upper[node]) return;
    domains.lower[node] = domains.upper[node] = domains.nearest(node, value);
    fixed++;
  });
  return fixed;
}
