import { deltaTabuSearch } from '../local/delta-tabu/delta-tabu-search.js';
import { tableNetworkOf } from '@oneway/invariants';
import { Claim, type PortfolioMember } from '../combinators/portfolio-member.js';
import { standingOf } from '../combinators/traits.js';
import type { Procedure } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { limitedDiscrepancy } from '../lns/limited-discrepancy.js';
import { connectedVariables } from '../lns/regions/conflict-regions.js';
import { fixedShare, growingSize } from '../lns/sizes.js';
import { variableNeighborhoodSearch } from '../lns/variable-neighborhood-search.js';
import { annealedRegions } from '../local/tables/annealed-regions.js';
import { conflictWalk } from '../local/tables/conflict-walk.js';
import { variableDepthSearch } from '../local/variable-depth/variable-depth.js';
import { generalMembers, treeMembers } from './general-members.js';

/** Beyond this many variables, a rebuild by limited discrepancy search takes longer than it is worth. */
const LARGEST_REBUILT = 30;

const { none, slight, minor, full, major, dominant } = Claim;

/** The members of `auto` for a network of cost tables, in the order of their first turns. */
export function tableMembers(search: Search, linear: Procedure): PortfolioMember[] {
  const now = standingOf(search);
  const complete = limitedDiscrepancy({ discrepancies: Infinity, bound: 'reversible' });
  const repairClaim = (): number => (now.isNearlySatisfied ? dominant : search.best.feasible ? slight : full);
  const tabu = {
    procedure: deltaTabuSearch(),
    claim: (): number => (now.isNearlySatisfied ? major : none),
    follows: false,
    runsOnce: true,
  };
  return [
    { procedure: annealedRegions(), claim: major },
    { procedure: conflictWalk(), claim: repairClaim, follows: false },
    { procedure: variableDepthSearch(), claim: repairClaim, follows: false },
    { procedure: variableNeighborhoodSearch({ relax: connectedVariables(), size: growingSize(4, LARGEST_REBUILT) }) },
    {
      procedure: variableNeighborhoodSearch({ name: 'branchAndBound', rebuild: complete, size: fixedShare(1) }),
      claim: slight,
    },
    // Propagation knows little of cost tables. What is not a table needs the searches that suit any model.
    ...(tableNetworkOf(search.problem)?.isWhole
      ? [tabu, ...treeMembers(search, () => minor)]
      : generalMembers(search, linear)),
  ];
}
