import type { DomainStore, Filter, Reasons, View } from '@oneway/core';

type Bounds = Pick<DomainStore, 'min' | 'max'>;

const areSame = (a: View, b: View): boolean => a.node === b.node && a.scale === b.scale && a.offset === b.offset;

/** `xs` come before `ys` in a dictionary, unless `waiver` is at least 1 (Frisch and others, 2002). */
export class LexFilter implements Filter {
  readonly watches: Filter['watches'];
  private readonly xs: readonly View[];
  private readonly ys: readonly View[];

  constructor(
    private readonly store: DomainStore,
    xs: readonly View[],
    ys: readonly View[],
    private readonly isStrict: boolean,
    private readonly waiver: View,
  ) {
    // A list that is compared with its own mirror image has such pairs, which bounds would not show to be equal.
    const differs = (_: View, at: number): boolean => !areSame(xs[at], ys[at]);
    [this.xs, this.ys] = [xs.filter(differs), ys.filter(differs)];
    this.watches = { bounds: [...this.xs, ...this.ys, waiver] };
  }

  run(): void {
    const { store, xs, ys, waiver } = this;
    if (store.min(waiver) > 0) return;
    if (this.isLostFrom(store, 0)) return store.atLeast(waiver, 1);
    if (store.max(waiver) > 0) return;
    for (let at = 0; at < xs.length && !store.hasFailed; at++) {
      const isOpen = store.min(xs[at]) < store.max(ys[at]);
      const gap = +(isOpen && this.isLostFrom(store, at + 1));
      store.atMost(xs[at], store.max(ys[at]) - gap);
      store.atLeast(ys[at], store.min(xs[at]) + gap);
      store.meter.work += 12;
      if (isOpen) return;
    }
  }

  explain(why: Reasons): boolean {
    const { xs, ys, waiver } = this;
    if (why.raised(waiver) <= 1) return this.explainLoss(why, 0);
    why.atMost(waiver, 0);
    for (let at = 0; at < xs.length; at++) {
      const [most, least] = [why.lowered(xs[at]), why.raised(ys[at])];
      const [highest, lowest] = [why.max(ys[at]), why.min(xs[at])];
      if (highest <= most) return why.atMost(ys[at], most);
      if (lowest >= least) return why.atLeast(xs[at], least);
      if ((highest === most + 1 || lowest === least - 1) && this.isLostFrom(why, at + 1)) {
        if (highest === most + 1) why.atMost(ys[at], highest);
        else why.atLeast(xs[at], lowest);
        return this.explainLoss(why, at + 1);
      }
      if (lowest < highest) return false;
      why.atLeast(xs[at], highest);
      why.atMost(ys[at], highest);
    }
    return false;
  }

  /** Whether the lists from a position on cannot be in order. */
  private isLostFrom(bounds: Bounds, first: number): boolean {
    for (let at = first; at < this.xs.length; at++) {
      const excess = bounds.min(this.xs[at]) - bounds.max(this.ys[at]);
      if (excess !== 0) return excess > 0;
    }
    return this.isStrict;
  }

  private explainLoss(why: Reasons, first: number): boolean {
    for (let at = first; at < this.xs.length; at++) {
      const highest = why.max(this.ys[at]);
      why.atMost(this.ys[at], highest);
      if (why.min(this.xs[at]) > highest) return why.atLeast(this.xs[at], highest + 1);
      why.atLeast(this.xs[at], highest);
    }
    return this.isStrict;
  }
}
