import type { Input, Interval, Invariant } from '@oneway/core';
import { AllDifferent } from '../constraints/all-different.js';
import { BinPacking } from '../constraints/bin-packing.js';
import { Cardinality } from '../constraints/cardinality.js';
import { Circuit } from '../constraints/circuit.js';
import { Cumulative } from '../scheduling/cumulative.js';
import { EQViolation } from '../constraints/eq-violation.js';
import { Inverse } from '../constraints/inverse.js';
import { LEQViolation } from '../constraints/leq-violation.js';
import { NEViolation } from '../constraints/ne-violation.js';
import { NoOverlap } from '../scheduling/no-overlap.js';
import { Regular } from '../constraints/regular.js';
import { RunLength } from '../constraints/run-length.js';
import { Table } from '../constraints/table.js';
import { Window } from '../constraints/window.js';
import { AtMost } from '../expressions/at-most.js';
import { CostTable } from '../expressions/cost-table.js';
import { Count } from '../expressions/count.js';
import { Distinct } from '../expressions/distinct.js';
import { Element } from '../expressions/element.js';
import { Extremum } from '../expressions/extremum.js';
import { Lookup } from '../expressions/lookup.js';
import { PiecewiseLinear } from '../expressions/piecewise-linear.js';
import { Power } from '../expressions/power.js';
import { Product } from '../expressions/product.js';
import { Quotient } from '../expressions/quotient.js';
import { Remainder } from '../expressions/remainder.js';
import { Sum } from '../expressions/sum.js';
import { Indicator } from '../constraints/indicator.js';
import { SemiContinuous } from '../constraints/semi-continuous.js';
import type { ArrayPool } from '../blocks/tables/array-pool.js';
import { type Costs, costsOf } from '../blocks/tables/costs.js';

/** What an invariant is made of beside its inputs. Only a setting called `lower` or `upper` may be infinite. */
export type Settings = Readonly<Record<string, number | boolean | Float64Array>>;

/** What making an invariant needs to know of its surroundings. */
export interface Surroundings {
  /** A range that holds all the inputs' values, if they are integers. */
  readonly range: () => Interval | undefined;
  readonly pool: ArrayPool;
}

type Inputs = readonly (Input | number)[];

/** A class of built-in invariants as plain data, for files and for other threads. Its name and settings are kept for good. */
export interface Kind<Own extends Settings = Settings> {
  readonly name: string;
  readonly type: unknown;
  /** A sample of each setting, which shows its type. */
  readonly sample: Own;
  /** Whether the settings make sense for these inputs. */
  fits(inputs: Inputs, settings: Own): boolean;
  settingsOf(invariant: Invariant): Own;
  make(inputs: Inputs, settings: Own, surroundings: Surroundings): Invariant;
}

function kind<Type extends Invariant, Own extends Settings>(
  name: string,
  type: abstract new (...args: never[]) => Type,
  sample: Own,
  settingsOf: (invariant: Type) => NoInfer<Own>,
  make: (inputs: Inputs, settings: Own, surroundings: Surroundings) => Type,
  fits: (inputs: Inputs, settings: Own) => boolean = () => true,
): Kind<Own> {
  return { name, type, sample, fits, make, settingsOf: settingsOf as Kind<Own>['settingsOf'] };
}

const LIST: Float64Array = new Float64Array();
const FLAG = Boolean(0);
const LIMITS = { lower: 0, upper: 0 };
const none = (): Record<string, never> => ({});
const listOf = (numbers: Iterable<number>): Float64Array => Float64Array.from(numbers);
const part = (inputs: Inputs, at: number, parts: number): Inputs =>
  inputs.slice((at * inputs.length) / parts, ((at + 1) * inputs.length) / parts);
const rowsOf = (flat: Float64Array, width: number, length = flat.length / width): number[][] =>
  Array.from({ length }, (_, row) => Array.from(flat.subarray(row * width, (row + 1) * width)));
const areWhole = (inputs: Inputs): boolean =>
  inputs.every((input) => (typeof input === 'number' ? Number.isInteger(input) : input.integer));
const counts =
  (count: number) =>
  (inputs: Inputs): boolean =>
    inputs.length === count;
const isCount = (value: number, least: number): boolean => Number.isSafeInteger(value) && value >= least;
const isRange = ({ lower, upper }: Interval): boolean => lower <= upper && lower < Infinity && upper > -Infinity;

const comparison = (
  name: string,
  Type: new (input: Input | number, bound: number) => Invariant & { bound: number },
  needsIntegers = false,
): Kind =>
  kind(
    name,
    Type,
    { bound: 0 },
    ({ bound }) => ({ bound }),
    ([x], { bound }) => new Type(x, bound),
    (inputs) => inputs.length === 1 && (!needsIntegers || areWhole(inputs)),
  );
const binary = (name: string, Type: new (inputs: Inputs) => Invariant, needsIntegers: boolean): Kind =>
  kind(
    name,
    Type,
    {},
    none,
    (inputs) => new Type(inputs),
    (inputs) => inputs.length === 2 && (!needsIntegers || areWhole(inputs)),
  );

/** Tables that share their costs share these too. */
const listings = new WeakMap<Costs, { tuples: Float64Array; costs: Float64Array; defaultCost: number }>();
function listingOf(own: Costs): NonNullable<ReturnType<typeof listings.get>> {
  const entries = listings.has(own) ? [] : own.entries();
  const listing = listings.get(own) ?? {
    tuples: listOf(entries.flatMap(([tuple]) => tuple)),
    costs: listOf(entries.map(([, cost]) => cost)),
    defaultCost: own.defaultCost,
  };
  listings.set(own, listing);
  return listing;
}

/** Tables that share their tuples share them in both forms. */
const flatTuples = new WeakMap<object, Float64Array>();
const tupleRows = new WeakMap<Float64Array, number[][]>();
function flatTuplesOf(tuples: Table['tuples']): Float64Array {
  const flat = flatTuples.get(tuples) ?? listOf(tuples.flat());
  flatTuples.set(tuples, flat);
  return flat;
}
function sharedRowsOf(flat: Float64Array, width: number, count: number): number[][] {
  const known = tupleRows.get(flat);
  const rows = known?.length === count && known[0]?.length === width ? known : rowsOf(flat, width, count);
  tupleRows.set(flat, rows);
  return rows;
}

export const kinds: readonly Kind[] = [
  kind(
    'sum',
    Sum,
    LIMITS,
    ({ lower, upper }) => ({ lower, upper }),
    (inputs, limits) => new Sum(inputs, limits),
    (_, limits) => isRange(limits),
  ),
  comparison('excess', LEQViolation),
  comparison('distance', EQViolation),
  comparison('equals', NEViolation),
  comparison('atMost', AtMost, true),
  binary('div', Quotient, true),
  binary('mod', Remainder, true),
  binary('pow', Power, false),
  kind('product', Product, {}, none, (inputs) => new Product(inputs)),
  kind(
    'extremum',
    Extremum,
    { greatest: FLAG },
    ({ sign }) => ({ greatest: sign > 0 }),
    (inputs, { greatest }) => new Extremum(inputs, greatest ? 1 : -1),
    ({ length }) => length > 0,
  ),
  kind(
    'element',
    Element,
    {},
    none,
    ([index, ...options]) => new Element(index, options),
    (inputs) => inputs.length > 1 && areWhole([inputs[0]]),
  ),
  kind(
    'lookup',
    Lookup,
    { constants: LIST },
    ({ constants }) => ({ constants }),
    ([index], { constants }, { pool }) => new Lookup(index, pool.intern(constants)),
    (inputs, { constants }) => counts(1)(inputs) && areWhole(inputs) && constants.length > 0,
  ),
  kind(
    'count',
    Count,
    { value: 0, weights: LIST },
    ({ value, weights = LIST }) => ({ value, weights }),
    (inputs, { value, weights }) => new Count(inputs, value, weights.length > 0 ? weights : undefined),
    (inputs, { weights }) =>
      weights.length === 0 || (weights.length === inputs.length && weights.every((weight) => weight >= 0)),
  ),
  kind('countDistinct', Distinct, {}, none, (inputs, _, { range }) => new Distinct(inputs, range())),
  kind(
    'piecewiseLinear',
    PiecewiseLinear,
    { xs: LIST, ys: LIST },
    ({ xs, ys }) => ({ xs, ys }),
    ([x], { xs, ys }) => new PiecewiseLinear(x, xs, ys),
    (inputs, { xs, ys }) =>
      counts(1)(inputs) && xs.length > 1 && xs.length === ys.length && xs.every((x, at) => at === 0 || x > xs[at - 1]),
  ),
  kind(
    'costTable',
    CostTable,
    { tuples: LIST, costs: LIST, defaultCost: 0 },
    ({ costs }) => listingOf(costs),
    (inputs, { tuples, costs, defaultCost }, { pool }) =>
      new CostTable(inputs, costsOf({ arity: inputs.length, values: tuples, costs, defaultCost }, pool)),
    (inputs, { tuples, costs }) =>
      inputs.length > 0 &&
      areWhole(inputs) &&
      tuples.length === inputs.length * costs.length &&
      tuples.every(Number.isInteger),
  ),
  kind(
    'allDifferent',
    AllDifferent,
    { except: LIST },
    ({ excepted }) => ({ except: listOf(excepted) }),
    (inputs, { except }, { range }) => new AllDifferent(inputs, range(), new Set(except)),
  ),
  kind(
    'cardinality',
    Cardinality,
    { values: LIST, least: LIST, most: LIST },
    ({ quotas, inputs }) => ({
      values: listOf(quotas.map(({ value }) => value)),
      least: listOf(quotas.map(({ min = 0 }) => min)),
      most: listOf(quotas.map(({ min = 0, max = Infinity }) => Math.min(max, Math.max(min, inputs.length)))),
    }),
    (inputs, { values, least, most }) =>
      new Cardinality(
        inputs,
        Array.from(values, (value, at) => ({ value, min: least[at], max: most[at] })),
      ),
    (_, { values, least, most }) =>
      [least.length, most.length, new Set(values).size].every((length) => length === values.length) &&
      least.every((min, at) => isCount(min, 0) && isCount(most[at], min)),
  ),
  kind(
    'binPacking',
    BinPacking,
    { sizes: LIST, exact: FLAG },
    ({ sizes, isExact }) => ({ sizes, exact: isExact }),
    (inputs, { sizes, exact }) =>
      new BinPacking(inputs.slice(0, sizes.length), sizes, inputs.slice(sizes.length), exact),
    (inputs, { sizes }) =>
      sizes.length <= inputs.length && areWhole(inputs.slice(0, sizes.length)) && sizes.every((size) => size >= 0),
  ),
  kind(
    'table',
    Table,
    { tuples: LIST, count: 0 },
    ({ tuples }) => ({
      tuples: flatTuplesOf(tuples),
      count: Math.min(tuples.length, tuples[0]?.length ? Infinity : 1),
    }),
    (inputs, { tuples, count }, { pool }) => new Table(inputs, sharedRowsOf(pool.intern(tuples), inputs.length, count)),
    (inputs, { tuples, count }) =>
      isCount(count, 0) && count <= tuples.length + 1 && tuples.length === count * inputs.length && areWhole(inputs),
  ),
  kind(
    'regular',
    Regular,
    { transitions: LIST, accepting: LIST },
    ({ source, label, destination, accepting }) => ({
      transitions: listOf(Array.from(label).flatMap((value, arc) => [source[arc], value, destination[arc]])),
      accepting: listOf(accepting),
    }),
    (inputs, { transitions, accepting }) =>
      new Regular(inputs, {
        start: 0,
        accepting: [...accepting],
        transitions: rowsOf(transitions, 3).map(([from, value, to]) => [from, value, to]),
      }),
    (inputs, { transitions }) => transitions.length % 3 === 0 && areWhole(inputs),
  ),
  kind(
    'atMostInWindow',
    Window,
    { width: 0, most: 0 },
    ({ width, most }) => ({ width, most }),
    (inputs, { width, most }) => new Window(inputs, width, most),
    (_, { width }) => isCount(width, 1),
  ),
  kind(
    'minRunLength',
    RunLength,
    { least: 0 },
    ({ least }) => ({ least }),
    (inputs, { least }) => new RunLength(inputs, least),
    (_, { least }) => isCount(least, 1),
  ),
  kind(
    'noOverlap',
    NoOverlap,
    {},
    none,
    (inputs) => new NoOverlap(part(inputs, 0, 2), part(inputs, 1, 2)),
    ({ length }) => length % 2 === 0,
  ),
  kind(
    'cumulative',
    Cumulative,
    { capacity: 0 },
    ({ capacity }) => ({ capacity }),
    (inputs, { capacity }) => new Cumulative(part(inputs, 0, 3), part(inputs, 1, 3), part(inputs, 2, 3), capacity),
    ({ length }, { capacity }) => length % 3 === 0 && capacity >= 0,
  ),
  kind(
    'circuit',
    Circuit,
    { allowsLoops: FLAG },
    ({ allowsLoops }) => ({ allowsLoops }),
    (inputs, { allowsLoops }) => new Circuit(inputs, allowsLoops),
    areWhole,
  ),
  kind(
    'inverse',
    Inverse,
    {},
    none,
    (inputs) => new Inverse(part(inputs, 0, 2), part(inputs, 1, 2)),
    (inputs) => inputs.length % 2 === 0 && areWhole(inputs),
  ),
  kind(
    'semiContinuous',
    SemiContinuous,
    LIMITS,
    ({ lower, upper }) => ({ lower, upper }),
    ([x], { lower, upper }) => new SemiContinuous(x, lower, upper),
    (inputs, limits) => counts(1)(inputs) && isRange(limits),
  ),
  kind(
    'indicator',
    Indicator,
    LIMITS,
    ({ lower, upper }) => ({ lower, upper }),
    ([trigger, activity], { lower, upper }) => new Indicator(trigger, activity, lower, upper),
    (inputs, limits) => counts(2)(inputs) && isRange(limits),
  ),
];

const kindsByType = new Map(kinds.map((each) => [each.type, each]));

/** Nothing for an invariant that runs the user's code. */
export function kindOf(invariant: Invariant): Kind | undefined {
  return kindsByType.get(invariant.constructor);
}

export function isBuiltIn(invariant: Invariant): boolean {
  return kindsByType.has(invariant.constructor);
}
