import { nonlinearInvariant } from '@oneway/models';
import type { PartOptions, Procedure } from '../framework/procedure.js';
import { largeNeighborhoodSearch } from './large-neighborhood-search.js';
import { connectedRows, crossover } from './regions.js';
import { rens, rins } from './relaxation-regions.js';
import { scalarProcedure } from '../reductions/fixed-collections.js';

/** `largeNeighborhoodSearch` over the regions that suit the model: all four on a linear one, or else connected rows. */
export function lns(options?: PartOptions): Procedure {
  const name = options?.name ?? 'lns';
  const linear = largeNeighborhoodSearch([rens(), rins(), connectedRows(), crossover()], { name });
  const general = largeNeighborhoodSearch([connectedRows()], { name });
  return scalarProcedure(
    'lns',
    (search) => (nonlinearInvariant(search.problem) ? general : linear).run(search),
    options,
  );
}
