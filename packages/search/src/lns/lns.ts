import { nonlinearInvariant } from '@oneway/models';
import type { PartOptions, Procedure } from '../framework/procedure.js';
import { withSumsAsRows } from '../lp/on-linear.js';
import { scalarProcedure } from '../reductions/fixed-collections.js';
import { largeNeighborhoodSearch } from './large-neighborhood-search.js';
import { connectedRows, crossover } from './regions/regions.js';
import { proximity, rens, rins } from './regions/relaxation-regions.js';
import { rounds } from './relax-and-rebuild.js';
import { adaptiveSize } from './sizes.js';
import { treeRebuild } from './tree-rebuild.js';
import { rowBlocks, stretch, usedVariables } from './regions/structure-regions.js';
import type { SubProblemOptions } from './sub-problem.js';

/** `largeNeighborhoodSearch` over the regions that suit the model: all of them on a linear one, or else connected rows. */
export function lns({ rebuild = 'simplex', effort, ...limits }: PartOptions & SubProblemOptions = {}): Procedure {
  const options = { name: limits.name ?? 'lns', rebuild, effort };
  const regions = [rens(), rins(), connectedRows(), proximity(), rowBlocks(), stretch(), usedVariables(), crossover()];
  const linear = largeNeighborhoodSearch(regions, options);
  const general = largeNeighborhoodSearch([connectedRows()], options);
  return scalarProcedure(
    'lns',
    (search) => (nonlinearInvariant(search.problem) ? general : linear).run(search),
    limits,
  );
}

/** The regions of `lns` that need no relaxation, rebuilt by `treeRebuild`. It suits rows that propagate well, such as disjunctions. */
export function learningLns(options?: PartOptions): Procedure {
  const name = 'learningLns';
  const regions = [connectedRows(), rowBlocks(), stretch(), usedVariables()];
  const size = adaptiveSize({ first: 50, growth: 1.2 });
  const run = rounds(name, { regions, rebuild: treeRebuild(), size, reward: 0.9, from: 'best' });
  return scalarProcedure(
    name,
    (search) => (nonlinearInvariant(search.problem) ? run(search) : withSumsAsRows(search, run)),
    options,
  );
}
