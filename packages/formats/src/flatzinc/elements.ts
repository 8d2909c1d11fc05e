import { InputError } from '@oneway/core';
import { Element, Lookup } from '@oneway/invariants';
import { asExpr, attach, type Expr, type Model, rangeOf, sum } from '@oneway/models';
import { type FlatConstraint, isVariable, type Scalar, type Value } from './flat-model.js';
import { builtin, checkLengths, operation } from './forms.js';
import type { Ranges } from './ranges.js';

/** One copy of each table serves all the constraints that name it. */
const tables = new WeakMap<readonly number[], Float64Array>();

/** The index counted from 0. It must be in range, which a constraint says unless the index cannot be otherwise. */
function positionOf(index: Value, length: number, declared: Scalar, model: Model): Expr {
  const position = asExpr(index).minus(1);
  const { lower, upper } = isVariable(declared) ? declared.root.domain : rangeOf(asExpr(index));
  if (lower < 1 || upper > length)
    model.require(length > 0 ? position.between(0, length - 1) : position.times(0).ge(1), {
      name: 'index of an array',
    });
  return position;
}

/** Whether every item that the index can pick is in a domain. */
function picksWithin(domain: Ranges, index: Scalar, items: readonly Scalar[]): boolean {
  const pairs = isVariable(index) ? index.domain.pairs() : [[index, index]];
  return pairs.every(([lower, upper]) => {
    for (let at = Math.max(lower, 1); at <= Math.min(upper, items.length); at++) {
      const item = items[at - 1];
      if (!(isVariable(item) ? domain.includes(item.root.domain) : domain.covers(item))) return false;
    }
    return true;
  });
}

/** For an `element` of constants: those. */
export const tableOf = new WeakMap<FlatConstraint, readonly number[]>();

export const constantElement = builtin('vCv', (index, items, result) => {
  const table = tables.get(items) ?? Float64Array.from(items);
  tables.set(items, table);
  const constraint = operation(
    [index],
    result,
    ([at], model) => {
      const position = positionOf(at, items.length, index, model);
      return items.length === 0 ? 0 : attach(new Lookup(position, table), 'element');
    },
    (domain, [at]) => picksWithin(domain, at, items),
  );
  tableOf.set(constraint, items);
  return constraint;
});

/** The item at a position from 0. */
export function itemAt(position: Value, items: readonly Value[], name: string): Value {
  const { lower, upper } = rangeOf(asExpr(position));
  if (lower === upper) return items[Math.max(0, Math.min(lower, items.length - 1))];
  if (!items.every((item) => typeof item === 'number')) return attach(new Element(position, items), name);
  const isLine = items.length === 2 && lower >= 0 && upper <= 1 && items.every(Number.isInteger);
  return isLine
    ? sum([items[0], position], [1, items[1] - items[0]])
    : attach(new Lookup(position, Float64Array.from(items)), name);
}

/** The option of the first test that is 1. The last option has no test. */
export function firstOf(tests: readonly Value[], options: readonly Value[]): Value {
  return tests.reduceRight<Value>(
    (rest, test, at) => itemAt(test, [rest, options[at]], 'ifThenElse'),
    options[tests.length],
  );
}

/** For an `element` of variables: how many items are left out before those among its inputs. */
export const skippedBy = new WeakMap<FlatConstraint, number>();

/** Items beyond the index's range are left out. They would cost arcs, and close cycles of definitions that are not there. */
export const variableElement = builtin('vVv', (index, all, result) => {
  const { lower, upper } = isVariable(index) ? index.domain : { lower: index, upper: index };
  const skipped = Math.max(0, Math.min(lower - 1, all.length));
  const items = all.slice(skipped, Math.max(skipped, upper));
  const constraint = operation(
    [index, ...items],
    result,
    ([at, ...options], model) => {
      const position = positionOf(at, all.length, index, model).minus(skipped);
      return items.length === 0 ? 0 : itemAt(position, options, 'element');
    },
    (domain, [at]) => picksWithin(domain, at, all),
  );
  skippedBy.set(constraint, skipped);
  return constraint;
});

/** The last test is the `else`, which always holds. */
export const conditional = builtin('VVv', (tests, options, result) => {
  checkLengths(tests, options);
  const { length } = tests;
  if (length === 0) throw new InputError('it has no branch');
  return operation([...tests, ...options], result, (values) =>
    firstOf(values.slice(0, length - 1), values.slice(length)),
  );
});
