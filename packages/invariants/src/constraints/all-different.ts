import type {
  Domains,
  DomainStore,
  Expander,
  Expression,
  Filtering,
  ImplicitConstraint,
  Input,
  Interval,
  View,
} from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { isPoint } from '../base/intervals.js';
import { StatefulConstraint } from '../base/stateful.js';
import { ValueSlots } from '../base/value-slots.js';
import { distinctValues } from '../implicit/distinct-values.js';
import { filterAllDifferent } from './filters/all-different-filters.js';
import { filterHallIntervals } from './filters/hall-intervals.js';

/** How many inputs would have to change for all to differ. Any number may hold an excepted value. */
export class AllDifferent extends StatefulConstraint {
  static override readonly isExpansionExact = true;

  static readonly codec = libraryCodec({
    name: 'allDifferent',
    sample: { except: [] },
    encode: ({ excepted }: AllDifferent) => ({ except: [...excepted] }),
    decode: (inputs, { except }, { range }) => new AllDifferent(inputs, range(), new Set(except)),
  });

  private slots = new ValueSlots(0, undefined);
  private repeats = 0;
  /** Per slot, once a search has raised any; and the repeats, each times its weight. */
  private weights: Float64Array | undefined = undefined;
  private weightedRepeats = 0;

  /** `range` holds every input's value, if all are integers. */
  constructor(
    inputs: readonly (Input | number)[],
    private readonly range: Interval | undefined,
    readonly excepted: ReadonlySet<number> = new Set(),
  ) {
    super(inputs);
  }

  evaluate(values: ArrayLike<number>): number {
    const slots = new ValueSlots(values.length, this.range);
    let repeats = 0;
    for (let input = 0; input < values.length; input++) {
      if (!this.isExcepted(values[input]) && slots.count[slots.add(values[input])] > 1) repeats++;
    }
    return repeats;
  }

  override expand(inputs: readonly Expression[], expander: Expander): Expression {
    const values = expander.valuesOf(inputs).filter((value) => !this.isExcepted(value));
    return expander.sum(values.map((value) => expander.excess(expander.count(inputs, value), 1)));
  }

  override bounds(inputs: readonly Interval[]): Interval {
    return {
      lower: this.evaluate(inputs.filter(isPoint).map(({ lower }) => lower)),
      upper: Math.max(0, inputs.length - 1),
    };
  }

  override isInteger(): boolean {
    return true;
  }

  override raiseWeights(): void {
    const { count } = this.slots;
    const weights = (this.weights ??= new Float64Array(count.length));
    for (let slot = 0; slot < count.length; slot++) if (count[slot] > 1) weights[slot]++;
    this.weightedRepeats += this.repeats;
  }

  override asImplicitConstraint(inputs: readonly View[], domains: Domains): ImplicitConstraint {
    return distinctValues(inputs, domains, this.excepted);
  }

  override addFilters(store: DomainStore, inputs: readonly View[], result: View): Filtering {
    if (store.max(result) > 0) return 'none';
    filterAllDifferent(store, inputs, this.excepted);
    if (this.excepted.size === 0) filterHallIntervals(store, inputs);
    return 'partial';
  }

  protected rebuild(): void {
    this.slots = new ValueSlots(this.values.length, this.range);
    this.repeats = this.weightedRepeats = 0;
    this.weights = undefined;
    for (const value of this.values) this.count(value, 1);
  }

  protected follow(input: number, from: number): void {
    this.count(from, -1);
    this.count(this.values[input], 1);
  }

  protected read(): number {
    return this.repeats;
  }

  protected override surcharge(): number {
    return this.weightedRepeats;
  }

  protected isToBlame(input: number): boolean {
    return !this.isExcepted(this.values[input]) && this.slots.count[this.slots.slotOf(this.values[input])] > 1;
  }

  private isExcepted(value: number): boolean {
    return this.excepted.size > 0 && this.excepted.has(value);
  }

  private count(value: number, sign: number): void {
    if (this.isExcepted(value)) return;
    const slot = sign > 0 ? this.slots.add(value) : this.slots.remove(value);
    if (this.slots.count[slot] <= (sign > 0 ? 1 : 0)) return;
    this.repeats += sign;
    if (this.weights) this.weightedRepeats += sign * this.weights[slot];
  }
}
