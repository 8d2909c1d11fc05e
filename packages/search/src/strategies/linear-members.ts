import { sizeOf } from '@oneway/models';
import { Claim, type PortfolioMember } from '../combinators/portfolio-member.js';
import { sequence } from '../combinators/sequence.js';
import { standingOf, traitsOf } from '../combinators/traits.js';
import { randomStart } from '../construction/random-start.js';
import { limit } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { learningLns } from '../lns/lns.js';
import { simulatedAnnealing } from '../local/annealing/annealing.js';
import { bolos } from '../local/bolos/bolos.js';
import { probSat } from '../local/prob-sat.js';
import { weightedSearch } from '../local/weighted/weighted-search.js';
import { wsat } from '../local/wsat/wsat.js';
import { coreSearch } from '../lp/core-search.js';
import { lagrangianRelaxation } from '../lp/estimates/lagrangian.js';
import { ejectionChain, propagatedFlip } from '../neighborhoods/repairing.js';
import { union } from '../neighborhoods/union.js';
import { asClauses } from '../reductions/clauses.js';
import { withDefinitions } from '../reductions/reduced.js';
import { boundAscent } from '../tree/bound-ascent.js';
import { clauseLearning } from '../tree/learning/clause-learning.js';
import { failFirst } from '../tree/fail-first.js';
import { feasibilityProblemOf, withoutObjective } from '../reductions/without-objective.js';
import { type LineUp, portfolioOf } from './line-up.js';
import { naturalMember } from './natural-member.js';
import { relaxationMembers, SECOND_WAVE, TINY } from './relaxation-members.js';

/** A local trial lasts for this many passes over the problem, up to this much work. More finds more, and proves later. */
const TRIAL_PASSES = 120_000;
const LONGEST_TRIAL = 50_000_000;
/** A search of a core ends after this many steps without a new best, and another core is drawn. */
const CORE_STALL = 100_000;
/** A core of a tiny problem is soon searched out, so many short searches find more than a few long ones. */
const TINY_CORE_STALL = 200;
/** Where WSAT(OIP) suits a model, it mostly succeeds within this many moves, so those come before all else. */
const WSAT_TRIAL = 300_000;
/** The share of zeros in the starts of WSAT(OIP). Timetables and assignments are mostly zeros. */
const SPARSE_START = 0.9;

/** The model without its objective is searched if it has at most this share of the size, after this many passes' worth of work. */
const BARE_SHARE = 0.75;
const BARE_WAIT = 200;

const { none, slight, minor, full, major, dominant, exclusive } = Claim;

/** The members of `auto` for a linear model, in the order of their first turns. */
export function linearMembers(search: Search, lineUp: LineUp): PortfolioMember[] {
  const isInTrial = localTrial(search);
  const [first, ...rest] = localMembers(search, isInTrial);
  const onRelaxation = relaxationMembers(search, isInTrial);
  const isProofFirst = standingOf(search).hasLp && traitsOf(search).size <= TINY;
  const members = isProofFirst ? [...onRelaxation, first, ...rest] : [first, ...onRelaxation, ...rest];
  return [...members, feasibilityMember(search, lineUp)].map((member) => ({ follows: false, ...member }));
}

/** A search of what is left without the objective, where that is much less and the others find nothing feasible on the whole. */
function feasibilityMember(search: Search, lineUp: LineUp): PortfolioMember {
  const now = standingOf(search);
  const { size, hasCosts, hasIntegers } = traitsOf(search);
  const claim = (): number => {
    if (search.best.feasible || !hasCosts || !hasIntegers || now.work < BARE_WAIT * size) return none;
    const share = sizeOf(feasibilityProblemOf(search).problem) / size;
    return share > BARE_SHARE ? none : major / share ** 2;
  };
  const bare = portfolioOf(lineUp, () => [
    { procedure: withDefinitions(weightedSearch()), follows: false },
    { procedure: clauseLearning(), claim: full / 2, follows: false },
  ]);
  return { procedure: withoutObjective(bare), claim, runsOnce: true };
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

function localMembers(search: Search, isInTrial: () => boolean): PortfolioMember[] {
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
  const weightedClaim = (): number => {
    if (!now.hasLp || isCounting) return full;
    if (!best.feasible && isExactCover && isBinary) return 2 * full;
    if (now.isTight || hasReals) return minor;
    return best.feasible && !isBinary ? full / 2 : full;
  };
  const lagrangianClaim = (): number => {
    if (!hasCosts || (now.hasLp && !isBinary)) return none;
    return isInTrial() ? major : now.relaxation === 'none' && !isCounting ? 2 * full : full;
  };
  const learningClaim = (): number => {
    if (!hasIntegers) return none;
    // With reals, each assignment that it completes takes a linear program, which is slow without a basis.
    if (best.feasible || (hasReals && now.hasLp && now.relaxation !== 'exact')) return slight;
    return isExactCover && isBinary ? minor : isBinary ? full : major;
  };
  const learningLnsClaim = (): number => {
    if (!hasIntegers || !hasCosts || !best.feasible) return none;
    return isCounting ? slight : hasReals || isBinary ? full / 2 : full;
  };
  const coreClaim = (): number => {
    if (now.relaxation === 'none' || !hasCosts || !hasIntegers) return none;
    if (isInTrial()) return dominant;
    if (hasReals && now.hasLp) return best.feasible || now.work < SECOND_WAVE ? none : minor;
    return now.isTight || !best.feasible ? full : minor;
  };
  const coreStall = size <= TINY ? TINY_CORE_STALL : CORE_STALL;
  const later = (claim: number) => (): number => (now.work < SECOND_WAVE ? none : claim);
  const untilFeasible =
    (claim: number, then: number = none) =>
    (): number =>
      best.feasible ? then : claim;
  return [
    { procedure: withDefinitions(weightedSearch()), claim: weightedClaim, follows: 'ifInfeasible' },
    naturalMember(search),
    {
      procedure: limit(sequence(randomStart({ pZero: SPARSE_START }), wsat({ pZero: SPARSE_START })), { name: 'wsat' }),
      claim: wsatClaim,
    },
    { procedure: lagrangianRelaxation(), claim: lagrangianClaim, runsOnce: true },
    { procedure: asClauses(probSat()), claim: isBinary ? untilFeasible(major) : none, runsOnce: true },
    { procedure: clauseLearning(), claim: learningClaim },
    { procedure: learningLns(), claim: learningLnsClaim },
    { procedure: failFirst(), claim: isBinary ? untilFeasible(isExactCover && isCounting ? dominant : minor) : none },
    { procedure: coreSearch(weightedSearch({ name: 'coreSearch', maxStall: coreStall })), claim: coreClaim },
    {
      procedure: bolos(),
      claim: isInterlocked ? (size <= 2 * TINY || !now.hasLp ? full : later(slight)) : none,
      follows: true,
    },
    {
      procedure: boundAscent(),
      claim: () => (isInterlocked && size <= 2 * TINY ? (now.isTight ? dominant : major) : none),
      runsOnce: true,
    },
    {
      procedure: simulatedAnnealing(union(propagatedFlip(), ejectionChain())),
      claim: traits.suitsChains ? (!now.hasLp ? full : hasReals ? none : later(minor)) : none,
    },
  ];
}
