import { domainsOf, testExpression } from '../../../../test/support/invariant-harness.js';

testExpression(
  'excess',
  domainsOf(2, -3, 3),
  ([a, b]) => a.le(b.plus(1)).violation(),
  ([a, b]) => Math.max(0, a - b - 1),
);
