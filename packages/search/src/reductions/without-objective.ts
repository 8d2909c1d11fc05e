import { compose, feasibilityProblem, presolve, type Problem, type Reduction } from '@oneway/models';
import { beforeHeavyWork, inHeavyPhases } from '../framework/heavy.js';
import {
  checkProcedure,
  type PartOptions,
  type Procedure,
  type ProcedureOrName,
  type Run,
} from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { Subsearch } from '../framework/subsearch.js';
import { onLinear } from '../lp/on-linear.js';

export function feasibilityProblemOf(search: Search): Reduction {
  return search.shared(feasibilityProblemOf, () => feasibilityProblem(search.problem));
}

/** Runs a procedure on the presolved problem of finding any feasible assignment, if that `suits` it. */
export function* searchForAny(
  search: Search,
  inner: Procedure,
  suits: (problem: Problem) => boolean = () => true,
): Run {
  yield* beforeHeavyWork(search);
  const bare = feasibilityProblemOf(search);
  const presolved = yield* inHeavyPhases(search, presolve(bare.problem, search.clock));
  if (!presolved) return search.prove(Infinity);
  if (!suits(presolved.problem)) return;
  const sub = new Subsearch(search, compose(bare, presolved), 'heuristic');
  // The target is an objective of the whole model.
  sub.child.target = -Infinity;
  yield* sub.run(inner);
  if (sub.child.bound === Infinity) search.prove(Infinity);
}

/**
 * Runs a procedure until it finds a feasible assignment, on the model without its objective and without the rows that only measure
 * a cost. Presolve often leaves little of that. It needs linear rows, and does nothing once a feasible assignment is known.
 */
export function withoutObjective(part: ProcedureOrName, options?: PartOptions): Procedure {
  const inner = checkProcedure(part, 'withoutObjective');
  return onLinear('withoutObjective', options, function* (search) {
    if (search.best.feasible) return;
    yield* searchForAny(search, inner);
    search.load(search.best.values);
  });
}
