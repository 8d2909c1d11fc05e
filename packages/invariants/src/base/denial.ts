import { NO_NODE, type Reasons, type View } from '@oneway/core';

/**
 * The domains as they were before a narrowing, supposing that the narrowing were false. They then hold no solution, so a
 * filter has only one thing to explain, whatever it has inferred: why they do not. Facts that are supposed are not given.
 */
export class Denial {
  private why!: Reasons;
  /** The node that was narrowed, and the range that it is supposed to be in. */
  private node = NO_NODE;
  private lower = -Infinity;
  private upper = Infinity;
  private readonly others: View[] = [];

  /** Starts on a narrowing of one of the views, or on a failure. */
  of(why: Reasons, views: readonly View[]): this {
    this.why = why;
    this.node = NO_NODE;
    for (let at = 0; at < views.length && !why.isFailure; at++) {
      const view = views[at];
      const removed = why.removed(view);
      const most = why.raised(view) - 1;
      const least = why.lowered(view) + 1;
      if (!Number.isNaN(removed)) return this.suppose(view, removed, removed);
      if (!Number.isNaN(most)) return this.suppose(view, -Infinity, most);
      if (!Number.isNaN(least)) return this.suppose(view, least, Infinity);
    }
    return this;
  }

  /** Whether the supposition is about this view. */
  isAbout({ node }: View): boolean {
    return node === this.node && node !== NO_NODE;
  }

  /** Whether the supposition alone leaves the view a value from `lower` to `upper`. */
  allows(view: View, lower: number, upper = lower): boolean {
    return !this.isAbout(view) || (upper >= this.supposedMin(view) && lower <= this.supposedMax(view));
  }

  min(view: View): number {
    return this.isAbout(view) ? Math.max(this.why.min(view), this.supposedMin(view)) : this.why.min(view);
  }

  max(view: View): number {
    return this.isAbout(view) ? Math.min(this.why.max(view), this.supposedMax(view)) : this.why.max(view);
  }

  isFixed(view: View): boolean {
    return this.min(view) === this.max(view);
  }

  is(view: View, value: number): boolean {
    return this.min(view) === value && this.max(view) === value;
  }

  has(view: View, value: number): boolean {
    return this.allows(view, value) && this.why.has(view, value);
  }

  atLeast(view: View, value = this.min(view)): true {
    return (this.isAbout(view) && this.supposedMin(view) >= value) || this.why.atLeast(view, value);
  }

  atMost(view: View, value = this.max(view)): true {
    return (this.isAbout(view) && this.supposedMax(view) <= value) || this.why.atMost(view, value);
  }

  bounds(view: View): true {
    return this.atLeast(view) && this.atMost(view);
  }

  without(view: View, value: number): true {
    return !this.allows(view, value) || this.why.without(view, value);
  }

  sumAtLeast(views: readonly View[], total: number): true {
    const { others } = this;
    others.length = 0;
    for (const view of views) {
      if (this.isAbout(view) && this.supposedMin(view) >= this.why.min(view)) total -= this.supposedMin(view);
      else others.push(view);
    }
    return this.why.sumAtLeast(others, total);
  }

  /** If all of one view is below all of another, gives the bounds that part them, with the room between used up. */
  below(low: View, high: View): boolean {
    const most = this.max(low);
    const least = this.min(high);
    if (most >= least) return false;
    const split = this.isAbout(high) || high.node === NO_NODE ? least : most + 1;
    return this.atMost(low, split - 1) && this.atLeast(high, split);
  }

  /** Gives the bounds and the holes that a view had, without the supposition. */
  domain(view: View): true {
    return this.why.domain(view);
  }

  private suppose({ node, scale, offset }: View, least: number, most: number): this {
    this.node = node;
    this.lower = ((scale > 0 ? least : most) - offset) / scale;
    this.upper = ((scale > 0 ? most : least) - offset) / scale;
    return this;
  }

  private supposedMin({ scale, offset }: View): number {
    return scale * (scale > 0 ? this.lower : this.upper) + offset;
  }

  private supposedMax({ scale, offset }: View): number {
    return scale * (scale > 0 ? this.upper : this.lower) + offset;
  }
}

/** One explanation is made at a time. */
const denial = new Denial();

/** Makes a filter's `explain` from a function that says why its views have no solution, or returns false. */
export function byRefuting(views: readonly View[], refute: (why: Denial) => boolean): (why: Reasons) => boolean {
  return (why) => refute(denial.of(why, views));
}
