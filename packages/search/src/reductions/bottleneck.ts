import { type Definition, NO_NODE, SOFT } from '@oneway/core';
import { RowsBuilder } from '@oneway/invariants';
import { type Problem, withinDomains } from '@oneway/models';
import { beforeHeavyWork } from '../framework/heavy.js';
import { checkProcedure, type Procedure, procedure, type ProcedureOrName } from '../framework/procedure.js';
import { Subsearch } from '../framework/subsearch.js';

/** The `max` that is all there is to minimise, or the `min` that is all there is to maximise, if it is an integer. */
export function bottleneckOf({ objective: { cost }, definitions, rows, domains }: Problem): Definition | undefined {
  const node = cost.findIndex((own) => own !== 0);
  if (
    node < 0 ||
    node !== cost.findLastIndex((own) => own !== 0) ||
    rows.level.includes(SOFT) ||
    domains.integer[node] === 0
  )
    return undefined;
  return definitions.find(
    ({ node: own, invariant }) => own === node && (invariant.extremumSign?.() ?? 0) * cost[node] > 0,
  );
}

/** The problem of getting every input of the bottleneck to `limit`, with no objective. Nothing when one cannot. */
function withLimit(problem: Problem, { node: bottleneck, inputs }: Definition, limit: number): Problem | undefined {
  const sign = Math.sign(problem.objective.cost[bottleneck]);
  const isDefined = new Set(problem.definitions.map(({ node }) => node));
  const domains = problem.domains.copy();
  const rows = new RowsBuilder();
  for (let row = 0; row < problem.rows.count; row++) rows.copyRow(problem.rows, row);
  for (const { node, scale, offset } of inputs) {
    const [rate, room] = [sign * scale, sign * (limit - offset)];
    if ((node === NO_NODE ? 0 : rate * (rate > 0 ? domains.lower : domains.upper)[node]) > room) return undefined;
    if (isDefined.has(node)) {
      rows.addTerm(node, rate);
      rows.finish(-Infinity, room, 0, 1, 1);
    } else if (node !== NO_NODE) {
      (rate > 0 ? domains.upper : domains.lower)[node] =
        rate > 0 ? domains.atMost(node, room / rate) : domains.atLeast(node, room / rate);
    }
  }
  const objective = { cost: new Float64Array(domains.lower.length), offset: 0 };
  return { ...problem, domains, rows: rows.build(), objective, levelCount: Math.max(2, problem.levelCount) };
}

/**
 * A maximum falls only when its last worst input does, so it gives a search no slope to follow. This asks instead for
 * every input to beat the best assignment's maximum, which does, and asks again each time that succeeds.
 */
export function tightenBottleneck(part: ProcedureOrName): Procedure {
  const inner = checkProcedure(part, 'tightenBottleneck');
  return procedure('tightenBottleneck', function* (search) {
    const { problem, best } = search;
    const bottleneck = bottleneckOf(problem);
    for (let improvements = -1; bottleneck && best.feasible && best.improvements > improvements;) {
      improvements = best.improvements;
      yield* beforeHeavyWork(search);
      const limited = withLimit(
        problem,
        bottleneck,
        best.values[bottleneck.node] - Math.sign(problem.objective.cost[bottleneck.node]),
      );
      if (!limited) return;
      const subsearch = new Subsearch(search, withinDomains(limited, limited.domains), 'heuristic', best.values);
      subsearch.child.target = -Infinity;
      yield* subsearch.run(inner);
    }
  });
}
