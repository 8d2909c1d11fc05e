import type { PortfolioMember } from '../combinators/portfolio-member.js';
import { portfolio } from '../combinators/portfolio.js';
import { standingOf } from '../combinators/traits.js';
import type { Procedure, ProcedureOrName } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { withLeastViolation } from '../local/weighted/least-violation.js';
import { weightedSearch } from '../local/weighted/weighted-search.js';
import { withDefinitions } from '../reductions/reduced.js';

/** What one `auto` is called, and the members that it leaves out. */
export interface LineUp {
  readonly name: string;
  readonly without: readonly string[];
}

export const isIn = ({ without }: LineUp, part: ProcedureOrName): boolean =>
  !without.includes(typeof part === 'string' ? part : part.name);

/** A portfolio of the members that are not left out, or the search for the least violation once nothing can be feasible. */
export function portfolioOf(lineUp: LineUp, membersOf: (search: Search) => PortfolioMember[]): Procedure {
  return portfolio(
    (search) =>
      standingOf(search).isInfeasible
        ? [{ procedure: withDefinitions(withLeastViolation(weightedSearch())), runsOnce: true }]
        : membersOf(search).filter((member) => isIn(lineUp, member.procedure)),
    { name: lineUp.name },
  );
}
