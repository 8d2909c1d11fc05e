import { Claim, type PortfolioMember } from '../combinators/portfolio-member.js';
import { sequence } from '../combinators/sequence.js';
import { isGrid, standingOf, traitsOf } from '../combinators/traits.js';
import { limit, type Procedure } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { deltaTabuSearch } from '../local/delta-tabu/delta-tabu-search.js';
import { simulatedAnnealing } from '../local/annealing/annealing.js';
import { focusedSearch } from '../local/weighted/focused-search.js';
import { withLeastViolation } from '../local/weighted/least-violation.js';
import { weightedSearch } from '../local/weighted/weighted-search.js';
import { structuredMoves } from '../neighborhoods/structured-moves.js';
import { findImplicitConstraints } from '../neighborhoods/implicit/find.js';
import { withImplicitConstraints } from '../neighborhoods/implicit/with-implicit-constraints.js';
import { tightenBottleneck } from '../reductions/bottleneck.js';
import { withDefinitions } from '../reductions/reduced.js';
import { clauseLearning, fragmentSearch, inZeroOneForm, lns, pricedRowSearch, restartingSearch } from './on-demand.js';
import { packingMember } from './packing-member.js';
import { tourMember } from './tour-member.js';

/** The shares of worsening moves that annealing accepts where only a few dozen moves matter at a time. */
const NARROW_ACCEPTANCE = [0.33, 0.06] as const;

/**
 * Setting a member up takes many passes over a model. So one that the model does not favour waits for this many passes' worth
 * of work: longer where annealing has moves made for the model, and longer again once that has found a feasible assignment.
 */
const WAIT = { plain: 100, infeasible: 300, feasible: 1500 };

/** On a model above this size, the searches that could prove an optimum seldom do, and annealing needs all the time there is. */
const LARGE = 50_000;

/** A model's own advice mostly leads to a first solution, so it is followed before all else, for this much work and this many passes. */
const OPENING_WORK = 20_000_000;
const OPENING_PASSES = 1500;

const { none, slight, minor, full, major, dominant, exclusive } = Claim;

const prepared = (part: Procedure): Procedure => withDefinitions(withImplicitConstraints(part));

/** The members of `auto` for a model with invariants, in the order of their first turns. `linear` searches its 0/1 form. */
export function generalMembers(search: Search, linear: Procedure): PortfolioMember[] {
  const { problem, best } = search;
  const now = standingOf(search);
  const { size, hasBottleneck, isAdvised, isArranged, hasCosts, hasReals } = traitsOf(search);
  const implicit = findImplicitConstraints(problem);
  const suitsTightening = hasBottleneck && implicit.every(({ strength = 0 }) => strength < 0);
  const suitsAnnealing = !suitsTightening && hasCosts && (isArranged || implicit.length > 0);
  const suitsRows = suitsAnnealing && implicit.length === 0 && isGrid(search);
  const isNarrow = implicit.some((constraint) => constraint.isNarrow);
  const hasSpareValues = implicit.some(({ strength = 0 }) => strength < 0);
  // A table weighs every swap at each step, which pays only where a single probe would touch most of the variables.
  const swaps = implicit.reduce((count, { variables }) => count + variables.length ** 2 / 2, 0);
  const terms = problem.rows.count + problem.objective.cost.filter((cost) => cost !== 0).length;
  const isSparse = hasCosts && 4 * terms < swaps;
  const claiming = (before: number, onceFeasible: number) => (): number => (best.feasible ? onceFeasible : before);
  const waiting = (member: PortfolioMember, factor = 1): PortfolioMember => {
    let hasBegun = false;
    const claim = (): number => {
      const passes = !suitsAnnealing && !suitsTightening ? WAIT.plain : best.feasible ? WAIT.feasible : WAIT.infeasible;
      hasBegun ||= now.work >= factor * passes * size;
      return !hasBegun ? none : typeof member.claim === 'function' ? member.claim(search) : (member.claim ?? full);
    };
    return { follows: false, ...member, claim };
  };

  const isAlone = isSparse || (size > LARGE && !suitsRows);
  const annealingClaim = suitsTightening ? minor : !suitsAnnealing ? full : isAlone ? dominant : major;
  const annealing: PortfolioMember = {
    procedure: prepared(simulatedAnnealing(structuredMoves(), isNarrow ? { acceptance: NARROW_ACCEPTANCE } : {})),
    claim: isAdvised ? claiming(minor, annealingClaim) : annealingClaim,
    follows: false,
    paysLate: true,
  };
  const focused: PortfolioMember = {
    procedure: prepared(focusedSearch()),
    claim: claiming(full, suitsAnnealing ? slight : minor),
    follows: false,
  };
  const repair = sequence(...[deltaTabuSearch, focusedSearch].map((part) => part({ name: 'tightenBottleneck' })));
  const trees = treeMembers(search, () => (isAdvised ? major : best.feasible && isArranged ? minor : full));
  return [
    ...(isAdvised ? trees : []),
    tourMember(search),
    packingMember(search, major),
    {
      procedure: tightenBottleneck(prepared(repair)),
      claim: suitsTightening ? dominant : hasBottleneck ? claiming(none, minor) : none,
    },
    {
      procedure: pricedRowSearch(),
      claim: suitsRows ? dominant : none,
      follows: false,
      runsOnce: true,
      paysLate: true,
    },
    {
      procedure: prepared(deltaTabuSearch()),
      claim: hasBottleneck ? none : hasSpareValues ? minor : isSparse ? slight : dominant,
      follows: false,
      runsOnce: true,
    },
    suitsAnnealing || suitsTightening ? waiting(focused) : focused,
    suitsTightening ? waiting(annealing) : annealing,
    waiting({
      procedure: withDefinitions(withLeastViolation(weightedSearch())),
      claim: suitsAnnealing ? claiming(minor, slight) : claiming(full, minor),
      follows: 'ifInfeasible',
    }),
    waiting({ procedure: lns(), claim: hasReals ? slight : none }),
    ...(isAdvised ? [] : trees.map((member) => waiting(member))),
    waiting({ procedure: limit(inZeroOneForm(linear), { name: 'inZeroOneForm' }), runsOnce: true }, 2),
  ];
}

/** The members that search with propagation. `scale` multiplies their claims. */
export function treeMembers(search: Search, scale: () => number): PortfolioMember[] {
  const { best } = search;
  const now = standingOf(search);
  const { isAdvised, size } = traitsOf(search);
  const claiming = (before: number, onceFeasible: number) => (): number =>
    scale() * (best.feasible ? onceFeasible : before);
  const isOpening = (): boolean =>
    isAdvised && !best.feasible && now.workOf('clauseLearning') < OPENING_WORK + OPENING_PASSES * size;
  // Where advice has not led to a solution at once, the model is a tight one, which local search seldom solves.
  const learningClaim = claiming(isAdvised ? major : full, minor);
  return [
    {
      procedure: clauseLearning(),
      claim: () => (isOpening() ? exclusive : learningClaim()),
      follows: false,
      runsOnce: true,
    },
    { procedure: restartingSearch(), claim: claiming(minor, none), follows: false, runsOnce: true },
    { procedure: fragmentSearch(), claim: claiming(none, full), follows: false },
  ];
}
