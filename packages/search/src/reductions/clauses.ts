import { classifyRows, type Problem, RowKind } from '@oneway/models';
import { checkProcedure, type Procedure, type ProcedureOrName } from '../framework/procedure.js';
import { scalarProcedure } from './fixed-collections.js';
import { searchForAny } from './without-objective.js';

/** A problem is one of clauses when at least this share of its rows are. */
const CLAUSE_SHARE = 0.9;

function isOfClauses(problem: Problem): boolean {
  const kinds = classifyRows(problem);
  return (
    kinds.filter((kind) => kind === RowKind.clause || kind === RowKind.implication).length >=
    CLAUSE_SHARE * kinds.length
  );
}

/** Without its objective, presolve can take more from a problem. If clauses are what is left, this runs a procedure on them. */
export function asClauses(part: ProcedureOrName): Procedure {
  const inner = checkProcedure(part, 'asClauses');
  return scalarProcedure(inner.name, (search) => searchForAny(search, inner, isOfClauses));
}
