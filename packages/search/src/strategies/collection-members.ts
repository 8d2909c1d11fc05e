import { Claim, type PortfolioMember } from '../combinators/portfolio-member.js';
import type { Search } from '../framework/search.js';
import { routingMember } from './routing-member.js';
import { packingMember } from './packing-member.js';
import { tourMember } from './tour-member.js';

/** The members of `auto` for a model with lists or sets. */
export function collectionMembers(search: Search): PortfolioMember[] {
  return [tourMember(search), packingMember(search, Claim.minor), routingMember(search)];
}
