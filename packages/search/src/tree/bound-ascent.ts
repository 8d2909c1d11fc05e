import { NO_NODE, SOFT } from '@oneway/core';
import { beforeHeavyWork } from '../framework/heavy.js';
import { type PartOptions, type Procedure, procedure } from '../framework/procedure.js';
import { freshEngine } from './branching.js';
import { depthFirst } from './depth-first.js';

/** The demand rises twice as fast after each refutation that took fewer dead ends than this. */
const EASY_FAILURES = 20;
/** A demand this share of a step above the bound admits just one value of the objective. */
const NEARLY_ONE = 0.999;

/**
 * Asks for an objective at the bound, searches all assignments in the order in which the variables were made, and
 * raises the bound when there is none. So tight a demand propagates far, which finds optima that are isolated. Each
 * dead end is a step. It needs a finite bound and costs with a common step, and does nothing with soft rows.
 */
export function boundAscent(options?: PartOptions): Procedure {
  return procedure(
    'boundAscent',
    function* (search) {
      const { resolution, problem, random } = search;
      if (resolution.step === 0 || problem.rows.level.includes(SOFT)) return;
      yield* beforeHeavyWork(search);
      const engine = freshEngine(search);
      for (let stride = 1; Number.isFinite(search.bound);) {
        const demand = Math.min(search.cutoff, search.bound + NEARLY_ONE * stride * resolution.step);
        let failures = 0;
        engine.limitObjective(demand);
        engine.wakeAll();
        const outcome = yield* depthFirst(search, engine, {
          order: engine.variables,
          pick: () => NO_NODE,
          prefer: (variable) => engine.domains.random(variable, random),
          onFailure: () => (failures++, search.pass()),
          onLeaf: () => (search.offer(engine.domains.lower.slice()), true),
          maxFailures: Infinity,
          maxWork: Infinity,
        });
        if (outcome === 'partial') return;
        if (outcome === 'exhausted') search.proveBeyond(demand, Infinity);
        stride = outcome === 'exhausted' && failures < EASY_FAILURES ? 2 * stride : 1;
        search.pass();
        yield;
      }
    },
    options,
  );
}
