import type { DomainStore, Filter, Reasons, View } from '@oneway/core';
import { negated } from '../base/filtering.js';

/** A task's start or duration equals that of each option that is present. A task that is present has such an option. */
export class ChosenValue implements Filter {
  readonly watches: Filter['watches'];
  /** The task's value and those of the options, and then all of them negated, for which upper bounds are lower ones. */
  private readonly sides: readonly { whole: View; owns: readonly View[] }[];

  constructor(
    private readonly store: DomainStore,
    private readonly whole: View,
    private readonly present: View,
    private readonly owns: readonly View[],
    private readonly presences: readonly View[],
  ) {
    this.watches = { bounds: [whole, present, ...owns, ...presences] };
    this.sides = [
      { whole, owns },
      { whole: negated(whole), owns: owns.map(negated) },
    ];
  }

  run(): void {
    const { store, whole, owns, presences } = this;
    let least = Infinity;
    let most = -Infinity;
    for (let option = 0; option < owns.length && !store.hasFailed; option++) {
      const own = owns[option];
      const present = presences[option];
      if (store.max(present) === 0) continue;
      if (store.min(own) > store.max(whole) || store.max(own) < store.min(whole)) {
        store.atMost(present, 0);
        continue;
      }
      if (store.min(present) > 0) store.narrow(own, store.min(whole), store.max(whole));
      least = Math.min(least, store.min(own));
      most = Math.max(most, store.max(own));
    }
    if (!store.hasFailed && store.min(this.present) > 0 && least <= most) store.narrow(whole, least, most);
    store.meter.work += 8 * owns.length;
  }

  explain(why: Reasons): boolean {
    return this.explainSide(why, 0) || this.explainSide(why, 1);
  }

  private explainSide(why: Reasons, side: number): boolean {
    const { presences } = this;
    const { whole, owns } = this.sides[side];
    const opposite = this.sides[1 - side].whole;
    for (let option = 0; option < owns.length; option++) {
      const own = owns[option];
      const present = presences[option];
      const isPresent = why.min(present) > 0;
      if (isPresent && why.raised(own) <= why.min(whole))
        return why.atLeast(present, 1) && why.atLeast(whole, why.raised(own));
      const isRuledOut = why.isFailure ? isPresent : why.lowered(present) >= 0;
      if (isRuledOut && why.min(own) > why.max(whole))
        return why.sumAtLeast([own, opposite], 1) && (!why.isFailure || why.atLeast(present, 1));
    }
    const least = why.raised(whole);
    if (Number.isNaN(least) || why.min(this.present) <= 0) return false;
    if (!owns.every((own, option) => why.min(own) >= least || why.max(presences[option]) === 0)) return false;
    for (let option = 0; option < owns.length; option++) {
      if (why.min(owns[option]) >= least) why.atLeast(owns[option], least);
      else why.atMost(presences[option], 0);
    }
    return why.atLeast(this.present, 1);
  }
}
