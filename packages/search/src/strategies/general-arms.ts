import type { DefinitionMode } from '@oneway/models';
import type { ArmPlan } from '../combinators/arm.js';
import { advisedSearch, restartingSearch } from '../tree/complete-search.js';
import { fragmentSearch } from '../lns/fragment-search.js';
import { suitsFilters } from '../tree/translate.js';
import { largeNeighborhoodSearch } from '../lns/large-neighborhood-search.js';
import { connectedRows } from '../lns/regions.js';
import { simulatedAnnealing } from '../local/annealing.js';
import { weightedSearch } from '../local/weighted/weighted-search.js';
import type { Search } from '../framework/search.js';
import { focusedMoves } from '../neighborhoods/implicit/focused-moves.js';
import { findImplicitConstraints } from '../neighborhoods/implicit/find.js';
import { withImplicitConstraints } from '../neighborhoods/implicit/with-implicit-constraints.js';
import { withDefinitions } from './reduced.js';
import { bottleneckOf, squeeze } from './squeeze.js';
import { weighted } from './weighted.js';

/** The share of moves that start at a variable to blame. Annealing needs the others to stay reversible. */
const ANNEALING_FOCUS = 0.3;
const WEIGHTING_FOCUS = 0.95;
/** A step of the weighted search over compound moves takes the best of this many. */
const WEIGHTING_SAMPLE = 30;

/** The shares of worsening moves that annealing accepts where only a few dozen moves matter at a time. */
const NARROW_ACCEPTANCE = [0.33, 0.06] as const;

/** The parts of the portfolio for a model with invariants, by name, in the order of their first turns. */
export function planGeneralArms(search: Search, mode: DefinitionMode): Record<string, ArmPlan> {
  const { problem, best } = search;
  const implicit = findImplicitConstraints(problem);
  const hasImplicit = implicit.length > 0;
  const hasBottleneck = bottleneckOf(problem) !== undefined;
  const tree = planTreeArms(search, hasBottleneck && !hasImplicit ? 2 : 1);
  const never = (): boolean => false;
  const focused = weightedSearch(focusedMoves({ focus: WEIGHTING_FOCUS, sample: WEIGHTING_SAMPLE }), {
    name: 'focusedSearch',
  });
  const annealing = simulatedAnnealing(
    focusedMoves({ focus: ANNEALING_FOCUS }),
    implicit.some(({ isNarrow }) => isNarrow) ? { acceptance: NARROW_ACCEPTANCE } : {},
  );
  return {
    focused: {
      part: withDefinitions(withImplicitConstraints(focused), mode),
      share: () => (best.feasible ? 0.5 : 2),
      follows: never,
    },
    annealing: {
      part: withDefinitions(withImplicitConstraints(annealing), mode),
      share: () => (best.feasible ? (hasBottleneck && !hasImplicit ? 0.5 : 3) : 1),
      follows: never,
    },
    weighted: {
      part: withDefinitions(weighted(), mode),
      share: () => (hasImplicit ? 0.15 : 1),
      follows: (own) => best.feasible && !own.feasible,
    },
    squeeze: {
      part: squeeze(withDefinitions(withImplicitConstraints(focused), mode)),
      share: () => (hasBottleneck && best.feasible ? (hasImplicit ? 0.3 : 3) : 0),
    },
    lns: {
      part: largeNeighborhoodSearch([connectedRows()]),
      share: () => ('fragments' in tree ? 0 : hasImplicit ? 0.02 : 0.1),
      follows: never,
    },
    ...tree,
  };
}

/** The parts that search with propagation, where the problem suits them. `scale` multiplies their shares. */
export function planTreeArms({ problem, best }: Search, scale = 1): Record<string, ArmPlan> {
  if (!suitsFilters(problem)) return {};
  const follows = (): boolean => false;
  const isAdvised = (problem.phases?.length ?? 0) > 0;
  return {
    advised: {
      part: advisedSearch(),
      share: () => (isAdvised ? scale * (best.feasible ? 0.3 : 2) : 0),
      follows,
      runsOnce: true,
    },
    restarts: { part: restartingSearch(), share: () => scale * (best.feasible ? 0.2 : 1.5), follows, runsOnce: true },
    fragments: { part: fragmentSearch(), share: () => (best.feasible ? scale * 1.5 : 0), follows },
  };
}
