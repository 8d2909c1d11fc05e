import { Claim, type PortfolioMember } from '../combinators/portfolio-member.js';
import { sequence } from '../combinators/sequence.js';
import { standingOf, traitsOf } from '../combinators/traits.js';
import { randomStart } from '../construction/random-start.js';
import { limit } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { largeNeighborhoodSearch } from '../lns/large-neighborhood-search.js';
import { learningLns, lns } from '../lns/lns.js';
import { polishReals } from '../lns/polish-reals.js';
import { wholeModel } from '../lns/regions.js';
import { simulatedAnnealing } from '../local/annealing/annealing.js';
import { bolos } from '../local/bolos/bolos.js';
import { probSat } from '../local/prob-sat.js';
import { weightedSearch } from '../local/weighted/weighted-search.js';
import { wsat } from '../local/wsat/wsat.js';
import { coreSearch } from '../lp/core-search.js';
import { feasibilityPump } from '../lp/feasibility-pump.js';
import { firstOrderRelaxation } from '../lp/first-order.js';
import { fixAndPropagate } from '../lp/fix-and-propagate.js';
import { dive } from '../lp/dive.js';
import { lagrangianRelaxation } from '../lp/lagrangian.js';
import { linearRelaxation } from '../lp/linear-relaxation.js';
import { ejectionChain, propagatedFlip } from '../neighborhoods/repairing.js';
import { union } from '../neighborhoods/union.js';
import { asClauses } from '../reductions/clauses.js';
import { withDefinitions } from '../reductions/reduced.js';
import { boundAscent } from '../tree/bound-ascent.js';
import { clauseLearning } from '../tree/learning/clause-learning.js';
import { failFirst } from '../tree/fail-first.js';
import { naturalMember } from './natural-member.js';

/** Up to this size, HiGHS is likely to solve the whole problem, and gets it early. */
const TINY = 2000;
/** A local trial lasts for this many passes over the problem, up to this much work. More finds more, and proves later. */
const TRIAL_PASSES = 120_000;
const LONGEST_TRIAL = 50_000_000;
/** Up to this size, HiGHS is given the whole problem now and then, if that has reals or a tight relaxation. */
const MEDIUM = 100_000;
/** The effort of the first try at a tiny problem as a whole, and at any other. */
const TINY_EFFORT = 2;
const WHOLE_EFFORT = 9;
const QUICK_LP = 120_000_000;
const WHOLE_WAIT = 200_000_000;
/** A search of a core ends after this many steps without a new best, and another core is drawn. */
const CORE_STALL = 100_000;
/** A core of a tiny problem is soon searched out, so many short searches find more than a few long ones. */
const TINY_CORE_STALL = 200;
/** Where WSAT(OIP) suits a model, it mostly succeeds within this many moves, so those come before all else. */
const WSAT_TRIAL = 300_000;
/** The share of zeros in the starts of WSAT(OIP). Timetables and assignments are mostly zeros. */
const SPARSE_START = 0.9;

const { none, slight, minor, full, major, dominant, exclusive } = Claim;

/** The members of `auto` for a linear model, in the order of their first turns. */
export function linearMembers(search: Search): PortfolioMember[] {
  const isInTrial = localTrial(search);
  const [proving, searching] = [onRelaxation(search, isInTrial), withoutHighs(search, isInTrial)];
  const members = [searching[0], ...proving, ...searching.slice(1)];
  return members.map((member) => ({ follows: false, ...member }));
}

/**
 * Tells whether local search still has a tiny integer problem to itself. The first calls of a HiGHS that has just been
 * loaded are slow and cannot be interrupted, so they would take most of a short solve.
 */
function localTrial(search: Search): () => boolean {
  const now = standingOf(search);
  const { size, hasReals, hasCosts } = traitsOf(search);
  const isNeeded = size <= TINY && hasCosts && !hasReals && now.hasLp && !now.isLpReady;
  const end = isNeeded ? now.work + Math.min(LONGEST_TRIAL, TRIAL_PASSES * size) : 0;
  return () => now.work < end;
}

function withoutHighs(search: Search, isInTrial: () => boolean): PortfolioMember[] {
  const { best } = search;
  const now = standingOf(search);
  const traits = traitsOf(search);
  const { size, isBinary, hasIntegers, hasReals, hasCosts, isCounting } = traits;
  const { isExactCover, isInterlocked } = traits;
  const wsatClaim = (): number => {
    if (hasReals || (hasCosts && !traits.isOverConstrained)) return none;
    if (now.stepsOf('wsat') >= WSAT_TRIAL) return minor;
    return hasCosts ? major : size <= TINY ? dominant : exclusive;
  };
  const coreClaim = (): number => {
    if (now.relaxation === 'none' || !hasCosts || !hasIntegers) return none;
    if (isInTrial()) return dominant;
    if (hasReals && now.hasLp) return best.feasible ? slight : minor;
    return now.isTight || !best.feasible ? full : minor;
  };
  const coreStall = size <= TINY ? TINY_CORE_STALL : CORE_STALL;
  const untilFeasible =
    (claim: number, then: number = none) =>
    (): number =>
      best.feasible ? then : claim;
  return [
    {
      procedure: withDefinitions(weightedSearch()),
      claim: () => (now.hasLp && !isCounting && (now.isTight || hasReals) ? minor : full),
      follows: 'ifInfeasible',
    },
    naturalMember(search),
    {
      procedure: limit(sequence(randomStart({ pZero: SPARSE_START }), wsat({ pZero: SPARSE_START })), { name: 'wsat' }),
      claim: wsatClaim,
    },
    { procedure: lagrangianRelaxation(), claim: hasCosts && (isBinary || !now.hasLp) ? () => (isInTrial() ? major : full) : none, runsOnce: true },
    { procedure: asClauses(probSat()), claim: isBinary ? untilFeasible(major) : none, runsOnce: true },
    { procedure: clauseLearning(), claim: hasIntegers ? untilFeasible(isExactCover ? minor : isBinary ? full : 2 * full, slight) : none },
    { procedure: learningLns(), claim: hasIntegers && hasCosts ? untilFeasible(none, isCounting ? slight : hasReals || now.isTight ? minor * 2 : full) : none },
    {
      procedure: failFirst(),
      claim: isBinary ? untilFeasible(isExactCover && isCounting ? major : minor) : none,
    },
    { procedure: coreSearch(weightedSearch({ name: 'coreSearch', maxStall: coreStall })), claim: coreClaim },
    { procedure: bolos(), claim: isInterlocked ? (size <= 2 * TINY || !now.hasLp ? full : minor) : none, follows: true },
    {
      procedure: boundAscent(),
      claim: () => (isInterlocked && size <= 2 * TINY ? (now.isTight ? dominant : major) : none),
      runsOnce: true,
    },
    {
      procedure: simulatedAnnealing(union(propagatedFlip(), ejectionChain())),
      claim: traits.suitsChains ? (now.hasLp ? minor : full) : none,
    },
  ];
}

function onRelaxation(search: Search, isInTrial: () => boolean): PortfolioMember[] {
  const { best } = search;
  const now = standingOf(search);
  const { size, isBinary, hasIntegers, hasReals, isCounting } = traitsOf(search);
  if (!now.hasLp) return [{ procedure: lns(), claim: slight }];
  // While HiGHS loads, the other members search.
  const onceLoaded = (claim: () => number) => (): number =>
    claim() > none && now.isLpReady && !isInTrial() ? claim() : none;
  if (!hasIntegers) return [{ procedure: linearRelaxation(), claim: onceLoaded(() => dominant), runsOnce: true }];
  const wholeClaim = (): number => {
    if (size <= TINY) return major;
    return size <= MEDIUM && !isCounting && now.work > WHOLE_WAIT && now.relaxation === 'exact' ? minor : none;
  };
  const lnsClaim = (): number => {
    if (isCounting) return slight;
    if (!best.feasible) return minor;
    return hasReals || now.isTight ? 2 * full : full;
  };
  const rounding = (): number => (best.feasible ? (isCounting ? slight / 2 : slight) : isCounting ? slight : minor * 2);
  const onceSolved = (claim: () => number) => (): number => (now.relaxation === 'exact' ? claim() : none);
  return [
    { procedure: linearRelaxation(), claim: () => (isCounting ? slight : now.workOf('linearRelaxation') < QUICK_LP ? major : minor), runsOnce: true },
    { procedure: firstOrderRelaxation(), claim: () => (isBinary || now.workOf('linearRelaxation') < QUICK_LP / 4 ? none : now.workOf('firstOrderRelaxation') < QUICK_LP / 2 ? major : minor), runsOnce: true },
    { procedure: dive(), claim: onceSolved(() => (!isCounting && now.stepsOf('dive') < 1 ? dominant : (best.feasible ? 2 : 1) * rounding())) },
    { procedure: fixAndPropagate(), claim: () => (!best.feasible && now.stepsOf('fixAndPropagate') < (now.relaxation === 'none' ? 1 : 3) ? major : rounding()) },
    { procedure: feasibilityPump(), claim: onceSolved(() => (best.feasible ? none : rounding())) },
    { procedure: lns(), claim: lnsClaim },
    { procedure: lns({ name: 'highsLns', rebuild: 'highs' }), claim: onceLoaded(() => (best.feasible && now.work > WHOLE_WAIT ? lnsClaim() / 4 : none)) },
    {
      procedure: largeNeighborhoodSearch([wholeModel()], { name: 'treeSearch', rebuild: 'simplex', effort: 4 }),
      claim: onceSolved(() => (isCounting ? none : minor / 2)),
    },
    {
      procedure: largeNeighborhoodSearch([wholeModel()], {
        name: 'wholeModel',
        effort: size <= TINY ? TINY_EFFORT : WHOLE_EFFORT,
      }),
      claim: onceLoaded(wholeClaim),
    },
    { procedure: polishReals(), claim: hasReals ? onceLoaded(() => (now.work > WHOLE_WAIT ? slight : none)) : none },
  ];
}
