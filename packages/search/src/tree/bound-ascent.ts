import type { PartOptions, Procedure } from '../framework/procedure.js';
import { byRules } from './branching.js';
import { depthFirst } from './depth-first.js';
import { type ValueRule, variableRules } from './rules.js';
import { treeAtRoot } from './tree.js';
import { scalarProcedure } from '../reductions/fixed-collections.js';

/** The demand rises twice as fast after each refutation that took fewer dead ends than this. */
const EASY_FAILURES = 20;
/** A demand this share of a step above the bound admits just one value of the objective. */
const NEARLY_ONE = 0.999;

/**
 * Asks for an objective at the bound, searches all assignments in the order in which the variables were made, and
 * raises the bound when there is none. So tight a demand propagates far, which finds optima that are isolated. Each
 * dead end is a step. It needs a finite bound and costs with a common step.
 */
export function boundAscent(options?: PartOptions): Procedure {
  return scalarProcedure(
    'boundAscent',
    function* (search) {
      const { resolution, random } = search;
      const tree = resolution.step > 0 ? yield* treeAtRoot(search) : undefined;
      if (!tree) return;
      const anyValue: ValueRule = ({ node }) => tree.store.domains.random(node, random);
      for (let stride = 1; Number.isFinite(search.bound);) {
        const demand = Math.min(search.cutoff, search.bound + NEARLY_ONE * stride * resolution.step);
        let failures = 0;
        const outcome = yield* depthFirst(tree, {
          branchings: [byRules(tree.variables, variableRules.first, anyValue, 0)],
          limit: () => demand,
          steps: 'dead ends',
          onFailure: () => failures++,
          onLeaf: (values) => search.offer(values.slice()),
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
