import { checkList, nonlinearInvariant } from '@oneway/models';
import { limitsOf, type PartOptions, type Procedure, type Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { withSumsAsRows } from '../lp/on-linear.js';
import { type Region, rounds } from './relax-and-rebuild.js';
import { adaptiveSize } from './sizes.js';
import { solverFor, subProblemRebuilder, type SubProblemOptions } from './sub-problem.js';
import { scalarProcedure } from '../reductions/fixed-collections.js';

/** What `largeNeighborhoodSearch` takes beside the limits. */
export interface LargeNeighborhoodOptions extends PartOptions, SubProblemOptions {}

/** Rounds are few and dear, so a region's size changes fast. */
const SIZES = { least: 8, growth: 1.6, shrinkage: 1.4 };
/** A region that gains as much as usual goes again at once. */
const REWARD = 1.3;

/**
 * Again and again, fixes all but a region of the best assignment and solves what is left (Shaw, 1998). Each round is
 * a step. A region's size follows what the rebuild can finish; one that grows to the whole model proves its optimum.
 */
export function largeNeighborhoodSearch(regions: readonly Region[], options: LargeNeighborhoodOptions = {}): Procedure {
  const name = 'largeNeighborhoodSearch';
  const limits = limitsOf(name, options, { rebuild: true, effort: true });
  checkList(regions, `${name}: the first argument`);
  const rebuild = subProblemRebuilder(name, options);
  const run = (search: Search): Run => {
    const size = adaptiveSize({ ...SIZES, first: solverFor(search, options).size });
    return search.once(run, () => rounds(name, { regions, rebuild, size, reward: REWARD, from: 'best' }))(search);
  };
  return scalarProcedure(
    name,
    (search) => (nonlinearInvariant(search.problem) ? run(search) : withSumsAsRows(search, run)),
    limits,
  );
}
