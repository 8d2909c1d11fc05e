import { Claim, type PortfolioMember } from '../combinators/portfolio-member.js';
import { sequence } from '../combinators/sequence.js';
import { standingOf, traitsOf } from '../combinators/traits.js';
import { limit, type Procedure } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { fragmentSearch } from '../lns/fragment-search.js';
import { lns } from '../lns/lns.js';
import { deltaTabuSearch } from '../local/delta-tabu/delta-tabu-search.js';
import { inZeroOneForm } from '../lp/in-zero-one-form.js';
import { simulatedAnnealing } from '../local/annealing/annealing.js';
import { focusedSearch } from '../local/weighted/focused-search.js';
import { withLeastViolation } from '../local/weighted/least-violation.js';
import { weightedSearch } from '../local/weighted/weighted-search.js';
import { structuredMoves } from '../neighborhoods/structured-moves.js';
import { findImplicitConstraints } from '../neighborhoods/implicit/find.js';
import { withImplicitConstraints } from '../neighborhoods/implicit/with-implicit-constraints.js';
import { tightenBottleneck } from '../reductions/bottleneck.js';
import { withDefinitions } from '../reductions/reduced.js';
import { depthFirstSearch, restartingSearch } from '../tree/complete-search.js';

/** The shares of worsening moves that annealing accepts where only a few dozen moves matter at a time. */
const NARROW_ACCEPTANCE = [0.33, 0.06] as const;

/** Setting a member up takes many passes over a model, so one that is not favoured waits for this many passes' worth of work. */
const PASSES_BEFORE_OTHERS = 300;

const { none, slight, minor, full, major, dominant } = Claim;

const prepared = (part: Procedure): Procedure => withDefinitions(withImplicitConstraints(part));

/** The members of `auto` for a model with invariants, in the order of their first turns. `linear` searches its 0/1 form. */
export function generalMembers(search: Search, linear: Procedure): PortfolioMember[] {
  const { problem, best } = search;
  const now = standingOf(search);
  const { size, hasBottleneck, hasImplicitConstraints, isArranged, hasCosts, hasReals } = traitsOf(search);
  const hasOwnMoves = hasImplicitConstraints || isArranged;
  const isNarrow = findImplicitConstraints(problem).some((constraint) => constraint.isNarrow);
  const annealing = simulatedAnnealing(structuredMoves(), isNarrow ? { acceptance: NARROW_ACCEPTANCE } : {});
  const repair = sequence(deltaTabuSearch({ name: 'tightenBottleneck' }), focusedSearch({ name: 'tightenBottleneck' }));
  const later = (member: PortfolioMember): PortfolioMember => ({
    ...member,
    claim: (): number => {
      const { claim = full } = member;
      return now.work < PASSES_BEFORE_OTHERS * size ? none : typeof claim === 'number' ? claim : claim(search);
    },
  });
  return [
    {
      procedure: prepared(focusedSearch()),
      claim: () => (best.feasible ? (hasOwnMoves ? slight : minor) : full),
      follows: false,
    },
    { procedure: prepared(deltaTabuSearch()), claim: hasBottleneck ? none : major, follows: false, runsOnce: true },
    {
      procedure: tightenBottleneck(prepared(repair)),
      claim: () => (hasBottleneck && best.feasible ? (hasImplicitConstraints ? minor : dominant) : none),
    },
    {
      procedure: prepared(annealing),
      claim: hasBottleneck && !hasImplicitConstraints ? minor : hasOwnMoves && hasCosts ? major : full,
      follows: false,
      paysLate: true,
    },
    ...[
      {
        procedure: withDefinitions(withLeastViolation(weightedSearch())),
        claim: (): number => (best.feasible && hasOwnMoves ? slight : best.feasible || hasOwnMoves ? minor : full),
        follows: 'ifInfeasible' as const,
      },
      {
        procedure: limit(inZeroOneForm(linear), { name: 'inZeroOneForm' }),
        claim: hasOwnMoves || hasBottleneck ? minor : full,
        follows: false,
        runsOnce: true,
      },
      { procedure: lns(), claim: hasReals ? slight : none, follows: false },
      ...treeMembers(search, () => (best.feasible && isArranged ? minor : full)),
    ].map(later),
  ];
}

/** The members that search with propagation. `scale` multiplies their claims. */
export function treeMembers(search: Search, scale: () => number): PortfolioMember[] {
  const { best } = search;
  const claiming = (before: number, onceFeasible: number) => (): number =>
    scale() * (best.feasible ? onceFeasible : before);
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
