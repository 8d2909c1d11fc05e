import type { DomainStore, Expander, Expression, Filtering, Input, Interval, Random, View } from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { StatefulInvariant } from '../base/stateful.js';
import { isFlag } from '../base/intervals.js';
import { negated } from '../base/filtering.js';
import { maximumFilter } from './extremum-filter.js';

/** The greatest input, or the least if `sign` is −1, from a tournament tree. There must be at least one. */
export class Extremum extends StatefulInvariant {
  static override readonly isExpansionExact = true;

  static readonly codec = libraryCodec({
    name: 'extremum',
    sample: { greatest: true },
    encode: ({ sign }: Extremum) => ({ greatest: sign > 0 }),
    decode: (inputs, { greatest }) => new Extremum(inputs, greatest ? 1 : -1),
    accepts: (inputs) => inputs.length > 0,
  });

  /** Position `p` holds the greater of `2p` and `2p + 1`, and the second half holds the inputs times `sign`. */
  private tree = new Float64Array(0);

  constructor(
    inputs: readonly (Input | number)[],
    readonly sign: 1 | -1,
  ) {
    super(inputs);
  }

  evaluate(values: ArrayLike<number>): number {
    let best = values[0];
    for (let input = 1; input < values.length; input++)
      if (this.sign * values[input] > this.sign * best) best = values[input];
    return best;
  }

  /** Of flags, it depends on their number alone. Otherwise `max(a, b) = a + max(0, b − a)`, which the tree probes faster. */
  override expand(inputs: readonly Expression[], expander: Expander): Expression | undefined {
    const { sign } = this;
    if (inputs.every((input) => isFlag(input, expander)))
      return expander.map(expander.sum(inputs), (count) => +(count >= (sign > 0 ? 1 : inputs.length)));
    const signed = inputs.map((input) => input.times(sign));
    if (expander.purpose === 'linear') return expander.max(signed).times(sign);
    const [a, b = a] = signed;
    return inputs.length > 2 ? undefined : a.plus(expander.excess(b.minus(a), 0)).times(sign);
  }

  override bounds(inputs: readonly Interval[]): Interval {
    return {
      lower: this.evaluate(inputs.map(({ lower }) => lower)),
      upper: this.evaluate(inputs.map(({ upper }) => upper)),
    };
  }

  override extremumSign(): 1 | -1 {
    return this.sign;
  }

  override isInteger(inputsAreIntegers: boolean): boolean {
    return inputsAreIntegers;
  }

  /** One of the inputs that hold the extreme value. */
  override suspect(random: Random): number {
    const { tree, values } = this;
    let at = 1;
    while (at < values.length)
      at = 2 * at + (tree[2 * at] === tree[2 * at + 1] ? random.below(2) : +(tree[2 * at] < tree[2 * at + 1]));
    return at - values.length;
  }

  /** A minimum is the maximum of the negated views. */
  override addFilters(store: DomainStore, inputs: readonly View[], result: View): Filtering {
    const [greatest, ...xs] = [result, ...inputs].map((view) => (this.sign > 0 ? view : negated(view)));
    store.addFilter(maximumFilter(store, xs, greatest));
    return 'exact';
  }

  protected rebuild(): void {
    const count = this.values.length;
    const tree = (this.tree = new Float64Array(2 * count));
    this.values.forEach((value, input) => (tree[count + input] = this.sign * value));
    for (let at = count - 1; at > 0; at--) tree[at] = Math.max(tree[2 * at], tree[2 * at + 1]);
  }

  protected follow(input: number): void {
    const { tree } = this;
    let at = this.values.length + input;
    for (let value = this.sign * this.values[input]; tree[at] !== value; at >>= 1) {
      tree[at] = value;
      if (at === 1) return;
      value = Math.max(value, tree[at ^ 1]);
    }
  }

  protected read(): number {
    return this.sign * this.tree[1];
  }
}
