import { sameNodes, sizeOf } from '@oneway/models';
import { beforeHeavyWork } from '../framework/heavy.js';
import type { Procedure, ProcedureOrName, Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { Subsearch } from '../framework/subsearch.js';
import { advance } from './slices.js';

/**
 * A turn is this many passes over the problem, so that handing on the best assignment costs little, within limits.
 * A member with a small claim has shorter turns, or its first would be most of a short solve.
 */
const PASSES_PER_TURN = 100;
const SHORTEST_TURN = 200_000;
const LONGEST_TURN = 30_000_000;

/** The levels of a member's claim on a portfolio's time. Each is four times the one before. */
export const Claim = {
  /** The member does not apply, and rests. */
  none: 0,
  /** It seldom pays, but may. */
  slight: 1 / 16,
  /** It applies, but the model favours others. */
  minor: 1 / 4,
  /** It suits the model. */
  full: 1,
  /** The model is of the kind that it was made for. */
  major: 4,
  /** It is likely to end the search. */
  dominant: 16,
  /** All others wait. */
  exclusive: Infinity,
} as const;

/** A procedure in a portfolio, with the terms on which it gets time. */
export interface PortfolioMember {
  /** What it runs. */
  readonly procedure: ProcedureOrName;
  /** Its share of the time beside the others', before success is counted. A function is asked before each turn. 1 by default. */
  readonly claim?: number | ((search: Search) => number);
  /**
   * Whether it starts again from a better assignment that another member has found. True by default.
   * With `'ifInfeasible'`, it does so only to take the first feasible one, if it has none of its own.
   */
  readonly follows?: boolean | 'ifInfeasible';
  /** Whether it is not started again once it has ended. */
  readonly runsOnce?: boolean;
  /** Whether it improves only at the end of long runs, as annealing does. While the best is its own, it gets nearly all of the time. */
  readonly paysLate?: boolean;
}

/** The work of one turn. */
export function turnLength(search: Search, claim: number): number {
  const { problem } = search;
  const usual = Math.min(LONGEST_TURN, PASSES_PER_TURN * sizeOf(problem));
  return Math.max(SHORTEST_TURN, usual * Math.min(1, 2 * claim));
}

/** A member with a current assignment of its own, which is suspended between its turns. */
export class RunningMember {
  private subsearch: Subsearch | undefined = undefined;
  private run: Run | undefined = undefined;
  private stepsInRun = 0;
  /** The number of improvements as of which the procedure had nothing to do. */
  private idleAt = -1;

  constructor(
    private readonly search: Search,
    readonly terms: PortfolioMember & { readonly procedure: Procedure },
  ) {}

  /** Its claim on the time now; 0 when it has nothing to do. */
  claim(): number {
    const { claim = Claim.full } = this.terms;
    if (this.search.best.improvements <= this.idleAt) return Claim.none;
    return typeof claim === 'function' ? claim(this.search) : claim;
  }

  /** Works for a while, and leaves what it finds in the search's best assignment. */
  *turn(): Run {
    const { search } = this;
    const { procedure, follows = true, runsOnce } = this.terms;
    if (!this.subsearch) yield* beforeHeavyWork(search);
    const subsearch = (this.subsearch ??= new Subsearch(search, sameNodes(search.problem), 'equivalent'));
    const { child } = subsearch;
    const isFollowing = follows === 'ifInfeasible' ? search.best.feasible && !child.best.feasible : follows;
    if (subsearch.adopt()) {
      child.arrivals++;
      if (isFollowing) this.close();
      if (isFollowing) child.load(child.best.values);
    }
    this.run ??= subsearch.run(procedure, { relays: false });
    const stepsBefore = search.steps;
    const hasEnded = yield* advance(search, this.run, turnLength(search, this.claim()));
    subsearch.report();
    this.stepsInRun += search.steps - stepsBefore;
    if (!hasEnded) return;
    if (runsOnce) this.idleAt = Infinity;
    else if (this.stepsInRun === 0) this.idleAt = search.best.improvements;
    this.close();
  }

  close(): void {
    this.run?.return();
    this.run = undefined;
    this.stepsInRun = 0;
  }
}
