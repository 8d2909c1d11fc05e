import type { DefinitionMode } from '@oneway/models';
import { bolos } from '../local/bolos/bolos.js';
import { clauseLearning } from '../tree/clauses/clause-learning.js';
import type { ArmPlan } from '../combinators/arm.js';
import { sequence } from '../combinators/sequence.js';
import { boundAscent } from '../tree/bound-ascent.js';
import { failFirst } from '../tree/fail-first.js';
import { randomStart } from '../construction/random-start.js';
import type { Incumbent } from '../framework/incumbent.js';
import { largeNeighborhoodSearch } from '../lns/large-neighborhood-search.js';
import { polishReals } from '../lns/polish-reals.js';
import { connectedRows, crossover, rens, rins, wholeModel } from '../lns/regions.js';
import { coreSearch } from '../lp/core-search.js';
import { dive } from '../lp/dive.js';
import { lagrangianRelaxation } from '../lp/lagrangian.js';
import { linearRelaxation } from '../lp/linear-relaxation.js';
import { ejectionChain, propagatedFlip } from '../neighborhoods/repairing.js';
import { union } from '../neighborhoods/union.js';
import type { Procedure } from '../framework/procedure.js';
import { simulatedAnnealing } from '../local/annealing.js';
import { weightedSearch } from '../local/weighted/weighted-search.js';
import type { Search } from '../framework/search.js';
import { wsat } from '../local/wsat/wsat.js';
import { Claims } from './claims.js';
import { asClauses } from './feasibility.js';
import { withDefinitions } from './reduced.js';

/** The effort of the first try at a tiny problem as a whole, and at any other. */
const TINY_EFFORT = 2;
const WHOLE_EFFORT = 9;
/** A search of a core ends after this many steps without a new best, and another core is drawn. */
const CORE_STALL = 100_000;
/** The share of zeros in the starts of WSAT(OIP). Timetables and assignments are mostly zeros. */
const SPARSE_START = 0.9;

/** The parts of the portfolio for a linear model, by name, in the order of their first turns. */
export function planLinearArms(search: Search, mode: DefinitionMode): Record<string, ArmPlan> {
  const { clock, session } = search;
  const claims = new Claims(search);
  const arm = (part: Procedure, share: () => number): ArmPlan => ({ part, share, follows: () => false });
  const once = (part: Procedure, share: () => number): ArmPlan => ({ ...arm(part, share), runsOnce: true });
  // A run that has to repeat waits for HiGHS to load. Any other searches meanwhile.
  const loaded = (share: number): number => (share > 0 && !clock.repeatable && !session.highs.isReady() ? 0 : share);
  const effort = claims.isTiny ? TINY_EFFORT : WHOLE_EFFORT;
  const lp = once(linearRelaxation(), () => loaded(claims.lp()));
  const whole = arm(largeNeighborhoodSearch([wholeModel()], { name: 'wholeModel', effort }), () =>
    loaded(claims.whole()),
  );
  const lns = arm(largeNeighborhoodSearch([rens(), rins(), connectedRows(), crossover()]), () =>
    session.lp ? loaded(claims.lns()) : claims.lns(),
  );
  const inCore = weightedSearch({ name: 'weightedSearch in a core', maxStall: CORE_STALL });
  const inTurn = {
    weighted: {
      part: withDefinitions(weightedSearch(), mode),
      share: (): number => claims.weighted(),
      follows: (own: Incumbent): boolean => search.best.feasible && !own.feasible,
    },
    wsat: {
      ...arm(sequence(randomStart({ pZero: SPARSE_START }), wsat({ pZero: SPARSE_START })), () => claims.wsat()),
      opens: (): boolean => claims.opensWithWsat(),
    },
    lagrangian: once(lagrangianRelaxation(), () => claims.lagrangian()),
    clauses: once(asClauses(), () => claims.clauses()),
    learning: arm(clauseLearning(), () => claims.learning()),
    'fail-first': arm(failFirst(), () => claims.failFirst()),
    lp,
    core: arm(coreSearch(inCore), () => claims.core()),
    dive: arm(dive(), () => claims.dive()),
    lns,
    whole,
    polish: arm(polishReals(), () => loaded(claims.polish())),
    bolos: { part: bolos({ propagation: 'consistency' }), share: (): number => claims.bolos() },
    ascent: once(boundAscent(), () => claims.ascent()),
    chains: arm(simulatedAnnealing(union(propagatedFlip(), ejectionChain())), () => claims.chains()),
  };
  const first: Record<string, ArmPlan> = search.session.lp && claims.isTiny ? { lp, whole, lns } : {};
  return { ...first, ...inTurn };
}
