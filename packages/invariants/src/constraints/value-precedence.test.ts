import { Model, valuePrecedence } from 'oneway';
import { expect, it } from 'vitest';
import { domainsOf, testConstraint, testViolation } from '../../../../test/support/invariant-harness.js';

const precedes = (x, a, b) => !x.includes(b) || x.slice(0, x.indexOf(b)).includes(a);

testConstraint(
  'valuePrecedence',
  domainsOf(5, 0, 3),
  (x) => valuePrecedence(x, [2, 0, 3]),
  (x) => precedes(x, 2, 0) && precedes(x, 0, 3),
);

testConstraint(
  'valuePrecedence of views and constants',
  domainsOf(3, 0, 3),
  ([a, b, c]) => valuePrecedence([a, b.times(-1).plus(3), a.plus(1), c, 2], [1, 2]),
  ([a, b, c]) => precedes([a, 3 - b, a + 1, c, 2], 1, 2),
);

testViolation('valuePrecedence', (x) => valuePrecedence(x, [1, 2, 3]), [2, 2, 3, 1, 2, 7], 2);

it('takes labels, and refuses a chain that repeats a value', () => {
  const model = new Model();
  const xs = model.enumVars(2, ['red', 'blue'], 'x');
  model.require(valuePrecedence(xs, ['blue', 'red']));
  expect(['blue', 'red'].map((first) => model.evaluate({ 'x[0]': first, 'x[1]': 'red' }).feasible)).toEqual([
    true,
    false,
  ]);
  expect(() => valuePrecedence(xs, ['red', 'red'])).toThrow('which the chain already has');
});
