import { SOFT } from '@oneway/core';
import { activityOf, type Rows, RowsBuilder, violationAt } from '@oneway/invariants';
import { type Problem, sameNodes, withObjectiveRow } from '@oneway/models';
import { checkProcedure, type Procedure, type ProcedureOrName, type Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { Subsearch } from '../framework/subsearch.js';
import { LinearProgram } from './highs/linear-program.js';
import { onLinear } from './on-linear.js';
import { relaxationOf } from './rounding/rounding.js';

/** Each soft row costs one LP, so only this many are tried. */
const MOST_PROGRAMS = 200;
/** An LP's optimum may be off by this share, and a limit must stay on the safe side of it. */
const LP_ERROR = 1e-7;

/**
 * Runs a procedure with each soft row's limit moved to the best that the LP allows it (Walser, 1999, section 3.1.3), and
 * with the objective as one more such row. Feasible assignments cost what they did, but a search is no longer drawn
 * towards values that none of them has.
 */
export function rebounded(given: ProcedureOrName): Procedure {
  const inner = checkProcedure(given, 'rebounded');
  return onLinear('rebounded', undefined, function* (search) {
    const relaxation = yield* relaxationOf(search);
    const problem = relaxation && (yield* rebound(search, relaxation.values));
    if (!problem) return yield* inner.run(search);
    const subsearch = new Subsearch(search, sameNodes(problem), 'equivalent');
    subsearch.adopt();
    yield* subsearch.run(inner);
    search.load(subsearch.child.current);
  });
}

/** A row that `point` meets cannot be moved, since that is a solution of the LP. */
export function* rebound(search: Search, point: Float64Array): Run<Problem | undefined> {
  const { problem } = search;
  const rows = withObjectiveRow(problem);
  const objectiveRow = rows.count - 1;
  const hardOnly = new Subsearch(search, sameNodes(withoutSoftRows(problem)), 'heuristic');
  const program = LinearProgram.of(hardOnly.child);
  if (!program) return undefined;
  const [lower, upper, price] = [rows.lower.slice(), rows.upper.slice(), rows.price.slice()];
  let { cost, offset } = problem.objective;

  const least = rows.length(objectiveRow) > 0 ? yield* leastActivity(program, rows, objectiveRow, 1) : -Infinity;
  if (least > -Infinity) {
    [upper[objectiveRow], price[objectiveRow]] = [least, 1];
    [cost, offset] = [cost.map(() => 0), offset + least];
  }
  for (let row = 0, programs = 0; row < objectiveRow && programs < MOST_PROGRAMS; row++) {
    const activity = activityOf(rows, row, point);
    if (rows.level[row] !== SOFT || violationAt(rows, row, activity) === 0) continue;
    programs++;
    const [side, limits] = activity > upper[row] ? [1, upper] : [-1, lower];
    const unavoidable = (yield* leastActivity(program, rows, row, side)) - side * limits[row];
    if (!(unavoidable > 0)) continue;
    limits[row] += side * unavoidable;
    offset += price[row] * unavoidable;
  }
  return { ...problem, rows: rows.with({ lower, upper, price }), objective: { cost, offset } };
}

/** A lower bound on `side` times the row's activity; whole, if that always is. */
function* leastActivity(program: LinearProgram, rows: Rows, row: number, side: number): Run<number> {
  const cost = new Map<number, number>();
  for (let entry = rows.start[row]; entry < rows.start[row + 1]; entry++) {
    cost.set(rows.target[entry], side * rows.coefficient[entry]);
  }
  program.setCosts(cost);
  const outcome = yield* program.prove();
  if (typeof outcome === 'string') return -Infinity;
  const safe = outcome.bound - LP_ERROR * (1 + Math.abs(outcome.bound));
  return rows.tolerance[row] === 0 ? Math.ceil(safe) : safe;
}

function withoutSoftRows(problem: Problem): Problem {
  const { rows, objective } = problem;
  const hard = new RowsBuilder();
  for (let row = 0; row < rows.count; row++) if (rows.level[row] !== SOFT) hard.copyRow(rows, row);
  return { ...problem, rows: hard.build(), objective: { cost: objective.cost.map(() => 0), offset: 0 } };
}
