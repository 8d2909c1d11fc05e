import { type Definition, Domains, NO_NODE, SOFT } from '@oneway/core';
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
import { type Split, termsOf } from './terms.js';

/**
 * The problem as a weighted constraint network: one cost table per scope and level. A few costs and constraints that
 * cannot be tabulated stay as they are, with their invariants. Nothing when there are more. It pauses now and then.
 */
export function* tabulate(problem: Problem): Generator<void, Reduction | undefined> {
  const pool = new ArrayPool();
  const axisOf = axisLister(problem.domains, pool);
  const split = yield* termsOf(problem, axisOf);
  if (!split) return undefined;
  const set = new TermSet((scope): Axes => scope.flatMap((variable) => axisOf(variable) ?? []));
  for (const [at, term] of split.terms.entries()) {
    set.add(term);
    if (at % 100 === 99) yield;
  }
  const staying = nodesBehind(problem, split);
  yield* set.eliminateFollowers(staying);
  const linked = [...set.terms].flatMap(({ scope }) => scope);
  if (linked.length === 0) return undefined;
  const kept = [...new Set([...linked, ...staying])].sort((a, b) => a - b);
  const nodeOf = new Map(kept.map((variable, node) => [variable, node]));
  const network = networkOf(problem, split, set, nodeOf, pool);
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

/** The nodes that the untabulated costs and rows depend on, and those of the invariants that may disallow moves. */
function nodesBehind({ rows, definitions }: Problem, split: Split): Set<number> {
  const nodes = new Set(split.costs);
  for (const row of split.rows)
    rows.target.subarray(rows.start[row], rows.start[row + 1]).forEach((node) => nodes.add(node));
  for (const { node, inputs, invariant } of definitions.toReversed()) {
    if (invariant.mayDisallowMoves()) nodes.add(node);
    if (nodes.has(node)) for (const input of inputs) nodes.add(input.node);
  }
  nodes.delete(NO_NODE);
  return nodes;
}

function networkOf(
  problem: Problem,
  split: Split,
  set: TermSet,
  nodeOf: ReadonlyMap<number, number>,
  pool: ArrayPool,
): Problem {
  const kept = [...nodeOf.keys()];
  const [lower, upper, integer] = [problem.domains.lower, problem.domains.upper, problem.domains.integer].map((list) =>
    kept.map((variable) => list[variable]),
  );
  const listed = new Map<number, Float64Array>();
  const renumbered = (node: number): number => nodeOf.get(node) ?? NO_NODE;
  for (const [variable, values] of problem.domains.listed)
    if (nodeOf.has(variable)) listed.set(renumbered(variable), values);
  const cost = kept.map(() => 0);
  for (const node of split.costs) cost[renumbered(node)] = problem.objective.cost[node];
  const definitions = problem.definitions
    .filter(({ node }) => nodeOf.has(node))
    .map((own): Definition => ({
      ...own,
      node: renumbered(own.node),
      inputs: own.inputs.map((view) => ({ ...view, node: renumbered(view.node) })),
    }));
  const rows = new RowsBuilder();
  for (const row of split.rows) {
    const { start, target, coefficient } = problem.rows;
    for (let entry = start[row]; entry < start[row + 1]; entry++)
      rows.addTerm(renumbered(target[entry]), coefficient[entry]);
    rows.finishLike(problem.rows, row, problem.rows.lower[row], problem.rows.upper[row]);
  }
  for (const { scope, level, cells } of set.terms) {
    const node = cost.push(+(level === SOFT)) - 1;
    const costs = new GridCosts(set.axesOf(scope), pool.intern(cells), leastOf(cells));
    const inputs = scope.map((variable) => ({ node: renumbered(variable), scale: 1, offset: 0 }));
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
    domains: new Domains(
      Float64Array.from(lower),
      Float64Array.from(upper),
      Uint8Array.from(integer),
      listed,
      problem.domains.horizon,
    ),
    definitions,
    rows: rows.build(),
    objective: { cost: Float64Array.from(cost), offset: problem.objective.offset },
    levelCount: problem.levelCount,
    lease: problem.lease,
  };
}
