import { type Domains, type Move, NO_NODE, type View } from '@oneway/core';

/** The inputs of a constraint, read and assigned by position and in the values that the constraint sees. */
export class Inputs {
  readonly count: number;
  /** The positions of the inputs that are not fixed, and their variables. */
  readonly free: number[];
  readonly variables: number[];
  /** Whether all of those are seen alike, so that to rearrange the variables' values is to rearrange the inputs'. */
  readonly areAlike: boolean;

  constructor(
    private readonly views: readonly View[],
    private readonly domains: Domains,
  ) {
    this.count = views.length;
    this.free = [...views.keys()].filter((input) => this.size(input) > 1);
    this.variables = this.free.map((input) => views[input].node);
    const first = views[this.free[0]];
    this.areAlike = this.free.every((at) => views[at].scale === first.scale && views[at].offset === first.offset);
  }

  size(input: number): number {
    const { node } = this.views[input];
    return node === NO_NODE ? 1 : this.domains.size(node);
  }

  /** One of an input's values, by a rank below its `size`. Those of an endless domain lead away from zero. */
  valueAt(input: number, rank: number): number {
    const { domains } = this;
    const { node, scale, offset } = this.views[input];
    if (node === NO_NODE) return offset;
    if (domains.size(node) < Infinity) return scale * domains.valueAt(node, rank) + offset;
    return scale * (domains.nearest(node, 0) + (domains.upper[node] === Infinity ? rank : -rank)) + offset;
  }

  /** The value of an input that is `steps` of its variable away from `value`, or the next one further on. */
  valueBeyond(input: number, value: number, steps: number): number {
    const { node, scale, offset } = this.views[input];
    const target = this.variableValue(input, value) + steps;
    return scale * (steps > 0 ? this.domains.atLeast(node, target) : this.domains.atMost(node, target)) + offset;
  }

  has(input: number, value: number): boolean {
    const { node, offset } = this.views[input];
    return node === NO_NODE ? value === offset : this.domains.has(node, this.variableValue(input, value));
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
    const { node } = this.views[input];
    if (node !== NO_NODE && this.domains.lower[node] < this.domains.upper[node])
      move.add(node, this.variableValue(input, value));
    return true;
  }

  private variableValue(input: number, value: number): number {
    const { scale, offset } = this.views[input];
    return scale === 1 ? value - offset : (value - offset) / scale + 0;
  }
}
