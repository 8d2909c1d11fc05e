import { InputError } from '@oneway/core';
import { type Blend, nonlinearInvariant } from '@oneway/models';
import { turnLength } from '../combinators/portfolio-member.js';
import { beforeHeavyWork } from '../framework/heavy.js';
import type { Procedure, Run } from '../framework/procedure.js';
import type { RankedSearch } from './ranked-search.js';
import { StandIn } from './stand-in.js';

/** What a stage searches, and on what terms. */
export interface StageTerms {
  /** The blend to minimise. The stage starts again when this gives another. */
  blend(): Blend;
  /** Whether the blend's optimum is sure to be that of its ranks. */
  readonly isExact: boolean;
  /** Whether the strategy is the user's, which may know of no variables but the model's. */
  readonly isOwn: boolean;
  /** Its claim on the time, if it has anything to do. */
  claim(): number;
  /** The step count and the time at which it has had its share. */
  readonly share: { readonly steps: number; readonly end: number };
}

/** A strategy on a stand-in, which is suspended between its turns and starts again when a higher rank improves. */
export class Stage {
  private standIn: StandIn | undefined = undefined;
  /** Nothing once the strategy has ended. */
  private run: Run | undefined = undefined;
  /** Whether its caps add variables to keep the problem linear. A user's strategy gets that only if it refuses invariants. */
  private isLinear: boolean;

  constructor(
    private readonly search: RankedSearch,
    private readonly strategy: Procedure,
    readonly terms: StageTerms,
  ) {
    this.isLinear = !terms.isOwn && !nonlinearInvariant(search.problem);
  }

  /** Whether the strategy has ended, on the stand-in that is still the right one. */
  get hasEnded(): boolean {
    return this.current !== undefined && !this.run;
  }

  /** Whether it has ended because its stand-in is solved. */
  get isSolved(): boolean {
    return this.current?.subsearch.child.isFinished === true;
  }

  get isUnbounded(): boolean {
    return this.current?.isUnbounded === true;
  }

  get hasHadShare(): boolean {
    const { steps, end } = this.terms.share;
    return this.search.steps >= steps || performance.now() >= end;
  }

  private get current(): StandIn | undefined {
    const { standIn } = this;
    return standIn && !standIn.isStale && standIn.blend === this.terms.blend() ? standIn : undefined;
  }

  claim(): number {
    return this.hasEnded ? 0 : this.terms.claim();
  }

  *turn(): Run {
    try {
      yield* this.advance();
    } catch (error) {
      const own = this.standIn?.subsearch.child.problem;
      const hasLostLinearity = own && nonlinearInvariant(own) && !nonlinearInvariant(this.search.problem);
      if (!(error instanceof InputError && hasLostLinearity)) throw error;
      this.isLinear = true;
      this.restart();
    }
  }

  private *advance(): Run {
    const { search, terms } = this;
    const { clock } = search;
    if (!this.current) yield* beforeHeavyWork(search);
    const standIn = this.current ?? this.restart();
    const { subsearch } = standIn;
    if (subsearch.adopt()) subsearch.child.arrivals++;
    const isInShare = !this.hasHadShare;
    clock.shareEnd = isInShare ? terms.share.end : Infinity;
    for (const until = clock.work + turnLength(search, this.claim()); this.run && clock.tickWork < until;) {
      if (isInShare && this.hasHadShare) break;
      if (isInShare) clock.alarmAt(terms.share.steps);
      const { done, value } = this.run.next();
      if (done) this.run = undefined;
      else yield value;
    }
    standIn.report();
  }

  close(): void {
    this.run?.return();
    this.run = undefined;
    this.standIn?.report();
  }

  private restart(): StandIn {
    this.close();
    this.standIn = new StandIn(this.search, this.terms.blend(), this.terms.isExact, this.isLinear);
    this.run = this.standIn.subsearch.run(this.strategy);
    return this.standIn;
  }
}
