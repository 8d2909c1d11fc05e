import { type Domains, type Interval, type Move, NO_NODE, rangeOfView, type View } from '@oneway/core';
import { spanOf } from '../base/intervals.js';

/** The inputs of a constraint, read and assigned by position and in the values that the constraint sees. */
export class Inputs {
  readonly count: number;
  /** The positions of the inputs that are not fixed, and their variables. */
  readonly free: number[];
  readonly variables: number[];
  /** Whether all of those are seen alike, so that to rearrange the variables' values is to rearrange the inputs'. */
  readonly areAlike: boolean;
  private readonly sizes: Float64Array;
  /** The least value of each input whose values are consecutive, which spares asking the domains. NaN for the others. */
  private readonly least: Float64Array;

  constructor(
    readonly views: readonly View[],
    private readonly domains: Domains,
  ) {
    this.count = views.length;
    this.sizes = Float64Array.from(views, ({ node }) => (node === NO_NODE ? 1 : domains.size(node)));
    this.least = Float64Array.from(views, (view, input) => {
      const { lower, upper } = rangeOfView(view, domains.lower, domains.upper);
      return upper - lower + 1 === this.sizes[input] && upper - lower < Infinity ? lower : NaN;
    });
    this.free = [...views.keys()].filter((input) => this.size(input) > 1);
    this.variables = this.free.map((input) => views[input].node);
    const first = views[this.free[0]];
    this.areAlike = this.free.every((at) => views[at].scale === first.scale && views[at].offset === first.offset);
  }

  size(input: number): number {
    return this.sizes[input];
  }

  /** A range that holds all their values. */
  span(): Interval {
    const ranges = this.views.map((view) => rangeOfView(view, this.domains.lower, this.domains.upper));
    return spanOf(ranges.flatMap(({ lower, upper }) => [lower, upper]));
  }

  /** One of an input's values, by a rank below its `size`. Those of an endless domain lead away from zero. */
  valueAt(input: number, rank: number): number {
    if (!Number.isNaN(this.least[input])) return this.least[input] + rank;
    const { domains } = this;
    const { node, scale, offset } = this.views[input];
    if (this.sizes[input] < Infinity) return scale * domains.valueAt(node, rank) + offset;
    return scale * (domains.nearest(node, 0) + (domains.upper[node] === Infinity ? rank : -rank)) + offset;
  }

  /** The value of an input that is `steps` of its variable away from `value`, or the next one further on. */
  valueBeyond(input: number, value: number, steps: number): number {
    const { node, scale, offset } = this.views[input];
    const target = this.variableValue(input, value) + steps;
    return scale * (steps > 0 ? this.domains.atLeast(node, target) : this.domains.atMost(node, target)) + offset;
  }

  /** Whether an input can take a whole value. */
  has(input: number, value: number): boolean {
    const rank = value - this.least[input];
    if (!Number.isNaN(this.least[input])) return rank >= 0 && rank < this.sizes[input];
    return this.domains.has(this.views[input].node, this.variableValue(input, value));
  }

  read(input: number, values: Float64Array): number {
    const { node, scale, offset } = this.views[input];
    return node === NO_NODE ? offset : scale * values[node] + offset;
  }

  write(input: number, value: number, values: Float64Array): void {
    const { node } = this.views[input];
    if (node !== NO_NODE) values[node] = this.variableValue(input, value);
  }

  /** Adds to a move that an input takes a value. False when it cannot take it. */
  assign(input: number, value: number, move: Move): boolean {
    if (!this.has(input, value)) return false;
    if (this.sizes[input] > 1) move.add(this.views[input].node, this.variableValue(input, value));
    return true;
  }

  private variableValue(input: number, value: number): number {
    const { scale, offset } = this.views[input];
    return scale === 1 ? value - offset : (value - offset) / scale + 0;
  }
}
