import { InputError, remember } from '@oneway/core';
import { disjoint, type Expr, type Model, partition, type SetVariable, sum } from '@oneway/models';
import {
  type FlatConstraint,
  type FlatModel,
  type FlatVariable,
  isVariable,
  type Linear,
  type Scalar,
} from '../flat-model.js';
import { type Builtin, builtin, global, linear, operation } from '../forms.js';
import { Ranges } from '../ranges.js';
import { addVariable } from './readers.js';

/** Below this many memberships, booleans are kept: the searches that prove an optimum can change only those. */
const FEWEST_MEMBERSHIPS = 400;

/** Sets that share no item. Their constraint's inputs say, set by set, whether it holds each item. */
interface Family {
  readonly itemCount: number;
  readonly isPartition: boolean;
}

const families = new WeakMap<FlatConstraint, Family>();

function columnsOf<Member>(members: readonly Member[], itemCount: number): Member[][] {
  return Array.from({ length: itemCount }, (_, item) =>
    Array.from({ length: members.length / itemCount }, (_, set) => members[set * itemCount + item]),
  );
}

export const setFamilies: Record<string, Builtin> = {
  oneway_disjoint_sets: builtin('Vcc', (members, itemCount, isPartition) => {
    if (!Number.isInteger(itemCount) || itemCount < 0 || (members.length > 0 && members.length % itemCount !== 0))
      throw new InputError(`${members.length} booleans do not make sets of ${itemCount} items`);
    const constraint = global(members, (values) =>
      columnsOf(values, itemCount).map((column) => sum(column)[isPartition ? 'eq' : 'le'](1)),
    );
    families.set(constraint, { itemCount, isPartition: isPartition !== 0 });
    return constraint;
  }),
};

/**
 * Gives a required family of sets the model's own set variables, if it is large, there is an objective, and its booleans
 * appear only in clauses and in sums that weigh the sets alike, as bins are. Any other family becomes a row for each item.
 * Aliases must have been merged.
 */
export function chooseSetVariables(flat: FlatModel): void {
  for (const constraint of flat.constraints.filter((each) => families.has(each) && each.result === 1)) {
    const family = families.get(constraint) as Family;
    const { inputs, name, line } = constraint;
    flat.constraints = flat.constraints.filter((other) => other !== constraint);
    const parts = suitsSetVariables(flat, inputs, family.itemCount)
      ? asSetVariables(flat, constraint, family)
      : columnsOf(inputs, family.itemCount).map((column) =>
          linear(
            column.map(() => 1),
            column,
            family.isPartition ? 'eq' : 'le',
            1,
          ),
        );
    flat.constraints = [...parts.map((part) => ({ ...part, name, line })), ...flat.constraints];
  }
}

function suitsSetVariables({ constraints, goal }: FlatModel, members: readonly Scalar[], itemCount: number): boolean {
  const places = placesOf(members);
  if (goal?.sense === 'satisfy' || places.size < FEWEST_MEMBERSHIPS) return false;
  const setsByWeights = new Map<string, Set<number>>();
  for (const constraint of constraints) {
    const { kind, inputs, result } = constraint;
    const isStated = kind === 'linear' || (kind === 'any' && result === 1);
    if (places.has(result) || (!isStated && inputs.some((input) => places.has(input)))) return false;
    if (constraint.kind !== 'linear') continue;
    const weightsBySet = weightsIn(constraint, places, itemCount);
    if (weightsBySet.size > 1) return false;
    for (const [set, weights] of weightsBySet) {
      const isSize = weights.every((weight) => weight === weights[0]);
      if (!isSize) remember(setsByWeights, weights.map(Math.abs).join(), () => new Set()).add(set);
    }
  }
  // Where an item's weight depends on its set, the model is an assignment problem, whose linear form does far better.
  return [...setsByWeights.values()].every(({ size }) => size * itemCount === members.length);
}

/** The constraints that take the family's place. In the others, a sum over a set's booleans becomes one expression of the set. */
function asSetVariables(flat: FlatModel, { inputs, line }: FlatConstraint, family: Family): FlatConstraint[] {
  const { itemCount, isPartition } = family;
  let made: SetVariable[] | undefined;
  const setsIn = (model: Model): SetVariable[] =>
    (made ??= model.setVars(inputs.length / itemCount, itemCount, `sets ${model.store.nodes.length} at line ${line}`));
  const parts: FlatConstraint[] = [global([], (_, model) => [(isPartition ? partition : disjoint)(setsIn(model))])];
  const define = (result: Scalar, set: number, read: (set: SetVariable) => Expr): void => {
    const defines = isVariable(result) ? result : undefined;
    parts.push({ ...operation([], result, (_, model) => read(setsIn(model)[set])), defines });
  };
  inputs.forEach((member, at) => define(member, Math.floor(at / itemCount), (set) => set.has(at % itemCount)));

  flat.translations.push((given, model) => {
    if (inputs.every((member) => !isVariable(member) || given(member) === undefined)) return [];
    const items = Array.from({ length: itemCount }, (_, item) => item);
    return setsIn(model).map((set, at) => [set, items.filter((item) => given(inputs[at * itemCount + item]) === 1)]);
  });

  const totalOf = (set: number, weights: readonly number[]): FlatVariable => {
    const [least, most] = [Math.min, Math.max].map((end) => weights.reduce((all, each) => all + end(0, each), 0));
    const total = addVariable(
      flat,
      `total ${flat.variables.length} at line ${line}`,
      Ranges.between(least, most),
      line,
    );
    define(total, set, (own) => (weights.every((weight) => weight === 1) ? own.size : own.sumOf(weights)));
    return total;
  };
  const places = placesOf(inputs);
  flat.constraints = flat.constraints.map((other) =>
    other.kind === 'linear' ? withTotals(other, places, itemCount, totalOf) : other,
  );
  return parts;
}

/** The position among a family's inputs of each that is a variable. */
const placesOf = (members: readonly Scalar[]): Map<Scalar, number> =>
  new Map(members.flatMap((member, at) => (isVariable(member) ? [[member, at]] : [])));

/** If a row reads several of a family's booleans, the factor of each item for each set that it reads. */
function weightsIn(row: Linear, places: ReadonlyMap<Scalar, number>, itemCount: number): Map<number, number[]> {
  const weightsBySet = new Map<number, number[]>();
  if (row.inputs.filter((input) => places.has(input)).length < 2) return weightsBySet;
  row.inputs.forEach((input, at) => {
    const place = places.get(input);
    if (place === undefined) return;
    const weights = remember(weightsBySet, Math.floor(place / itemCount), () => new Array<number>(itemCount).fill(0));
    weights[place % itemCount] += row.factors[at];
  });
  return weightsBySet;
}

function withTotals(
  row: Linear,
  places: ReadonlyMap<Scalar, number>,
  itemCount: number,
  totalOf: (set: number, weights: readonly number[]) => FlatVariable,
): Linear {
  const weightsBySet = weightsIn(row, places, itemCount);
  if (weightsBySet.size === 0 || !row.factors.every(Number.isInteger)) return row;
  const inputs = row.inputs.filter((input) => !places.has(input));
  const factors = row.factors.filter((_, at) => !places.has(row.inputs[at]));
  for (const [set, weights] of weightsBySet) {
    const sign = weights.some((weight) => weight > 0) ? 1 : -1;
    inputs.push(
      totalOf(
        set,
        weights.map((weight) => sign * weight),
      ),
    );
    factors.push(sign);
  }
  return { ...row, inputs, factors };
}
