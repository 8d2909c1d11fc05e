import { SOFT } from '@oneway/core';
import type { ArmPlan } from '../combinators/arm.js';
import type { Search } from '../framework/search.js';
import { conflictWalk } from '../local/tables/conflict-walk.js';
import { annealedRegions } from '../local/tables/annealed-regions.js';
import { variableDepthSearch } from '../local/variable-depth/variable-depth.js';
import { limitedDiscrepancy } from '../lns/limited-discrepancy.js';
import { connectedVariables } from '../lns/conflict-regions.js';
import { fixedShare, growingSize } from '../lns/sizes.js';
import { variableNeighborhoodSearch } from '../lns/variable-neighborhood-search.js';
import { planTreeArms } from './general-arms.js';

/** Searches with propagation get this share of their usual time, since they know little of cost tables. */
const TREE_SCALE = 0.2;
/** Beyond this many variables, a rebuild by limited discrepancy search takes longer than it is worth. */
const LARGEST_REBUILT = 30;
/** Within this many steps of the objective from the bound, it may be that every table can be satisfied. */
const NEARLY_SATISFIED = 4;

/** The parts of the portfolio for a network of cost tables, by name, in the order of their first turns. */
export function planTableArms(search: Search): Record<string, ArmPlan> {
  const { best } = search;
  const relax = connectedVariables();
  const complete = limitedDiscrepancy({ discrepancies: Infinity, bound: 'reversible' });
  const isNearlySatisfied = (): boolean =>
    best.quality[SOFT] - search.bound <= NEARLY_SATISFIED * search.resolution.step;
  const repairShare = (): number => (isNearlySatisfied() ? 25 : best.feasible ? 0.1 : 2);
  const never = (): boolean => false;
  return {
    annealing: { part: annealedRegions(), share: () => 6 },
    walk: { part: conflictWalk(), share: repairShare, follows: never },
    chains: { part: variableDepthSearch(), share: repairShare, follows: never },
    vns: { part: variableNeighborhoodSearch({ relax, size: growingSize(4, LARGEST_REBUILT) }) },
    proof: {
      part: variableNeighborhoodSearch({ name: 'branchAndBound', rebuild: complete, size: fixedShare(1) }),
      share: () => 0.2,
    },
    ...planTreeArms(search, TREE_SCALE),
  };
}
