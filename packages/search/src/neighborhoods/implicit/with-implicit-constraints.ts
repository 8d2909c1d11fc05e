import type { ImplicitConstraint } from '@oneway/core';
import { RowsBuilder, toColumns } from '@oneway/invariants';
import { arrangementOf, type Problem, sameNodes } from '@oneway/models';
import { beforeHeavyWork } from '../../framework/heavy.js';
import { checkProcedure, type Procedure, type ProcedureOrName, type Run } from '../../framework/procedure.js';
import type { Search } from '../../framework/search.js';
import { Subsearch } from '../../framework/subsearch.js';
import { establishAround, establishImplicitConstraints, mayHaveImplicitConstraints, type Offer } from './find.js';

const ESTABLISHED = Symbol('established');
/** Matching variables to values goes through hash maps, and takes this many times as long as compiling. */
const ESTABLISHING_HEAVINESS = 6;

/** The implicit constraints that `withImplicitConstraints` has established for this search. */
export function implicitConstraintsOf(search: Search): readonly ImplicitConstraint[] {
  return search.once(ESTABLISHED, () => []);
}

/** The problem without the rows that the moves ensure, and without their invariants if nothing else reads them. */
function withoutEnsured(problem: Problem, established: readonly Offer[]): Problem {
  const { rows, definitions, objective } = problem;
  const { start } = toColumns(rows, objective.cost.length);
  const isRead = new Set(definitions.flatMap(({ inputs }) => inputs.map(({ node }) => node)));
  const ensured = established.filter(({ constraint }) => !constraint.isApproximate);
  const droppedRows = new Set(ensured.flatMap((offer) => offer.rows));
  const droppedNodes = new Set(
    ensured
      .flatMap((offer) => offer.definitions.map(({ node }) => node))
      .filter((node) => !isRead.has(node) && start[node + 1] - start[node] === 1 && objective.cost[node] === 0),
  );
  const domains = problem.domains.copy();
  for (const node of droppedNodes) domains.lower[node] = domains.upper[node] = 0;
  const kept = new RowsBuilder();
  for (let row = 0; row < rows.count; row++) if (!droppedRows.has(row)) kept.copyRow(rows, row);
  return {
    ...problem,
    domains,
    rows: kept.build(),
    definitions: definitions.filter(({ node }) => !droppedNodes.has(node)),
  };
}

/**
 * Makes the implicit constraints hold, such as permutations, tours, schedules and exactly-one rows, and runs a procedure
 * that no longer checks them. Its moves must keep them true, as those of `implicitMoves` and `focusedMoves` do.
 */
export function withImplicitConstraints(part: ProcedureOrName): Procedure {
  const inner = checkProcedure(part, 'withImplicitConstraints');
  return {
    name: inner.name,
    *run(search): Run {
      const { problem, hint, random } = search;
      if (!mayHaveImplicitConstraints(problem)) return yield* inner.run(search);
      yield* beforeHeavyWork(search, problem, ESTABLISHING_HEAVINESS);
      const start = search.current.slice();
      const given = hint ? [...hint.keys()].filter((node) => hint[node] === start[node]) : [];
      if (given.length > 0) establishAround(problem, start, given, random);
      // A permutation's moves would keep its variables from changing together with those that they belong to.
      const bundled = new Set((yield* arrangementOf(problem)).bundles.flatMap((bundle) => [...bundle]));
      const established = establishImplicitConstraints(
        problem,
        start,
        random,
        ({ strength = 0, variables }) => strength > 0 || !variables.some((variable) => bundled.has(variable)),
      );
      if (established.length === 0) return yield* inner.run(search);
      yield* beforeHeavyWork(search);
      const key = `without ${established.map(({ rows, constraint }) => (constraint.isApproximate ? '' : rows))}`;
      const unchecked = search.shared(key, () => withoutEnsured(problem, established));
      const subsearch = new Subsearch(search, sameNodes(unchecked), 'heuristic', start);
      subsearch.child.once(ESTABLISHED, () => established.map(({ constraint }) => constraint));
      yield* subsearch.run(inner);
    },
  };
}
