import { NO_NODE } from '@oneway/core';
import { RowsBuilder } from '@oneway/invariants';
import { nonlinearInvariant, type Problem, withinDomains } from '@oneway/models';
import { beforeHeavyWork } from '../framework/heavy.js';
import { checkProcedure, type Procedure, type ProcedureOrName, type Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { Subsearch } from '../framework/subsearch.js';
import { withFixedCollections } from './fixed-collections.js';

/** A problem without its nonlinear invariants, and without the sums, rows and costs that read them. */
interface LinearPart {
  readonly problem: Problem;
  /** Whether no assignment costs more in it than in the whole. It is so unless a dropped cost has no least value. */
  readonly isRelaxation: boolean;
}

function linearPartOf(whole: Problem): LinearPart {
  const { rows, objective } = whole;
  const [domains, cost, kept] = [whole.domains.copy(), objective.cost.slice(), new RowsBuilder()];
  const isDropped = new Uint8Array(cost.length);
  let least = 0;
  for (const definition of whole.definitions) {
    const { node, inputs } = definition;
    const readsDropped = inputs.some((input) => input.node !== NO_NODE && isDropped[input.node] === 1);
    if (!readsDropped && !nonlinearInvariant({ definitions: [definition] })) continue;
    if (cost[node] !== 0) least += cost[node] * (cost[node] > 0 ? domains.lower : domains.upper)[node];
    cost[node] = domains.lower[node] = domains.upper[node] = 0;
    isDropped[node] = domains.integer[node] = 1;
  }
  for (let row = 0; row < rows.count; row++) {
    let entry = rows.start[row];
    while (entry < rows.start[row + 1] && isDropped[rows.target[entry]] === 0) entry++;
    if (entry === rows.start[row + 1]) kept.copyRow(rows, row);
  }
  const isRelaxation = Number.isFinite(least);
  const definitions = whole.definitions.filter(({ node }) => isDropped[node] === 0);
  const offset = objective.offset + (isRelaxation ? least : 0);
  return { isRelaxation, problem: { ...whole, domains, definitions, rows: kept.build(), objective: { cost, offset } } };
}

const linearPartIn = (search: Search): LinearPart => search.shared(linearPartOf, () => linearPartOf(search.problem));

/** Whether at least half of a model's rows are in its linear part, and some of its costs if it has any. */
export function isMostlyLinear(search: Search): boolean {
  const [whole, part] = [search.problem, linearPartIn(search).problem];
  const hasCosts = ({ objective }: Problem): boolean => objective.cost.some((cost) => cost !== 0);
  return 2 * part.rows.count >= Math.max(1, whole.rows.count) && hasCosts(part) === hasCosts(whole);
}

/**
 * Runs a procedure on the linear part of the model, which leaves out each constraint and cost that reads a nonlinear
 * invariant. What it finds is checked against the whole model, and its bounds count wherever they hold for that.
 */
export function onLinearPart(part: ProcedureOrName): Procedure {
  const inner = checkProcedure(part, 'onLinearPart');
  return withFixedCollections({
    name: inner.name,
    *run(search): Run {
      yield* beforeHeavyWork(search);
      const { problem, isRelaxation } = linearPartIn(search);
      const subsearch = new Subsearch(
        search,
        withinDomains(problem, problem.domains),
        isRelaxation ? 'relaxation' : 'heuristic',
      );
      subsearch.child.target = -Infinity;
      yield* subsearch.run(inner, { relays: true });
    },
  });
}
