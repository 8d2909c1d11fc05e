import { Claim, type PortfolioMember } from '../combinators/portfolio-member.js';
import { standingOf } from '../combinators/traits.js';
import type { Search } from '../framework/search.js';
import { findPacking } from '../packing/find.js';
import { fewerBins } from './on-demand.js';

/** Most packings are settled within this many steps per item, so the other members wait that long. */
const HEAD_START = 10;

/** The member of `auto` for a model that packs items into bins. Where the objective is more than their number, its claim is `otherwise`. */
export function packingMember(search: Search, otherwise: number): PortfolioMember {
  const found = findPacking(search);
  const now = standingOf(search);
  const claim = (): number => {
    if (!found) return Claim.none;
    if (!found.bound.isCount) return otherwise;
    if (now.stepsOf('fewerBins') < HEAD_START * found.packing.itemCount) return Claim.exclusive;
    return search.best.feasible ? Claim.dominant : Claim.minor;
  };
  return { procedure: fewerBins(), claim };
}
