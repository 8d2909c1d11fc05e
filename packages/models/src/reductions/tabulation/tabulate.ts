import { type Definition, Domains, SOFT } from '@oneway/core';
import {
  ArrayPool,
  type Axes,
  axisLister,
  CostTable,
  GridCosts,
  leastOf,
  mostOf,
  RowsBuilder,
} from '@oneway/invariants';
import { defaultAssignment, type Problem, type Reduction } from '../../problem/problem.js';
import { TermSet } from './term-set.js';
import { termsOf } from './terms.js';

/**
 * The problem as a weighted constraint network: one cost table per scope and level, and nothing else. Nothing when a
 * cost or a constraint depends on too many values. It pauses now and then.
 */
export function* tabulate(problem: Problem): Generator<void, Reduction | undefined> {
  const pool = new ArrayPool();
  const axisOf = axisLister(problem.domains, pool);
  const terms = yield* termsOf(problem, axisOf);
  if (!terms) return undefined;
  const set = new TermSet((scope): Axes => scope.flatMap((variable) => axisOf(variable) ?? []));
  for (const [at, term] of terms.entries()) {
    set.add(term);
    if (at % 100 === 99) yield;
  }
  yield* set.eliminateFollowers();
  const kept = [...new Set([...set.terms].flatMap(({ scope }) => scope))].sort((a, b) => a - b);
  if (kept.length === 0) return undefined;
  const nodeOf = new Map(kept.map((variable, node) => [variable, node]));
  const network = networkOf(problem, set, nodeOf, pool);
  const { domains } = problem;
  return {
    problem: network,
    nodeOf: (node) => nodeOf.get(node) ?? -1,
    project: (values) => network.domains.lower.map((least, node) => (node < kept.length ? values[kept[node]] : least)),
    restore(values): Float64Array {
      const restored = defaultAssignment(problem);
      kept.forEach((variable, node) => (restored[variable] = values[node]));
      for (const { variable, leader, position } of set.followers.toReversed()) {
        restored[variable] = domains.valueAt(variable, position[domains.positionOf(leader, restored[leader])]);
      }
      return restored;
    },
  };
}

function networkOf(problem: Problem, set: TermSet, nodeOf: ReadonlyMap<number, number>, pool: ArrayPool): Problem {
  const kept = [...nodeOf.keys()];
  const [lower, upper, integer] = [problem.domains.lower, problem.domains.upper, problem.domains.integer].map((list) =>
    kept.map((variable) => list[variable]),
  );
  const listed = new Map<number, Float64Array>();
  kept.forEach((variable, node) => problem.domains.listed.has(variable) && listed.set(node, set.axesOf([variable])[0]));
  const cost = kept.map(() => 0);
  const definitions: Definition[] = [];
  const rows = new RowsBuilder();
  for (const { scope, level, cells } of set.terms) {
    const node = cost.push(+(level === SOFT)) - 1;
    const costs = new GridCosts(set.axesOf(scope), pool.intern(cells), leastOf(cells));
    const inputs = scope.map((variable) => ({ node: nodeOf.get(variable) ?? 0, scale: 1, offset: 0 }));
    definitions.push({
      node,
      name: `table ${definitions.length}`,
      invariant: new CostTable([], costs),
      inputs,
      passive: false,
    });
    lower.push(costs.defaultCost);
    upper.push(mostOf(cells));
    integer.push(+costs.isInteger);
    if (level === SOFT) continue;
    rows.addTerm(node, 1);
    rows.finish(-Infinity, 0, 0, level, 1);
  }
  return {
    domains: new Domains(Float64Array.from(lower), Float64Array.from(upper), Uint8Array.from(integer), listed),
    definitions,
    rows: rows.build(),
    objective: { cost: Float64Array.from(cost), offset: problem.objective.offset },
    levelCount: problem.levelCount,
    lease: { holder: undefined },
  };
}
