import { Claim, type PortfolioMember } from '../combinators/portfolio-member.js';
import { standingOf } from '../combinators/traits.js';
import type { Search } from '../framework/search.js';
import { tourProblemOf } from '../local/tour/tour-problem.js';
import { tourSearch } from './on-demand.js';

/** Beyond this many stops, no other member is likely to prove a tour optimal, and none finds a better one. */
const PROVABLE_STOPS = 60;
/** Where arcs are ruled out and no tour is found in this many steps per stop, the other members get to try. */
const STEPS_TO_FIRST_TOUR = 100;

/** The member of `auto` for a model that is one tour. It has no claim on any other, nor once a tour has broken a rule. */
export function tourMember(search: Search): PortfolioMember {
  const count = tourProblemOf(search)?.count ?? 0;
  const now = standingOf(search);
  const isOnTrack = (): boolean => search.best.feasible || now.stepsOf('tourSearch') < STEPS_TO_FIRST_TOUR * count;
  return {
    procedure: tourSearch(),
    claim: count === 0 ? Claim.none : () => (count > PROVABLE_STOPS && isOnTrack() ? Claim.exclusive : Claim.major),
    follows: false,
    runsOnce: true,
  };
}
