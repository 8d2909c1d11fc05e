import { Claim, type PortfolioMember } from '../combinators/portfolio-member.js';
import { standingOf, traitsOf } from '../combinators/traits.js';
import type { Search } from '../framework/search.js';
import { largeNeighborhoodSearch } from '../lns/large-neighborhood-search.js';
import { lns } from '../lns/lns.js';
import { polishReals } from '../lns/polish-reals.js';
import { wholeModel } from '../lns/regions/regions.js';
import { branchAndCut } from '../lp/branch-and-cut.js';
import { dive } from '../lp/rounding/dive.js';
import { feasibilityPump } from '../lp/rounding/feasibility-pump.js';
import { firstOrderRelaxation } from '../lp/estimates/first-order.js';
import { fixAndPropagate } from '../lp/rounding/fix-and-propagate.js';
import { linearRelaxation } from '../lp/linear-relaxation.js';

/** Up to this size, HiGHS is likely to solve the whole problem, and gets it early. */
export const TINY = 2000;
/** Up to this size, HiGHS is given the whole problem now and then, and keeps it for as long as it is closing the gap. */
const SMALL = 30_000;
/** Up to this size too, if the relaxation is tight. */
const MEDIUM = 100_000;
/** The effort of the first try at a tiny problem as a whole, and at any other. */
const TINY_EFFORT = 2;
const WHOLE_EFFORT = 9;
/** A relaxation that takes more work than this is a slow one. The searches then make do with an estimate. */
const QUICK_RELAXATION = 40_000_000;
/** A tree on the whole problem has this much work to show that its nodes take no more than this each. */
const TREE_TRIAL = 30_000_000;
const QUICK_NODE = 1_000_000;
/** A way of rounding that has found nothing feasible in this much work seldom will. */
const ROUNDING_TRIAL = 30_000_000;
/** The same for the repair of an assignment by large neighborhoods. */
const REPAIR_TRIAL = 120_000_000;
/** `fixAndPropagate` takes another plan in each run, and this many cover the main ones, and the best that follow a relaxation. */
const SURE_FIXINGS = 5;
const GUIDED_FIXINGS = 2;
/**
 * Each member's code is slow until it has been compiled, and so is HiGHS. So the members that seldom come first wait for this
 * much work, and HiGHS waits for more, unless the problem is tiny.
 */
export const SECOND_WAVE = 60_000_000;
const THIRD_WAVE = 200_000_000;

const { none, slight, minor, full, major, dominant } = Claim;

/** The members of `auto` that solve linear programs. The others have the search to themselves while `isInTrial`. */
export function relaxationMembers(search: Search, isInTrial: () => boolean): PortfolioMember[] {
  const { best } = search;
  const now = standingOf(search);
  const { size, isBinary, hasIntegers, hasReals, isCounting } = traitsOf(search);
  if (!now.hasLp) return [{ procedure: lns(), claim: slight }];
  // Asking starts the loading of HiGHS, and the other members search meanwhile.
  const withHighs = (wait: number, claim: () => number) => (): number =>
    now.work >= wait && claim() > none && now.isLpReady && !isInTrial() ? claim() : none;
  if (!hasIntegers) return [{ procedure: linearRelaxation(), claim: withHighs(0, () => dominant), runsOnce: true }];
  const isSolved = (): boolean => now.relaxation === 'exact';
  const isSlow = (): boolean => now.workOf('linearRelaxation') >= QUICK_RELAXATION;
  const estimateClaim = (): number => {
    if (isBinary || !isSlow()) return none;
    return now.workOf('firstOrderRelaxation') < QUICK_RELAXATION ? 2 * full : slight;
  };
  const roundingClaim = (name: string, sureRuns: number): number => {
    if (isCounting) return best.feasible ? none : slight;
    if (now.stepsOf(name) < sureRuns) return major;
    return best.feasible || now.workOf(name) > ROUNDING_TRIAL ? slight : minor;
  };
  const lnsClaim = (): number => {
    if (!best.feasible && !isBinary && now.workOf('lns') < REPAIR_TRIAL)
      return now.work < SECOND_WAVE / 4 ? none : isSolved() && !isSlow() ? full : 2 * full;
    if (!best.feasible) return now.work < SECOND_WAVE ? none : isCounting ? slight : minor;
    return isCounting ? slight : hasReals || now.isTight ? 2 * full : full;
  };
  const treeClaim = (): number => {
    if (!isSolved() || isCounting || now.stepsOf('dive') === 0) return none;
    // A tree pays where its nodes are cheap.
    const isQuick = now.workOf('branchAndCut') < TREE_TRIAL + QUICK_NODE * now.stepsOf('branchAndCut');
    if (isSlow() || !isQuick) return best.feasible ? slight : minor;
    return !best.feasible ? 2 * major : now.isTight ? minor : full;
  };
  const relaxationClaim = (): number => {
    if (isCounting) return slight;
    const spent = now.workOf('linearRelaxation') / QUICK_RELAXATION;
    return spent < (hasReals ? 3 : 1) && !isBinary ? major : spent < 3 ? full : minor;
  };
  let blindFixings = 0;
  const fixingClaim = (): number => {
    if (now.relaxation === 'none') blindFixings = now.stepsOf('fixAndPropagate');
    // Where a dive is dear, this is how the relaxation first comes to be used.
    else if (isSlow() && hasReals && now.stepsOf('fixAndPropagate') < blindFixings + GUIDED_FIXINGS) return dominant;
    // Where the reals make the relaxation slow, this is the one quick way to a first solution.
    if (!best.feasible && hasReals && !isSolved() && isSlow() && now.stepsOf('fixAndPropagate') < SURE_FIXINGS)
      return dominant;
    return roundingClaim('fixAndPropagate', best.feasible || now.relaxation === 'none' ? 0 : 2);
  };
  // HiGHS cannot be interrupted, so the others get longer to find a first solution.
  const suitsHighs = (): boolean =>
    !isCounting && isSolved() && (best.feasible || now.work > 2 * THIRD_WAVE) && size <= (now.isTight ? MEDIUM : SMALL);
  return [
    { procedure: linearRelaxation(), claim: relaxationClaim, runsOnce: true },
    {
      procedure: largeNeighborhoodSearch([wholeModel()], {
        name: 'wholeModel',
        effort: size <= TINY ? TINY_EFFORT : WHOLE_EFFORT,
      }),
      claim: withHighs(size <= TINY ? 0 : THIRD_WAVE, () => (size <= TINY ? major : suitsHighs() ? minor : none)),
    },
    { procedure: firstOrderRelaxation(), claim: estimateClaim, runsOnce: true },
    { procedure: dive(), claim: () => (isSolved() ? (isSlow() ? 0.5 : 2) * roundingClaim('dive', 1) : none) },
    { procedure: branchAndCut(), claim: treeClaim, runsOnce: true },
    { procedure: fixAndPropagate(), claim: fixingClaim },
    {
      procedure: feasibilityPump(),
      claim: () =>
        best.feasible || !isSolved() || now.work < SECOND_WAVE ? none : roundingClaim('feasibilityPump', 0),
    },
    { procedure: lns(), claim: lnsClaim },
    {
      procedure: lns({ name: 'highsLns', rebuild: 'highs' }),
      claim: withHighs(THIRD_WAVE, () => (best.feasible && suitsHighs() ? lnsClaim() / 4 : none)),
    },
    { procedure: polishReals(), claim: withHighs(THIRD_WAVE, () => (hasReals && suitsHighs() ? slight : none)) },
  ];
}
