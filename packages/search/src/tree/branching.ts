import { BoundsEngine } from '@oneway/models';
import type { Search } from '../framework/search.js';

/** The search's propagation engine, with nothing narrowed and the hard rows enforced. One part uses it at a time. */
export function freshEngine(search: Search): BoundsEngine {
  const engine = search.once(BoundsEngine, () => new BoundsEngine(search.problem, search.clock));
  engine.undo(0);
  engine.rows.level.forEach((level, row) => (engine.isEnforced[row] = +(level > 0)));
  engine.limitObjective(Infinity);
  return engine;
}

/**
 * The engine's variables: binary, then other integer, then real. Within each class, those whose cheapest value saves
 * the most per row go first, which makes a descent a greedy heuristic. Ties are broken at random.
 */
export function greedyOrder({ random }: Search, { variables, problem, columns }: BoundsEngine): Int32Array {
  const { domains, objective } = problem;
  const rank = new Float64Array(objective.cost.length);
  for (const node of variables) {
    const savingPerRow = Math.abs(objective.cost[node]) / (columns.start[node + 1] - columns.start[node] || 1);
    rank[node] = (domains.isBinary(node) ? 0 : 2 - domains.integer[node]) + 1 / (2 + Math.log1p(savingPerRow));
  }
  return random.shuffle(variables.slice()).sort((a, b) => rank[a] - rank[b]);
}

/** The finite end of a variable's domain that the objective favours; otherwise zero. */
export function cheapestValue({ problem, domains }: BoundsEngine, variable: number): number {
  const cost = problem.objective.cost[variable];
  const end = cost === 0 ? 0 : cost > 0 ? domains.lowerOrNone(variable) : domains.upperOrNone(variable);
  return Number.isFinite(end) ? end : 0;
}
