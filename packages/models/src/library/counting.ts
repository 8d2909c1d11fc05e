import { InputError, warnOfUnknownOptions } from '@oneway/core';
import { AllDifferent, BinPacking, Cardinality, Count, Distinct, type Quota } from '@oneway/invariants';
import { checkFinite, checkList, checkOptions, checkRoom, checkWhole, isList, listIn, show } from '../model/checks.js';
import { type Constraint, type Expr, type LabelOf, type Operand, sum } from '../model/expression.js';
import { checkSameLabels, sharedCodeOf } from '../model/labels.js';
import { attach, checkSameLength, expressionsOf, integerRangeOf, integersOf, numbersOf } from './operands.js';

/** How many of the expressions equal a value, which may be a label. */
export function count<Xs extends readonly Operand[]>(xs: Xs, sought: Operand | LabelOf<Xs[number]>): Expr {
  const inputs = expressionsOf(xs, 'count');
  if (inputs.length === 0 && typeof sought === 'string') return sum([]);
  const value = sharedCodeOf<Operand>(inputs, sought, 'count');
  if (value === undefined)
    throw new InputError('count: the value to count is missing; to count conditions that hold, use sum');
  if (typeof value !== 'number') return sum(inputs.map((x) => x.eq(value)));
  return attach(new Count(inputs, checkFinite(value, 'count: the value')), 'count');
}

/** How many different values the expressions have. */
export function countDistinct(...xs: Operand[]): Expr;
/** The same for an array. */
export function countDistinct(xs: readonly Operand[]): Expr;
export function countDistinct(...given: unknown[]): Expr {
  const xs = listIn<Operand>(given, 'countDistinct');
  const inputs = expressionsOf(xs, 'countDistinct');
  checkSameLabels(inputs, 'countDistinct');
  return attach(new Distinct(inputs, integerRangeOf(inputs)), 'countDistinct');
}

/** No two of the arguments are equal. */
export function allDifferent(...xs: Operand[]): Constraint;
/** No two of the expressions are equal, except that any number may have one of the values in `except`. */
export function allDifferent<Xs extends readonly Operand[]>(
  xs: Xs,
  options?: { readonly except?: readonly (number | LabelOf<Xs[number]>)[] },
): Constraint;
export function allDifferent(...given: unknown[]): Constraint {
  const [xs, options = {}] = (isList(given[0]) ? given : [given]) as [Operand[], { except?: (number | string)[] }?];
  checkOptions('allDifferent', options, { except: true });
  const { except = [] } = options;
  const inputs = expressionsOf(xs, 'allDifferent');
  checkSameLabels(inputs, 'allDifferent');
  checkList(except, 'allDifferent: except');
  const codes = inputs.length === 0 ? [] : Array.from(except, (value) => sharedCodeOf(inputs, value, 'allDifferent'));
  const excepted = new Set(numbersOf(codes, 'allDifferent: except'));
  return attach(new AllDifferent(inputs, integerRangeOf(inputs), excepted), 'allDifferent').le(0);
}

/** Each listed value comes up from `min` to `max` times. Other values may come up freely. */
export function globalCardinality<Xs extends readonly Operand[]>(
  xs: Xs,
  quotas: readonly (Omit<Quota, 'value'> & { readonly value: number | LabelOf<Xs[number]> })[],
): Constraint {
  const inputs = expressionsOf(xs, 'globalCardinality');
  checkList(quotas, 'globalCardinality: the second argument');
  const seen = new Set<number>();
  const checked = quotas.map((quota, at) => {
    const what = `globalCardinality: quota ${at}`;
    warnOfUnknownOptions('globalCardinality: a quota', quota, { value: true, min: true, max: true });
    const { value: given, min = 0, max = Infinity } = quota ?? {};
    const value = sharedCodeOf<number>(inputs, given, what);
    if (seen.size === seen.add(checkFinite(value, `${what}: the value`)).size)
      throw new InputError(`${what} repeats the value ${show(given)}`);
    checkWhole(min, `${what}: min`, 0);
    return { value, min, max: max === Infinity ? max : checkWhole(max, `${what}: max`, min) };
  });
  return attach(new Cardinality(inputs, checked), 'globalCardinality').le(0);
}

/** What the bins hold: at most their capacities, or exactly their loads. */
export type BinLimits = { readonly capacities: readonly Operand[] } | { readonly loads: readonly Operand[] };

/** Item `i`, of size `sizes[i]`, is in bin `bins[i]`, counted from 0, and each bin keeps to its limit. */
export function binPacking(bins: readonly Operand[], sizes: ArrayLike<number>, limits: BinLimits): Constraint {
  warnOfUnknownOptions('binPacking', limits, { capacities: true, loads: true });
  const [inputs, weights] = itemsOf(bins, sizes, 'binPacking');
  const isExact = 'loads' in Object(limits);
  const { loads, capacities } = Object(limits) as Record<'loads' | 'capacities', readonly Operand[]>;
  const bounds = expressionsOf(isExact ? loads : capacities, 'binPacking: capacities or loads');
  return attach(new BinPacking(inputs, weights, bounds, isExact), 'binPacking').le(0);
}

/** For each of `binCount` bins, the total size of the items `i` whose `bins[i]` it is. */
export function binLoads(bins: readonly Operand[], sizes: ArrayLike<number>, binCount: number): Expr[] {
  const [inputs, weights] = itemsOf(bins, sizes, 'binLoads');
  const length = checkWhole(binCount, 'binLoads: the number of bins', 0);
  checkRoom(0, length, 'bin loads', 'binLoads: the number of bins');
  return Array.from({ length }, (_, bin) => attach(new Count(inputs, bin, weights), 'binLoads'));
}

function itemsOf(bins: readonly Operand[], sizes: ArrayLike<number>, call: string): [Expr[], Float64Array] {
  const items = { bins: integersOf(bins, call), sizes: numbersOf(sizes, `${call}: the sizes`, 0) };
  checkSameLength(call, items);
  return [items.bins, items.sizes];
}
