import { Claim, type PortfolioMember } from '../combinators/portfolio-member.js';
import { standingOf } from '../combinators/traits.js';
import type { Search } from '../framework/search.js';
import { tourProblemOf } from '../local/tour/tour-problem.js';
import { ruinAndRecreate } from './on-demand.js';
import { hasScalars } from '../reductions/fixed-collections.js';

/** Beyond this many items, moves of one or two at a time find nothing that ruin and recreate does not. */
const FEW_ITEMS = 40;
/** If this many rounds per item find no feasible plan, the other members get to try. */
const ROUNDS_TO_FIRST_PLAN = 100;

/** The member of `auto` for a model with lists. It has all the time if there are many items, and nothing else to decide. */
export function routingMember(search: Search): PortfolioMember {
  const { collections = [], definitions } = search.problem;
  const pools = new Set(collections.filter(({ isOrdered }) => isOrdered).map(({ pool }) => pool));
  const itemCount = [...pools].reduce((total, { items }) => total + items.length, 0);
  const hasOthers = hasScalars(search) || collections.some(({ isOrdered }) => !isOrdered);
  const isAlone =
    !hasOthers && pools.size === 1 && definitions.some(({ invariant }) => invariant.pathCosts !== undefined);
  const now = standingOf(search);
  const isOnTrack = (): boolean =>
    search.best.feasible || now.stepsOf('ruinAndRecreate') < ROUNDS_TO_FIRST_PLAN * itemCount;
  const claim = (): number => (isAlone && itemCount > FEW_ITEMS && isOnTrack() ? Claim.exclusive : Claim.major);
  return {
    procedure: ruinAndRecreate(),
    claim: itemCount === 0 || tourProblemOf(search) ? Claim.none : claim,
    follows: hasOthers ? true : 'ifInfeasible',
    paysLate: true,
  };
}
