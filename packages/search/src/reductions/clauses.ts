import { classifyRows, presolve, RowKind } from '@oneway/models';
import { inHeavyPhases } from '../framework/heavy.js';
import { checkProcedure, type Procedure, type ProcedureOrName } from '../framework/procedure.js';
import { Subsearch } from '../framework/subsearch.js';
import { scalarProcedure } from './fixed-collections.js';

/** A problem is one of clauses when at least this share of its rows are. */
const CLAUSE_SHARE = 0.9;

/** Without its objective, presolve can take more from a problem. If clauses are what is left, this runs a procedure on them. */
export function asClauses(part: ProcedureOrName): Procedure {
  const inner = checkProcedure(part, 'asClauses');
  return scalarProcedure(inner.name, function* (search) {
    const { problem } = search;
    const objective = { cost: new Float64Array(problem.objective.cost.length), offset: 0 };
    const reduction = yield* inHeavyPhases(search, presolve({ ...problem, objective }, search.clock));
    if (!reduction) return search.prove(Infinity);
    const kinds = classifyRows(reduction.problem);
    const clauses = kinds.filter((kind) => kind === RowKind.clause || kind === RowKind.implication);
    if (clauses.length < CLAUSE_SHARE * kinds.length) return;
    const subsearch = new Subsearch(search, reduction, 'heuristic');
    yield* subsearch.run(inner);
  });
}
