import { sameNodes, sizeOf } from '@oneway/models';
import { beforeHeavyWork } from '../framework/heavy.js';
import type { Incumbent } from '../framework/incumbent.js';
import type { Procedure, Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { Subsearch } from '../framework/subsearch.js';
import { advance } from './slices.js';

/** A turn is this many passes over the problem, so that handing on the best assignment costs little, within limits. */
const PASSES_PER_TURN = 100;
const SHORTEST_TURN = 200_000;
const LONGEST_TURN = 30_000_000;

/** A part of a portfolio, and the terms on which it gets time. */
export interface ArmPlan {
  readonly part: Procedure;
  /** Its claim on the time, beside the others', before its success is counted; 0 while it should rest. 1 by default. */
  readonly share?: () => number;
  /** While this holds, the other arms wait. */
  readonly opens?: () => boolean;
  /** Whether it is not started again once it has ended. */
  readonly runsOnce?: boolean;
  /** Whether it starts again from a better assignment that another arm has found, given its own best. Always, by default. */
  readonly follows?: (own: Incumbent) => boolean;
}

/** A procedure with a current assignment of its own, which is suspended between its turns. */
export class Arm {
  private subsearch: Subsearch | undefined = undefined;
  private run: Run | undefined = undefined;
  private stepsInRun = 0;
  /** The number of improvements as of which the procedure had nothing to do. */
  private idleAt = -1;

  constructor(
    private readonly search: Search,
    private readonly plan: ArmPlan,
  ) {}

  /** Its claim on the time now; 0 when it has nothing to do. */
  share(): number {
    return this.search.best.improvements > this.idleAt ? (this.plan.share?.() ?? 1) : 0;
  }

  get isOpening(): boolean {
    return this.plan.opens?.() ?? false;
  }

  /** Works for a while, and leaves what it finds in the search's best assignment. */
  *turn(): Run {
    const { search, plan } = this;
    if (!this.subsearch) yield* beforeHeavyWork(search);
    const subsearch = (this.subsearch ??= new Subsearch(search, sameNodes(search.problem), 'equivalent'));
    const follows = plan.follows?.(subsearch.child.best) ?? true;
    if (subsearch.adopt() && follows) {
      this.close();
      subsearch.child.load(subsearch.child.best.values);
    }
    this.run ??= subsearch.run(plan.part, { relays: false });
    const stepsBefore = search.steps;
    const length = Math.min(LONGEST_TURN, Math.max(SHORTEST_TURN, PASSES_PER_TURN * sizeOf(search.problem)));
    const hasEnded = yield* advance(search, this.run, length);
    subsearch.report();
    this.stepsInRun += search.steps - stepsBefore;
    if (!hasEnded) return;
    if (plan.runsOnce) this.idleAt = Infinity;
    else if (this.stepsInRun === 0) this.idleAt = search.best.improvements;
    this.close();
  }

  close(): void {
    this.run?.return();
    this.run = undefined;
    this.stepsInRun = 0;
  }
}
