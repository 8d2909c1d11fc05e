import type { PortfolioMember } from '../combinators/portfolio-member.js';
import type { Search } from '../framework/search.js';

/** The members of `auto` for a model with lists or sets. */
export function collectionMembers(_search: Search): PortfolioMember[] {
  return [];
}
