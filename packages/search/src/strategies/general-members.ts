import { Claim, type PortfolioMember } from '../combinators/portfolio-member.js';
import { traitsOf } from '../combinators/traits.js';
import type { Procedure } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { fragmentSearch } from '../lns/fragment-search.js';
import { lns } from '../lns/lns.js';
import { simulatedAnnealing } from '../local/annealing.js';
import { focusedSearch } from '../local/weighted/focused-search.js';
import { withLeastViolation } from '../local/weighted/least-violation.js';
import { weightedSearch } from '../local/weighted/weighted-search.js';
import { focusedMoves } from '../neighborhoods/implicit/focused-moves.js';
import { findImplicitConstraints } from '../neighborhoods/implicit/find.js';
import { withImplicitConstraints } from '../neighborhoods/implicit/with-implicit-constraints.js';
import { tightenBottleneck } from '../reductions/bottleneck.js';
import { withDefinitions } from '../reductions/reduced.js';
import { depthFirstSearch, restartingSearch } from '../tree/complete-search.js';

/** The shares of worsening moves that annealing accepts where only a few dozen moves matter at a time. */
const NARROW_ACCEPTANCE = [0.33, 0.06] as const;

const { none, slight, minor, full } = Claim;

const prepared = (part: Procedure): Procedure => withDefinitions(withImplicitConstraints(part));

/** The members of `auto` for a model with invariants, in the order of their first turns. */
export function generalMembers(search: Search): PortfolioMember[] {
  const { problem, best } = search;
  const implicit = findImplicitConstraints(problem);
  const hasImplicit = implicit.length > 0;
  const { hasBottleneck, hasReals } = traitsOf(search);
  const annealing = simulatedAnnealing(
    focusedMoves(),
    implicit.some(({ isNarrow }) => isNarrow) ? { acceptance: NARROW_ACCEPTANCE } : {},
  );
  return [
    { procedure: prepared(focusedSearch()), claim: () => (best.feasible ? minor : full), follows: false },
    {
      procedure: prepared(annealing),
      claim: () => (best.feasible && hasBottleneck && !hasImplicit ? minor : full),
      follows: false,
      paysLate: true,
    },
    {
      procedure: withDefinitions(withLeastViolation(weightedSearch())),
      claim: () => (hasImplicit ? slight : best.feasible ? minor : full),
      follows: 'ifInfeasible',
    },
    {
      procedure: tightenBottleneck(prepared(focusedSearch({ name: 'tightenBottleneck' }))),
      claim: () => (hasBottleneck && best.feasible ? (hasImplicit ? minor : full) : none),
    },
    { procedure: lns(), claim: hasReals ? slight : none, follows: false },
    ...treeMembers(search),
  ];
}

/** The members that search with propagation. `scale` multiplies their claims. */
export function treeMembers(search: Search, scale: number = full): PortfolioMember[] {
  const { best } = search;
  const claiming = (before: number, onceFeasible: number) => (): number =>
    scale * (best.feasible ? onceFeasible : before);
  return [
    {
      procedure: depthFirstSearch(),
      claim: traitsOf(search).isAdvised ? claiming(full, minor) : none,
      follows: false,
      runsOnce: true,
    },
    { procedure: restartingSearch(), claim: claiming(full, slight), follows: false, runsOnce: true },
    { procedure: fragmentSearch(), claim: claiming(none, full), follows: false },
  ];
}
