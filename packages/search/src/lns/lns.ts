import { nonlinearInvariant } from '@oneway/models';
import type { PartOptions, Procedure } from '../framework/procedure.js';
import { scalarProcedure } from '../reductions/fixed-collections.js';
import { largeNeighborhoodSearch } from './large-neighborhood-search.js';
import { connectedRows, crossover } from './regions.js';
import { proximity, rens, rins } from './relaxation-regions.js';
import { rowBlocks, stretch, usedVariables } from './structure-regions.js';
import type { SubProblemOptions } from './sub-problem.js';

/** `largeNeighborhoodSearch` over the regions that suit the model: all of them on a linear one, or else connected rows. */
export function lns({ rebuild = 'simplex', effort, ...limits }: PartOptions & SubProblemOptions = {}): Procedure {
  const options = { name: limits.name ?? 'lns', rebuild, effort };
  const regions = [rens(), rins(), connectedRows(), proximity(), rowBlocks(), stretch(), usedVariables(), crossover()];
  const linear = largeNeighborhoodSearch(regions, options);
  const general = largeNeighborhoodSearch([connectedRows()], options);
  return scalarProcedure('lns', (search) => (nonlinearInvariant(search.problem) ? general : linear).run(search), limits);
}
