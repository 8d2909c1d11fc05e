import { SOFT } from '@oneway/core';
import { RowsBuilder } from '@oneway/invariants';
import { checkWhole, type Problem, withinDomains } from '@oneway/models';
import {
  checkProcedure,
  limitsOf,
  type PartOptions,
  type Procedure,
  type ProcedureOrName,
  type Run,
} from '../../framework/procedure.js';
import type { Search } from '../../framework/search.js';
import { readSettings, toggle } from '../../framework/settings.js';
import { Subsearch } from '../../framework/subsearch.js';
import { guidanceOf, type Relaxation, rounded } from '../guidance.js';
import { solveRelaxation } from '../linear-relaxation.js';
import { onLinear } from '../on-linear.js';

/** What `roundedStart` takes beside the limits. */
export interface RoundingOptions extends PartOptions {
  /** Rounds up with the probability of the fractional part (Raghavan and Thompson, 1987), and not to the nearest. */
  readonly randomized?: boolean;
}

/** The optimum of the LP, or else an estimate that an earlier part has left. */
export function* relaxationOf(search: Search): Run<Relaxation | undefined> {
  yield* solveRelaxation(search);
  return guidanceOf(search).relaxation;
}

/** Makes the LP's solution, rounded, the current assignment. */
export function roundedStart(options: RoundingOptions = {}): Procedure {
  const limits = limitsOf('roundedStart', options, { randomized: true });
  const { randomized } = readSettings({ randomized: toggle(false) }, options, 'roundedStart');
  return onLinear('roundedStart', limits, function* (search) {
    const relaxation = yield* relaxationOf(search);
    if (!relaxation) return;
    const { domains } = search.problem;
    const atRandom = (value: number, node: number): number => {
      const [below, above] = [domains.atMost(node, value), domains.atLeast(node, value)];
      return search.random.float() * (above - below) < value - below ? above : below;
    };
    search.load(randomized ? relaxation.values.map(atRandom) : rounded(search, relaxation.values));
  });
}

/**
 * Runs a procedure from the LP's rounded solution and within `radius` of it. The distance adds up how far the integers
 * have moved off a bound, which for binary variables is how many differ. Any other integer may move by `radius` itself.
 */
export function leashed(given: ProcedureOrName, radius: number): Procedure {
  const inner = checkProcedure(given, 'leashed');
  checkWhole(radius, 'leashed: the radius', 0);
  return onLinear('leashed', undefined, function* (search) {
    const relaxation = yield* relaxationOf(search);
    if (!relaxation) return yield* inner.run(search);
    const centre = rounded(search, relaxation.values);
    const problem = withLeash(search.problem, centre, radius);
    const subsearch = new Subsearch(search, withinDomains(problem, problem.domains), 'heuristic', centre);
    subsearch.child.prove(search.bound);
    yield* subsearch.run(inner);
    search.load(subsearch.child.current);
  });
}

/** The leash is a row of a priority above all others. */
function withLeash(problem: Problem, centre: Float64Array, radius: number): Problem {
  const domains = problem.domains.copy();
  const rows = new RowsBuilder();
  for (let row = 0; row < problem.rows.count; row++) rows.copyRow(problem.rows, row);
  let limit = radius;
  centre.forEach((value, node) => {
    if (domains.integer[node] === 0) return;
    const direction = +(value === domains.lower[node]) - +(value === domains.upper[node]);
    if (direction !== 0) rows.addTerm(node, direction);
    limit += direction * value;
    domains.lower[node] = domains.roundUp(node, value - radius);
    domains.upper[node] = domains.roundDown(node, value + radius);
  });
  const level = Math.max(SOFT + 1, problem.levelCount);
  rows.finish(-Infinity, limit, 0, level, 1);
  return { ...problem, domains, rows: rows.build(), levelCount: level + 1 };
}
