import { NO_NODE } from '@oneway/core';
import { RowsBuilder, toColumns } from '@oneway/invariants';
import { type Problem, sameNodes } from '@oneway/models';
import { beforeHeavyWork } from '../../framework/heavy.js';
import type { Procedure, Run } from '../../framework/procedure.js';
import type { Search } from '../../framework/search.js';
import { Subsearch } from '../../framework/subsearch.js';
import { type Keeper, requiredInvariants } from './keeper.js';
import { asPermutation } from './permutation.js';
import { asSchedule } from './schedule.js';
import { findTaskNetwork } from './task-network.js';
import { asTour } from './tour.js';

const KEEPERS = Symbol('keepers');
/** Matching variables to values goes through hash maps, and takes this many times as long as compiling. */
const ESTABLISHING_HEAVINESS = 6;

/** The keepers that a problem's global constraints allow, tours first. Some may share variables. */
export function findKeepers(problem: Problem): Keeper[] {
  const required = requiredInvariants(problem);
  const isDefined = new Set(problem.definitions.map(({ node }) => node));
  const network = findTaskNetwork(problem, required, isDefined);
  return [
    ...required.map((each) => asTour(problem, each, isDefined)),
    network && asSchedule(problem, network),
    ...required.map((each) => asPermutation(problem, each, isDefined)),
  ].filter((keeper) => keeper !== undefined);
}

/** The keepers that `keepingStructure` has established for this search. */
export function keepersOf(search: Search): readonly Keeper[] {
  return search.once(KEEPERS, () => []);
}

/** The problem without the constraints that the keepers ensure, and without their invariants if nothing else reads them. */
function withoutEnsured(problem: Problem, keepers: readonly Keeper[]): Problem {
  const { rows, definitions, objective } = problem;
  const { start } = toColumns(rows, objective.cost.length);
  const isRead = new Set(definitions.flatMap(({ inputs }) => inputs.map(({ node }) => node))).add(NO_NODE);
  const ensured = keepers.flatMap(({ ensures }) => ensures);
  const droppedRows = new Set(ensured.map(({ row }) => row));
  const droppedNodes = new Set(
    ensured
      .map(({ definition }) => definition.node)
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

/** Makes permutations, tours and schedules hold, and runs a procedure whose moves keep them so; see `keepersOf`. */
export function keepingStructure(inner: Procedure): Procedure {
  return {
    name: inner.name,
    *run(search): Run {
      yield* beforeHeavyWork(search, search.problem, ESTABLISHING_HEAVINESS);
      const start = search.current.slice();
      const taken = new Set<number>();
      const keepers = findKeepers(search.problem).filter((keeper) => {
        if (keeper.variables.some((variable) => taken.has(variable)) || !keeper.establish(start, search.random))
          return false;
        for (const variable of keeper.variables) taken.add(variable);
        return true;
      });
      if (keepers.length === 0) return yield* inner.run(search);
      yield* beforeHeavyWork(search);
      const subsearch = new Subsearch(search, sameNodes(withoutEnsured(search.problem, keepers)), 'heuristic', start);
      subsearch.child.once(KEEPERS, () => keepers);
      yield* subsearch.run(inner);
    },
  };
}
