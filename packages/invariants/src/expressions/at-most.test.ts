import { domainsOf, testExpression } from '../../../../test/support/invariant-harness.js';

testExpression(
  'an inequality as 0 or 1',
  domainsOf(2, -2, 2),
  ([a, b]) => a.le(b.times(2)).toExpr(),
  ([a, b]) => +(a <= 2 * b),
);
