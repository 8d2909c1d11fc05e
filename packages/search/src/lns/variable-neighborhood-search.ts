import { limitsOf, type PartOptions, type Procedure } from '../framework/procedure.js';
import { limitedDiscrepancy } from './limited-discrepancy.js';
import { checkRegions, type Rebuilder, type Region, rounds } from './relax-and-rebuild.js';
import { conflictVariables } from './regions/conflict-regions.js';
import type { SizeRule } from './sizes.js';
import { scalarProcedure } from '../reductions/fixed-collections.js';

/** What `variableNeighborhoodSearch` takes beside the limits. */
export interface VariableNeighborhoodOptions extends PartOptions {
  /** Which variables are relaxed. `conflictVariables()` by default. */
  readonly relax?: Region;
  /** How they are given new values. `limitedDiscrepancy()` by default. */
  readonly rebuild?: Rebuilder;
  /** How many are relaxed. `growingSize()` by default. */
  readonly size?: SizeRule;
}

/**
 * VNS/LDS+CP (Loudni and Boizumault, 2003): again and again, relaxes some variables of the current assignment and
 * rebuilds them. Each round is a step. A complete rebuild of all the variables proves the result the best.
 */
export function variableNeighborhoodSearch(options: VariableNeighborhoodOptions = {}): Procedure {
  const name = 'variableNeighborhoodSearch';
  const limits = limitsOf(name, options, { relax: true, rebuild: true, size: true });
  const { relax = conflictVariables(), rebuild = limitedDiscrepancy(), size } = options;
  return scalarProcedure(name, rounds(name, { regions: checkRegions(name, [relax], 'relax'), rebuild, size }), limits);
}
