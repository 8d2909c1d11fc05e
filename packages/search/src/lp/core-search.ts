import { type Domains, SOFT } from '@oneway/core';
import { activityOf, type Rows, toColumns } from '@oneway/invariants';
import { type Problem, restrict } from '@oneway/models';
import { beforeHeavyWork } from '../framework/heavy.js';
import {
  checkProcedure,
  limitsOf,
  type PartOptions,
  type Procedure,
  type ProcedureOrName,
} from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { Subsearch } from '../framework/subsearch.js';
import { fixByReducedCosts, guidanceOf, type Relaxation, rounded } from './guidance.js';
import { onLinear } from './on-linear.js';

/** What `coreSearch` takes beside the limits. */
export interface CoreOptions extends PartOptions {
  /** How many variables the core has per variable that the relaxation uses, or per two rows. By default it varies from run to run. */
  readonly breadth?: number;
}

/** A narrow core is searched faster, and a wide one is likelier to hold the optimum. Runs take these in turn. */
const BREADTHS = [6, 3, 12, 4, 24];
/** Each equality and covering row keeps at least this many of its variables, so that it has a choice. */
const LEAST_PER_ROW = 3;

/** Marks more variables, those of the least regret, until each row that needs a variable above zero has `count`. */
function keepSomePerRow(rows: Rows, isKept: Uint8Array, regret: Float64Array, count: number): void {
  const { start, target } = rows;
  for (let row = 0; row < rows.count; row++) {
    let missing = rows.lower[row] > 0 ? Math.min(count, rows.length(row)) : 0;
    for (let entry = start[row]; missing > 0 && entry < start[row + 1]; entry++) missing -= isKept[target[entry]];
    for (; missing > 0; missing--) {
      let least = -1;
      for (let entry = start[row]; entry < start[row + 1]; entry++) {
        if (isKept[target[entry]] === 0 && (least < 0 || regret[target[entry]] < regret[least])) least = target[entry];
      }
      isKept[least] = 1;
    }
  }
}

/** The domains with every integer outside the core fixed at the bound that its reduced cost favours. */
export function coreDomains(search: Search, { values, reducedCosts }: Relaxation, breadth: number): Domains {
  const { problem, best, random } = search;
  const domains = fixByReducedCosts(search);
  const favoured = values.map((_, node) => {
    const isLower =
      Math.abs(reducedCosts[node]) > 1e-7
        ? reducedCosts[node] > 0
        : values[node] - domains.lower[node] <= domains.upper[node] - values[node];
    return (isLower ? domains.lower : domains.upper)[node];
  });
  const isUsed = (node: number): boolean => !(Math.abs(values[node] - favoured[node]) < 0.01);
  const regret = reducedCosts.map((cost, node) =>
    isUsed(node) ? 0 : (Math.abs(cost) + 1e-7) * (1 + 0.3 * random.float()),
  );
  const support = values.reduce((count, value, node) => count + +(value > domains.lower[node] + 0.01), 0);
  const threshold =
    regret.toSorted()[Math.min(regret.length - 1, Math.ceil(breadth * Math.max(support, problem.rows.count / 2)))];
  const isCore = new Uint8Array(regret.length).map(
    (_, node) => +(regret[node] <= threshold || (best.feasible && best.values[node] !== favoured[node])),
  );
  keepSomePerRow(problem.rows, isCore, regret, LEAST_PER_ROW);
  isCore.forEach((inside, node) => {
    if (!inside && domains.integer[node] === 1) domains.lower[node] = domains.upper[node] = favoured[node];
  });
  return domains;
}

/**
 * The problem with each equality's dual moved from the row into the costs. Feasible assignments cost what they did, but
 * a search that breaks an equality no longer seems to save what it will have to pay for the repair.
 */
function withReducedCosts(problem: Problem, duals: Float64Array): Problem {
  const { rows, objective } = problem;
  const moved = rows.lower.map((lower, row) =>
    lower === rows.upper[row] && rows.level[row] !== SOFT ? duals[row] : 0,
  );
  const columns = toColumns(rows, objective.cost.length);
  return {
    ...problem,
    objective: {
      cost: objective.cost.map((cost, node) => cost - activityOf(columns, node, moved)),
      offset: moved.reduce(
        (total, dual, row) => (dual === 0 ? total : total + dual * rows.lower[row]),
        objective.offset,
      ),
    },
  };
}

/**
 * Runs a procedure on the core of the model (Caprara, Fischetti and Toth, 1999): the variables that a relaxation uses
 * or nearly uses, and those of the best assignment. The duals price the equalities and give the inequalities their
 * starting weights. It needs `linearRelaxation` or `lagrangianRelaxation` to have run, and does nothing otherwise.
 */
export function coreSearch(given: ProcedureOrName, options: CoreOptions = {}): Procedure {
  const limits = limitsOf('coreSearch', options, { breadth: true });
  const inner = checkProcedure(given, 'coreSearch');
  return onLinear('coreSearch', limits, function* (search) {
    const { relaxation, starts } = guidanceOf(search);
    if (!relaxation) return;
    yield* beforeHeavyWork(search);
    const runs = search.once(options, () => ({ count: 0 }));
    const domains = coreDomains(search, relaxation, options.breadth ?? BREADTHS[runs.count++ % BREADTHS.length]);
    const core = restrict(withReducedCosts(search.problem, relaxation.duals), domains);
    search.clock.work += 10 * search.problem.rows.target.length;
    search.pass();
    if (!core) return;
    yield* beforeHeavyWork(search, core.problem);
    const start =
      starts.pop() ??
      (search.best.feasible && search.random.chance(0.5) ? search.best.values : rounded(search, relaxation.values));
    const subsearch = new Subsearch(search, core, 'heuristic', start);
    const { lower, upper } = search.problem.rows;
    subsearch.child.rowPrices = Float64Array.from(core.rowOrigins, (row) =>
      lower[row] === upper[row] ? 0 : relaxation.duals[row],
    );
    subsearch.adopt();
    yield* subsearch.run(inner);
    search.load(search.best.values);
  });
}
