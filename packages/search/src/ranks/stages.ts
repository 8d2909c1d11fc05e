import { type Blend, blendOf, type RankScale } from '@oneway/models';
import { Claim } from '../combinators/portfolio-member.js';
import { schedule, type Scheduled } from '../combinators/scheduler.js';
import type { Procedure, Run } from '../framework/procedure.js';
import type { RankedSearch } from './ranked-search.js';
import { Stage } from './stage.js';

/** A blend proves its ranks only while its values stay below this. Larger ones strain the tolerances of linear programs. */
const MOST_EXACT = 1e7;
/** A blend of all ranks guides a search while its values stay below these: if all are whole, and otherwise. */
const MOST_WHOLE = 2 ** 52;
const MOST_FRACTIONAL = 1e12;
/** A rank of a wider range is taken to vary by this much, and by this many times its best value if that is more. */
const ASSUMED_WIDTH = 2 ** 17;
const HEADROOM = 4;
/** This part of the limit is kept for the lower ranks, since a higher one may improve late and undo their work. */
const RESERVE = 1 / 3;

const NO_SHARE = { steps: Infinity, end: Infinity };

/**
 * Runs a strategy on a problem with several ranks. Each rank has a *stage*, which minimises it with the higher ranks
 * capped, and with as many lower ones blended in as is exact. The stages take turns, so that none waits for a proof.
 *
 * A *guide*, which is one blend of all the ranks, goes before them where a single run is better: for lists and sets, whose
 * searches need the distances even while they save trucks, and for a procedure of the user's (`isOwn`).
 */
export function inStages(search: RankedSearch, strategy: Procedure, maxSteps: number, isOwn: boolean): Procedure {
  return {
    name: strategy.name,
    *run(): Run {
      const guide = guideOf(search, strategy, isOwn);
      const stages = stagesOf(search, strategy, maxSteps, guide, isOwn);
      const noteRay = (): void => void (search.hasRay ||= stages[search.provedCount]?.isUnbounded === true);
      const members = [...(guide ? [guide] : []), ...stages].map((stage): Scheduled => ({
        terms: {},
        claim: () => (search.isFinished ? Claim.none : stage.claim()),
        close: () => stage.close(),
        *turn(): Run {
          yield* stage.turn();
          noteRay();
        },
      }));
      yield* schedule(search, members);
    },
  };
}

function stagesOf(
  search: RankedSearch,
  strategy: Procedure,
  maxSteps: number,
  guide: Stage | undefined,
  isOwn: boolean,
): Stage[] {
  const { scales } = search.order;
  const [began, { deadline }] = [performance.now(), search.clock];
  const isOpen = (place: number): boolean => !stages[place].hasEnded && !search.isProved(place);
  const claimAt = (place: number): number => {
    if (!isOpen(place)) return Claim.none;
    const isLeading = stages.findIndex((_, at) => isOpen(at)) === place;
    if (guide && !guide.isSolved) {
      if (guide.terms.blend().keepsOrder) return Claim.none;
      if (!guide.hasEnded) return search.best.feasible && isLeading ? Claim.slight : Claim.none;
    }
    if (!search.best.feasible) return isLeading ? Claim.full : Claim.none;
    if (stages[place].hasHadShare && stages.some((_, at) => at > place && isOpen(at))) return Claim.none;
    return isLeading ? Claim.full : Claim.minor;
  };
  const stages: Stage[] = scales.map((_, place) => {
    const blend = longestExactBlend(scales.slice(place));
    const part = 1 - (RESERVE * (scales.length - 1 - place)) / (scales.length - 1);
    const share = part < 1 ? { steps: Math.ceil(part * maxSteps), end: began + part * (deadline - began) } : NO_SHARE;
    return new Stage(search, strategy, {
      blend: () => blend,
      isExact: true,
      isOwn,
      claim: () => claimAt(place),
      share,
    });
  });
  return stages;
}

function longestExactBlend(scales: readonly RankScale[]): Blend {
  const blend = blendOf(scales);
  return blend && (scales.length === 1 || isExact(blend)) ? blend : longestExactBlend(scales.slice(0, -1));
}

function isExact({ keepsOrder, magnitude }: Blend): boolean {
  return keepsOrder && magnitude <= MOST_EXACT;
}

function guideOf(search: RankedSearch, strategy: Procedure, isOwn: boolean): Stage | undefined {
  const { order, problem, best } = search;
  const { scales } = order;
  const fits = (blend: Blend | undefined): blend is Blend =>
    blend !== undefined && blend.magnitude <= (scales.every(({ step }) => step > 0) ? MOST_WHOLE : MOST_FRACTIONAL);
  const stageOn = (blend: () => Blend): Stage =>
    new Stage(search, strategy, { blend, isExact: isExact(blend()), isOwn, claim: () => Claim.major, share: NO_SHARE });
  const whole = blendOf(scales);
  if (fits(whole) && (isOwn || problem.collections)) return stageOn(() => whole);
  if (!problem.collections) return undefined;
  let widths = scales.map(({ step }) => ASSUMED_WIDTH * Math.max(1, step));
  const assumed = blendOf(scales, widths);
  if (!fits(assumed)) return undefined;
  let blend = assumed;
  return stageOn(() => {
    const needed = order.record.map((value, place) => (best.feasible && place > 0 ? HEADROOM * Math.abs(value) : 0));
    if (needed.every((width, place) => width <= widths[place])) return blend;
    widths = widths.map((width, place) => (needed[place] > width ? HEADROOM * needed[place] : width));
    const wider = blendOf(scales, widths);
    if (fits(wider)) blend = wider;
    return blend;
  });
}
