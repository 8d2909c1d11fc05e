import type { DomainStore, Expander, Expression, Filtering, Input, Term, View } from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { areWhole } from '../base/settings.js';
import { StatefulConstraint } from '../base/stateful.js';
import { LexFilter } from './filters/lex-filter.js';

/**
 * How far the first half of the inputs is from coming before the second half in a dictionary: the total by which it is above
 * the second, up to the first position where it is below. If there is no such position, a strict order adds 1.
 */
export class Lexicographic extends StatefulConstraint {
  static override readonly isExpansionExact = true;

  static readonly codec = libraryCodec({
    name: 'lexicographic',
    sample: { strict: false },
    encode: ({ isStrict }: Lexicographic) => ({ strict: isStrict }),
    decode: (inputs, { strict }) => new Lexicographic(inputs, strict),
    accepts: (inputs) => inputs.length % 2 === 0 && areWhole(inputs),
  });

  private readonly length: number;
  /** The first position where the first list is below the second, or `length`, and the total excess before it. */
  private decisive = 0;
  private excess = 0;

  constructor(
    inputs: readonly (Input | number)[],
    readonly isStrict: boolean,
  ) {
    super(inputs);
    this.length = inputs.length / 2;
  }

  evaluate(values: ArrayLike<number>): number {
    let excess = 0;
    for (let at = 0; at < this.length; at++) {
      if (values[at] < values[this.length + at]) return excess;
      excess += values[at] - values[this.length + at];
    }
    return excess + +this.isStrict;
  }

  /** A chain as long as the lists is slower to probe than the invariant itself. */
  override expand(inputs: readonly Expression[], expander: Expander): Term | undefined {
    if (expander.purpose === 'probing') return undefined;
    let rest: Term = +this.isStrict;
    for (let at = this.length - 1; at >= 0; at--) {
      const difference = inputs[at].minus(inputs[this.length + at]);
      const isUndecided = expander.map(difference, isNotNegative);
      rest = expander.select(isUndecided, [0, difference.plus(rest)]);
    }
    return rest;
  }

  override addFilters(store: DomainStore, inputs: readonly View[], result: View): Filtering {
    const [xs, ys] = [inputs.slice(0, this.length), inputs.slice(this.length)];
    store.addFilter(new LexFilter(store, xs, ys, this.isStrict, result));
    if (store.max(result) > 0) {
      const isMet = { node: result.node, scale: -result.scale, offset: 1 - result.offset };
      store.addFilter(new LexFilter(store, ys, xs, !this.isStrict, isMet));
    }
    return 'partial';
  }

  protected rebuild(): void {
    this.decisive = this.excess = 0;
    this.advance();
  }

  protected follow(input: number, from: number): void {
    const at = input % this.length;
    if (at > this.decisive) return;
    if (at === this.decisive) return this.advance();
    this.excess += (at === input ? 1 : -1) * (this.values[input] - from);
    if (this.differenceAt(at) < 0) while (this.decisive > at) this.excess -= this.differenceAt(--this.decisive);
  }

  protected read(): number {
    return this.excess + +(this.isStrict && this.decisive === this.length);
  }

  protected isToBlame(input: number): boolean {
    return input % this.length < this.decisive;
  }

  private differenceAt(at: number): number {
    return this.values[at] - this.values[this.length + at];
  }

  private advance(): void {
    while (this.decisive < this.length && this.differenceAt(this.decisive) >= 0)
      this.excess += this.differenceAt(this.decisive++);
  }
}

const isNotNegative = (value: number): number => +(value >= 0);
