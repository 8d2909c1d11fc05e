import type { DomainStore, Expander, Expression, Filter, Filtering, Input, Reasons, Term, View } from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { areWhole } from '../base/settings.js';
import { StatefulConstraint } from '../base/stateful.js';

/** The rank of a value that is not in the chain. */
const UNRANKED = -1;

/** How many inputs hold a value of a chain while no earlier input holds the value before it. The chain repeats no value. */
export class ValuePrecedence extends StatefulConstraint {
  static override readonly isExpansionExact = true;

  static readonly codec = libraryCodec({
    name: 'valuePrecedence',
    sample: { chain: [] },
    encode: ({ chain }: ValuePrecedence) => ({ chain }),
    decode: (inputs, { chain }) => new ValuePrecedence(inputs, chain),
    accepts: (inputs, { chain }) => areWhole(inputs) && areWhole(chain) && new Set(chain).size === chain.length,
  });

  private readonly rankOf: ReadonlyMap<number, number>;
  /** By input, the place of its value in the chain. By rank, the first input that has it, or the number of inputs. */
  private readonly ranks: Int32Array;
  private readonly first: Int32Array;
  private early = 0;

  constructor(
    inputs: readonly (Input | number)[],
    readonly chain: readonly number[],
  ) {
    super(inputs);
    this.rankOf = new Map(chain.map((value, rank) => [value, rank]));
    this.ranks = new Int32Array(inputs.length);
    this.first = new Int32Array(chain.length);
  }

  evaluate(values: ArrayLike<number>): number {
    const isSeen = new Uint8Array(this.chain.length);
    let early = 0;
    for (let at = 0; at < values.length; at++) {
      const rank = this.rankOf.get(values[at]) ?? UNRANKED;
      if (rank > 0 && isSeen[rank - 1] === 0) early++;
      if (rank !== UNRANKED) isSeen[rank] = 1;
    }
    return early;
  }

  /** A chain for each value is slower to probe than the invariant itself. */
  override expand(inputs: readonly Expression[], expander: Expander): Term | undefined {
    if (expander.purpose === 'probing') return undefined;
    const misses = this.chain.slice(1).flatMap((value, before) => {
      let isSeen: Term = 0;
      return inputs.map((input) => {
        const miss = expander.excess(expander.count([input], value).minus(isSeen), 0);
        isSeen = expander.max([isSeen, expander.count([input], this.chain[before])]);
        return miss;
      });
    });
    return expander.sum(misses);
  }

  override addFilters(store: DomainStore, xs: readonly View[], result: View): Filtering {
    if (store.max(result) > 0) return 'none';
    store.addFilter(new PrecedenceFilter(store, xs, this.chain, this.rankOf));
    return 'partial';
  }

  protected rebuild(): void {
    this.ranks.fill(UNRANKED);
    this.first.fill(this.ranks.length);
    this.early = 0;
    for (let input = 0; input < this.ranks.length; input++) this.follow(input);
  }

  protected follow(input: number): void {
    const { ranks, first } = this;
    const [old, rank] = [ranks[input], this.rankOf.get(this.values[input]) ?? UNRANKED];
    this.early -= +this.isEarly(input);
    ranks[input] = UNRANKED;
    if (old !== UNRANKED && first[old] === input)
      while (++first[old] < ranks.length && ranks[first[old]] !== old) this.early += +(ranks[first[old]] === old + 1);
    ranks[input] = rank;
    if (rank !== UNRANKED) while (first[rank] > input) this.early -= +(ranks[--first[rank]] === rank + 1);
    this.early += +this.isEarly(input);
  }

  protected read(): number {
    return this.early;
  }

  protected isToBlame(input: number): boolean {
    return this.isEarly(input);
  }

  private isEarly(input: number): boolean {
    return this.ranks[input] > 0 && input < this.first[this.ranks[input] - 1];
  }
}

/** For each value and the next of the chain, the rules of Law and Lee (2004). */
class PrecedenceFilter implements Filter {
  readonly watches: Filter['watches'];
  /** By rank, a counter: no input before this one can have the value. */
  private readonly earliest: readonly number[];

  constructor(
    private readonly store: DomainStore,
    private readonly xs: readonly View[],
    private readonly chain: readonly number[],
    private readonly rankOf: ReadonlyMap<number, number>,
  ) {
    this.watches = { values: xs };
    this.earliest = chain.map(() => store.addCounter(0));
  }

  run(): void {
    const { store, xs, chain, earliest } = this;
    for (let rank = 0; rank + 1 < chain.length && !store.hasFailed; rank++) {
      const [value, next, known] = [chain[rank], chain[rank + 1], store.read(earliest[rank])];
      let first = known;
      for (; first < xs.length && !store.hasFailed; first++) {
        store.remove(xs[first], next);
        if (store.has(xs[first], value)) break;
      }
      if (first > known) store.write(earliest[rank], first);
      store.meter.work += 10 + 4 * (first - known);
      if (first < xs.length && !store.hasFailed && this.dependantOf(store, first, rank) >= 0)
        store.narrow(xs[first], value, value);
    }
  }

  explain(why: Reasons): boolean {
    const { xs, chain, rankOf } = this;
    for (let at = 0; at < xs.length; at++) {
      const removed = rankOf.get(why.removed(xs[at])) ?? UNRANKED;
      if (removed > 0 && this.isAbsentBefore(why, at, removed - 1)) return this.giveAbsence(why, at, removed - 1, at);
      const [least, most] = [why.raised(xs[at]), why.lowered(xs[at])];
      if (Number.isNaN(least) && Number.isNaN(most)) continue;
      for (let rank = 0; rank + 1 < chain.length; rank++) {
        if (!(chain[rank] >= least || chain[rank] <= most) || !this.isAbsentBefore(why, at, rank)) continue;
        const dependant = this.dependantOf(why, at, rank);
        if (dependant >= 0) return why.bounds(xs[dependant]) && this.giveAbsence(why, dependant, rank, at);
      }
    }
    return false;
  }

  /** An input that is fixed to the next value, with no chance for the value itself between `first` and it; or −1. */
  private dependantOf(domains: DomainStore | Reasons, first: number, rank: number): number {
    const { xs, chain } = this;
    for (let at = first + 1; at < xs.length && !domains.has(xs[at], chain[rank]); at++)
      if (domains.isFixed(xs[at]) && domains.min(xs[at]) === chain[rank + 1]) return at;
    return -1;
  }

  private isAbsentBefore(why: Reasons, end: number, rank: number): boolean {
    for (let at = end - 1; at >= 0; at--) if (why.has(this.xs[at], this.chain[rank])) return false;
    return true;
  }

  private giveAbsence(why: Reasons, end: number, rank: number, except: number): true {
    for (let at = 0; at < end; at++) if (at !== except) why.without(this.xs[at], this.chain[rank]);
    return true;
  }
}
