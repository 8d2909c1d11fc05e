import { type Collection, type Family, type Invariant, type Legs, remember, SOFT } from '@oneway/core';
import { type LinearBlock, violationAt } from '@oneway/invariants';
import type { Search } from '../framework/search.js';
import { Detours } from './detours.js';
import { HARM_PRICE, NOISE, weightOf } from './harm.js';
import type { Ties } from './ties.js';

/** How many pairs of ties are tried to see whether an invariant can fall when the rest of a tie is added. */
const TRIAL_TIES = 6;
const NO_ROW = -1;

type Priced = Invariant & Required<Pick<Invariant, 'valueWith'>>;

/** One use of an invariant of a collection: in the objective, or in a row. */
interface Charge {
  readonly invariant: Priced;
  readonly node: number;
  readonly row: number;
  readonly coefficient: number;
  /** What a unit of the row's violation adds to a score. */
  readonly weight: number;
  readonly isHard: boolean;
}

/**
 * What it costs to put an item into one collection, as far as the invariants that have `valueWith` tell. That is an estimate:
 * whatever else reads the collection, or reads those invariants, shows only in a probe.
 */
export class Tariff {
  /** The charges that are the same at every position; of the others, those in the objective, and those in rows. */
  private readonly flat: Charge[] = [];
  private readonly costs: Charge[] = [];
  private readonly limits: Charge[] = [];
  private readonly values: Float64Array;
  /** If a path is the only cost that depends on the position: its detours, and its coefficient. */
  private detours: Detours | undefined = undefined;
  private rate = 0.5;

  constructor(
    readonly collection: Collection,
    private readonly block: LinearBlock,
  ) {
    this.values = block.values;
  }

  add(charge: Charge): void {
    const isFlat = charge.invariant.ignoresOrder || !this.collection.isOrdered;
    (isFlat ? this.flat : charge.row === NO_ROW ? this.costs : this.limits).push(charge);
  }

  /** Called once all charges are added. */
  finish(detoursOf: (legs: Legs) => Detours): void {
    const path = this.costs.length === 1 ? this.costs[0].invariant.pathCosts?.() : undefined;
    if (!path) return;
    this.detours = detoursOf(path.legs);
    this.rate = this.costs[0].coefficient;
  }

  /** The part of the price that is the same at every position. Unless `mayViolate`, a violation makes it Infinity. */
  entryPrice(item: number, mayViolate: boolean): number {
    const { collection, flat, values } = this;
    if (collection.firstFree > collection.size || !collection.allows(item)) return Infinity;
    let total = 0;
    for (let at = 0; at < flat.length; at++) {
      const charge = flat[at];
      const current = values[charge.node];
      const change = charge.invariant.valueWith(collection, item, collection.size, current) - current;
      total += charge.row === NO_ROW ? charge.coefficient * change : this.rowPrice(charge, change, mayViolate);
    }
    return total;
  }

  /** The rest of the price. Once it has reached `bound`, the rows are not looked at. */
  priceAt(item: number, position: number, bound: number, mayViolate: boolean): number {
    const cost = this.costAt(item, position);
    return cost < bound ? cost + this.limitsAt(item, position, mayViolate) : cost;
  }

  /** The part of that which is in the objective. */
  costAt(item: number, position: number): number {
    const { items, size } = this.collection;
    return this.detours !== undefined && position > 0 && position < size
      ? this.rate * this.detours.between(items[position - 1], item, items[position])
      : this.askCosts(item, position);
  }

  /** And the part that is in rows. */
  limitsAt(item: number, position: number, mayViolate: boolean): number {
    const { collection, limits, values } = this;
    let total = 0;
    for (let at = 0; at < limits.length && total < Infinity; at++) {
      const charge = limits[at];
      const current = values[charge.node];
      const change = charge.invariant.valueWith(collection, item, position, current) - current;
      total += this.rowPrice(charge, change, mayViolate);
    }
    return total;
  }

  /** The largest share of a capacity that an item takes. */
  bulkOf(item: number): number {
    const { collection, values, block } = this;
    let most = 0;
    for (const { invariant, node, row, coefficient } of this.flat) {
      if (row === NO_ROW || !collection.allows(item)) continue;
      const change = invariant.valueWith(collection, item, collection.size, values[node]) - values[node];
      most = Math.max(most, (coefficient * change) / (Math.abs(block.rows.upper[row]) || 1));
    }
    return most;
  }

  /** What the charges in the objective add up to now. */
  get cost(): number {
    return [...this.flat, ...this.costs].reduce(
      (total, { row, node, coefficient }) => total + (row === NO_ROW ? coefficient * this.values[node] : 0),
      0,
    );
  }

  private askCosts(item: number, position: number): number {
    const { collection, costs, values } = this;
    let total = 0;
    for (let at = 0; at < costs.length; at++) {
      const { invariant, node, coefficient } = costs[at];
      total += coefficient * (invariant.valueWith(collection, item, position, values[node]) - values[node]);
    }
    return total;
  }

  private rowPrice({ row, coefficient, weight, isHard }: Charge, change: number, mayViolate: boolean): number {
    if (change === 0) return 0;
    const { rows, activity, ledger } = this.block;
    const growth = violationAt(rows, row, activity[row] + coefficient * change) - ledger.violation[row];
    return isHard && !mayViolate && growth > NOISE ? Infinity : weight * growth;
  }
}

const isPriced = (invariant: Invariant): invariant is Priced => invariant.valueWith !== undefined;

/** The tariff of each collection of a family. */
export function tariffsOf(search: Search, family: Family, ties: Ties): Tariff[] {
  const { block, problem } = search;
  const { rows, columns } = block;
  const tariffs = family.collections.map((collection) => new Tariff(collection, block));
  const byNode = new Map(tariffs.map((tariff) => [tariff.collection.index, tariff]));
  for (const { invariant, node, inputs } of problem.definitions) {
    const tariff = inputs.length === 1 && byNode.get(inputs[0].node);
    if (!tariff || !isPriced(invariant)) continue;
    const cost = problem.objective.cost[node];
    if (cost !== 0) tariff.add({ invariant, node, row: NO_ROW, coefficient: cost, weight: 0, isHard: false });
    if (isRelievedByTies(invariant, tariff.collection, ties)) continue;
    for (let entry = columns.start[node]; entry < columns.start[node + 1]; entry++) {
      const row = columns.target[entry];
      const isHard = rows.level[row] > SOFT;
      // Another term of a longer row may make up for this one, so such a row rules no place out.
      if (isHard && rows.length(row) > 1) continue;
      const weight = rows.price[row] * (isHard ? HARM_PRICE * weightOf(rows.level[row]) : 1);
      tariff.add({ invariant, node, row, coefficient: columns.coefficient[entry], weight, isHard });
    }
  }
  const detours = new Map<Legs, Detours>();
  for (const tariff of tariffs)
    tariff.finish((legs) =>
      remember(detours, legs, () => new Detours(legs, tariff.collection.domain.universe, family)),
    );
  return tariffs;
}

/** Whether the first item of a tie says too little alone, as a pickup does of the load without its delivery. */
function isRelievedByTies(invariant: Invariant, collection: Collection, { chains }: Ties): boolean {
  const valueOf = (items: number[]): number => (invariant as Invariant<unknown>).evaluate([items]);
  return chains.slice(0, TRIAL_TIES).some((chain, at) => {
    const both = [...new Set([...chain, ...chains[(at + 1) % chains.length]])];
    if (!both.every((item) => collection.allows(item))) return false;
    return valueOf(both) < valueOf([chain[0], ...both.slice(chain.length)]) - NOISE;
  });
}
