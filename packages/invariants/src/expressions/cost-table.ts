import { type Input, type Interval, type DomainStore, type Filtering, Invariant, type View } from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { type Costs, costsOf, GridCosts } from '../blocks/tables/costs.js';
import { areWhole, LIST } from '../base/settings.js';
import { isPoint } from '../base/intervals.js';

/** With `axisEnds`, `tuples` holds the axes of a grid one after another, and `costs` holds its cells. */
type Encoded = { tuples: Float64Array; costs: Float64Array; defaultCost: number; axisEnds?: number[] };

function gridOf({ axes, cells, defaultCost }: GridCosts): Encoded {
  let end = 0;
  const axisEnds = axes.map(({ length }) => (end += length));
  const tuples = new Float64Array(end);
  axes.forEach((values, axis) => tuples.set(values, axisEnds[axis] - values.length));
  return { tuples, costs: cells, defaultCost, axisEnds };
}

/** Tables that share their costs share these too. */
const listings = new WeakMap<Costs, Encoded>();

function listingOf(own: Costs): Encoded {
  const entries = listings.has(own) ? [] : own.entries();
  const listing = listings.get(own) ?? {
    tuples: Float64Array.from(entries.flatMap(([tuple]) => tuple)),
    costs: Float64Array.from(entries, ([, cost]) => cost),
    defaultCost: own.defaultCost,
  };
  listings.set(own, listing);
  return listing;
}

/** The cost that is listed for the inputs' values, or else a default. A change costs one look-up per input. */
export class CostTable extends Invariant {
  static readonly codec = libraryCodec({
    name: 'costTable',
    sample: { tuples: LIST, costs: LIST, defaultCost: 0 },
    encode: ({ costs }: CostTable, destination) =>
      destination === 'memory' && costs instanceof GridCosts ? gridOf(costs) : listingOf(costs),
    decode: (inputs, { tuples, costs, defaultCost, axisEnds }, { pool }) => {
      if (!axisEnds)
        return new CostTable(inputs, costsOf({ arity: inputs.length, values: tuples, costs, defaultCost }, pool));
      const axes = axisEnds.map((end, axis) => pool.intern(tuples.slice(axisEnds[axis - 1] ?? 0, end)));
      return new CostTable(inputs, new GridCosts(axes, pool.intern(costs), defaultCost));
    },
    accepts: (inputs, { tuples, costs }) =>
      inputs.length > 0 &&
      areWhole(inputs) &&
      tuples.length === inputs.length * costs.length &&
      tuples.every(Number.isInteger),
  });

  constructor(
    inputs: readonly (Input | number)[],
    readonly costs: Costs,
  ) {
    super(inputs);
  }

  evaluate(values: ArrayLike<number>): number {
    return this.costs.at(values);
  }

  override valuesOnGrid(axes: readonly Float64Array[]): Float64Array {
    return this.costs.over(axes);
  }

  override bounds(inputs: readonly Interval[]): Interval {
    return this.costs.within(inputs);
  }

  override isInteger(): boolean {
    return this.costs.isInteger;
  }

  override addFilters(store: DomainStore, inputs: readonly View[], result: View): Filtering {
    const tuple = new Float64Array(inputs.length);
    const over = (box: readonly Interval[]): Interval => {
      if (!box.every(isPoint)) return this.costs.within(box);
      for (let input = 0; input < box.length; input++) tuple[input] = box[input].lower;
      const cost = this.costs.at(tuple);
      return { lower: cost, upper: cost };
    };
    return store.addHullFilter(inputs, result, { over, isQuick: false, isJagged: true });
  }
}
