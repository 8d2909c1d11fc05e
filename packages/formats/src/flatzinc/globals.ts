import { InputError } from '@oneway/core';
import { Circuit, Count, type Quota } from '@oneway/invariants';
import {
  allDifferent,
  asExpr,
  attach,
  binPacking,
  type Constraint,
  count,
  countDistinct,
  cumulative,
  type Expr,
  globalCardinality,
  inverse,
  type Model,
  noOverlap,
  rangeOf,
  regular,
  sum,
  table,
} from '@oneway/models';
import { conditional } from './elements.js';
import { type FlatConstraint, type Global, isVariable, type Operation, type Scalar, type Value } from './flat-model.js';
import { type Builtin, builtin, checkLengths, global, operation } from './forms.js';

const less =
  (offset: number) =>
  (value: Value): Expr =>
    asExpr(value).minus(offset);

/** The moves that keep a constraint true work on variables, so its constants become variables of one value. */
function pinned(values: readonly Value[], model: Model): Value[] {
  return values.map((value) =>
    typeof value === 'number' ? model.intVar(value, value, `constant ${model.variables.length}`) : value,
  );
}

/** Marks the variables that a constraint's own moves need free. */
function keeping(variables: readonly Scalar[], constraint: Global): Global {
  for (const variable of variables) if (isVariable(variable)) variable.isKept = true;
  return constraint;
}

const atLeastZero = (values: readonly Value[]): Constraint[] =>
  values.map(asExpr).flatMap((value) => (rangeOf(value).lower < 0 ? [value.ge(0)] : []));

export function rowsOf(flat: readonly number[], width: number): number[][] {
  if (flat.length % Math.max(1, width) !== 0)
    throw new InputError(`${flat.length} numbers do not make rows of ${width}`);
  return Array.from({ length: flat.length / Math.max(1, width) }, (_, row) =>
    flat.slice(row * width, (row + 1) * width),
  );
}

/** For a `circuit`: the number of its first stop. */
export const firstStopOf = new WeakMap<FlatConstraint, number>();

const tour = (allowsLoops: boolean): Builtin =>
  builtin('Vc', (next, first) => {
    const constraint = global(next, (values, model) => {
      // No stop of a circuit is its own successor, not even the only one.
      if (values.length === 1 && !allowsLoops) return [sum([1]).le(0)];
      const stops = pinned(values, model).map(less(first));
      const isTour = attach(new Circuit(stops, allowsLoops), allowsLoops ? 'subcircuit' : 'circuit').le(0);
      return allowsLoops ? [isTour, allDifferent(stops)] : [isTour];
    });
    if (!allowsLoops) firstStopOf.set(constraint, first);
    return keeping(next, constraint);
  });

export const distinct = (xs: readonly Scalar[]): Global => ({
  ...global(xs, (values, model) => [allDifferent(pinned(values, model))]),
  allowsOnce: () => true,
});

/** For a constraint on tasks: by the position of a start among its inputs, those of the inputs that leave the task out when 0. */
export const switchesOf = new WeakMap<FlatConstraint, (at: number) => number[]>();

/** A constraint on a resource, whose inputs are the starts and then some more arrays as long as that. */
function onResource(
  starts: readonly Scalar[],
  others: readonly (readonly Scalar[])[],
  conditions: Global['conditions'],
): Global {
  checkLengths(starts, ...others);
  const constraint = global([...starts, ...others.flat()], conditions);
  switchesOf.set(constraint, (at) =>
    at < starts.length ? others.map((_, part) => at + (part + 1) * starts.length) : [],
  );
  return keeping(starts, constraint);
}

export function disjunctive(starts: readonly Scalar[], durations: readonly Scalar[]): Global {
  const { length } = starts;
  return onResource(starts, [durations], (values, model) => [
    noOverlap(pinned(values.slice(0, length), model), values.slice(length)),
    ...atLeastZero(values.slice(length)),
  ]);
}

/** The total weight of the inputs that equal a value. */
export function load(xs: readonly Scalar[], weights: readonly number[], value: number, total: Scalar): Operation {
  checkLengths(xs, weights);
  if (weights.some((weight) => weight < 0)) throw new InputError('a weight is negative');
  return operation(xs, total, (values) => attach(new Count(values, value, Float64Array.from(weights)), 'load'));
}

/** A table's tuples, for the step that looks for columns which follow from the others. */
export const tuplesOf = new WeakMap<FlatConstraint, number[][]>();
/** The two halves of an `inverse` and their first indices, for the step that defines one by the other. */
export const offsetsOf = new WeakMap<FlatConstraint, [forward: number, backward: number]>();

/** Many tables name one array. */
const rowsByArray = new WeakMap<readonly number[], number[][]>();

function sharedRowsOf(flat: readonly number[], width: number): number[][] {
  if (rowsByArray.get(flat)?.[0]?.length !== width) rowsByArray.set(flat, rowsOf(flat, width));
  return rowsByArray.get(flat) ?? [];
}

export function tabled(xs: readonly Scalar[], tuples: number[][]): Global {
  const constraint = global(xs, (values) => [table(values, tuples)]);
  tuplesOf.set(constraint, tuples);
  return constraint;
}

function quotasOf(values: readonly number[], least: readonly number[], most: readonly number[]): Quota[] | undefined {
  checkLengths(values, least, most);
  const byValue = new Map<number, Required<Quota>>();
  values.forEach((value, at) => {
    const { min = 0, max = Infinity } = byValue.get(value) ?? {};
    byValue.set(value, { value, min: Math.max(min, least[at]), max: Math.min(max, most[at]) });
  });
  return [...byValue.values()].every(({ min, max }) => min <= max) ? [...byValue.values()] : undefined;
}

/** The predicates that the solver library in minizinc/lib hands over. */
export const globals: Record<string, Builtin> = {
  oneway_all_different: builtin('V', distinct),
  oneway_all_different_except: builtin('VC', (xs, except) =>
    global(xs, (values) => [allDifferent(values, { except })]),
  ),
  oneway_cardinality: builtin('VCCC', (xs, cover, least, most) => {
    const quotas = quotasOf(cover, least, most);
    return {
      ...global(xs, (values, model) => [quotas ? globalCardinality(pinned(values, model), quotas) : sum([1]).le(0)]),
      allowsOnce: (value) => cover.some((covered, at) => covered === value && most[at] <= 1),
    };
  }),
  oneway_count: builtin('Vvv', (xs, value, total) =>
    operation([value, ...xs], total, ([counted, ...values], _, tests) =>
      typeof counted === 'number' ? count(values, counted) : sum(values.map((x) => tests.truthOf(counted.eq(x)))),
    ),
  ),
  oneway_nvalue: builtin('vV', (total, xs) => operation(xs, total, countDistinct)),
  oneway_load: builtin('VCcv', load),
  oneway_bin_packing: builtin('VCCc', (bins, sizes, capacities, first) =>
    global(bins, (values) => [binPacking(values.map(less(first)), sizes, { capacities })]),
  ),
  oneway_table: builtin('VC', (xs, flat) => tabled(xs, sharedRowsOf(flat, xs.length))),
  oneway_regular: builtin('VccCcS', (xs, least, width, flat, start, final) => {
    const transitions = rowsOf(flat, width).flatMap((row, state) =>
      row.flatMap((next, symbol) => (next === 0 ? [] : [[state + 1, least + symbol, next] as const])),
    );
    const accepting = rowsOf(flat, width).flatMap((_, state) => (final.covers(state + 1) ? [state + 1] : []));
    return global(xs, (values) => [regular(values, { start, accepting, transitions })]);
  }),
  oneway_disjunctive: builtin('VV', disjunctive),
  oneway_cumulative: builtin('VVVc', (starts, durations, demands, capacity) => {
    const part = (values: Value[], at: number): Value[] => values.slice(at * starts.length, (at + 1) * starts.length);
    return onResource(starts, [durations, demands], (values, model) => [
      capacity < 0
        ? sum([1]).le(0)
        : cumulative(pinned(part(values, 0), model), part(values, 1), part(values, 2), capacity),
    ]);
  }),
  oneway_circuit: tour(false),
  oneway_subcircuit: tour(true),
  oneway_inverse: builtin('VcVc', (forward, firstForward, backward, firstBackward) => {
    checkLengths(forward, backward);
    const { length } = forward;
    const constraint = global([...forward, ...backward], (values) => [
      inverse(values.slice(0, length).map(less(firstBackward)), values.slice(length).map(less(firstForward))),
    ]);
    offsetsOf.set(constraint, [firstForward, firstBackward]);
    return constraint;
  }),
  oneway_if_then_else: conditional,
};
