import { slidingSum } from 'oneway';
import { expect, it } from 'vitest';
import { domainsOf, testConstraint, testViolation, total } from '../../../../test/support/invariant-harness.js';

testConstraint(
  'slidingSum',
  domainsOf(5, -1, 2),
  (x) => slidingSum(x, 2, 3, 3),
  (x) => [0, 1, 2].every((at) => [2, 3].includes(total(x.slice(at, at + 3)))),
);

testViolation('slidingSum', (x) => slidingSum(x, 2, 3, 2), [0, 0, 3, 4], 6);

it('refuses limits in the wrong order', () => {
  expect(() => slidingSum([1, 2], 3, 2, 1)).toThrow('the lower limit 3 is above the upper limit 2');
});
