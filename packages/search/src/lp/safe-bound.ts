import { SOFT } from '@oneway/core';
import { activityOf, objectiveAt, toColumns } from '@oneway/invariants';
import { defaultAssignment, type Problem } from '@oneway/models';
import type { Relaxation } from './guidance.js';

/** The share of its terms that the rounding errors of a sum reach. */
const ROUNDING = 4 * Number.EPSILON;
/** The same for what comes of solving a system of equations. */
const RESIDUAL = 1e-12;
/** Over a longer way than this, a reduced cost within its residual counts as 0, or nothing unbounded could be proved. */
const LONG_WAY = 1e4;

type DualBound = Pick<Relaxation, 'bound' | 'duals' | 'reducedCosts'>;

/**
 * The bound that any multipliers prove, whatever tolerances they were found with (Neumaier and Shcherbina, 2004): each
 * reduced cost is charged over its variable's whole range. It is worked out as the objective at `point`, less what
 * each row and variable could still gain from there. At an optimum that is nothing, so no digits cancel.
 */
export function safeBound(problem: Problem, multipliers: Float64Array, point = defaultAssignment(problem)): DualBound {
  const asGiven = boundBy(problem, multipliers, point);
  // A multiplier that should be 0 can give a free variable a reduced cost. Other multipliers prove as much.
  const noise = RESIDUAL * multipliers.reduce((most, each) => Math.max(most, Math.abs(each)), 0);
  if (!multipliers.some((each) => each !== 0 && Math.abs(each) < noise)) return asGiven;
  const cleaned = multipliers.map((each) => (Math.abs(each) < noise ? 0 : each));
  const other = boundBy(problem, cleaned, point);
  return other.bound > asGiven.bound ? other : asGiven;
}

/** Whether the rows, added up by `ray`, make one that the domains cannot meet (Farkas's lemma). */
export function provesInfeasible(problem: Problem, ray: Float64Array): boolean {
  const { rows, objective } = problem;
  const costless = {
    ...problem,
    rows: rows.with({ price: rows.price.map(() => 0) }),
    objective: { cost: objective.cost.map(() => 0), offset: 0 },
  };
  return safeBound(costless, ray).bound > 0;
}

function boundBy({ rows, domains, objective }: Problem, multipliers: Float64Array, point: Float64Array): DualBound {
  let [change, error] = [0, 0];
  const duals = rows.lower.map((lower, row) => {
    const most = rows.level[row] === SOFT ? rows.price[row] : Infinity;
    const dual = Math.max(-most, Math.min(most, multipliers[row]));
    const limit = dual > 0 ? lower : rows.upper[row];
    if (dual === 0 || !Number.isFinite(limit)) return 0;
    let size = Math.abs(limit);
    for (let entry = rows.start[row]; entry < rows.start[row + 1]; entry++)
      size += Math.abs(rows.coefficient[entry] * point[rows.target[entry]]);
    const way = limit - activityOf(rows, row, point);
    if (Math.abs(way) <= Math.min(RESIDUAL * size, Math.max(ROUNDING * size, rows.tolerance[row]))) return dual;
    change += dual * way;
    error += ROUNDING * Math.abs(dual) * size;
    return dual;
  });
  const { start, target, coefficient } = toColumns(rows, point.length);
  const reducedCosts = objective.cost.map((cost, node) => {
    let [reduced, size] = [cost, Math.abs(cost)];
    for (let entry = start[node]; entry < start[node + 1]; entry++) {
      const term = coefficient[entry] * duals[target[entry]];
      reduced -= term;
      size += Math.abs(term);
    }
    const way = (reduced > 0 ? domains.lower : domains.upper)[node] - point[node];
    if (Math.abs(reduced) <= (Math.abs(way) > LONG_WAY ? RESIDUAL : ROUNDING) * size) return 0;
    change += reduced * way;
    error += ROUNDING * size * Math.abs(way);
    return reduced;
  });
  const bound = objectiveAt({ cost: objective.cost, offset: 0 }, point) + change - error + objective.offset;
  return { bound: Number.isFinite(bound) ? bound : -Infinity, duals, reducedCosts };
}
