import { lexChain, lexLess, lexLessOrEqual, Model } from 'oneway';
import { expect, it } from 'vitest';
import { domainsOf, testConstraint, testViolation } from '../../../../test/support/invariant-harness.js';

const word = (x, ...positions) => positions.map((at) => x[at]).join('');

testConstraint(
  'lexLess',
  domainsOf(6, 0, 2),
  (x) => lexLess(x.slice(0, 3), x.slice(3)),
  (x) => word(x, 0, 1, 2) < word(x, 3, 4, 5),
);

testConstraint(
  'lexLessOrEqual of a list and its mirror image',
  domainsOf(5, 0, 2),
  (x) => lexLessOrEqual(x, x.toReversed()),
  (x) => x.join('') <= x.toReversed().join(''),
);

testConstraint(
  'lexLessOrEqual of a longer list',
  domainsOf(5, 0, 1),
  (x) => lexLessOrEqual(x.slice(0, 3), x.slice(3)),
  (x) => word(x, 0, 1, 2) <= word(x, 3, 4),
);

testConstraint(
  'lexChain',
  domainsOf(6, 0, 1),
  (x) => lexChain([x.slice(0, 2), x.slice(2, 4), x.slice(4)], { strict: true }),
  (x) => word(x, 0, 1) < word(x, 2, 3) && word(x, 2, 3) < word(x, 4, 5),
);

testViolation('lexLess', (x) => lexLess(x.slice(0, 4), x.slice(4)), [5, 3, 0, 9, 2, 2, 1, 0], 4);

it('refuses reals', () => {
  expect(() => lexLess([new Model().realVar(0, 1)], [1])).toThrow('lexLess: operand 0 can be fractional');
});
