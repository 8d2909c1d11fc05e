import { max, min } from 'oneway';
import { domainsOf, testExpression } from '../../../../test/support/invariant-harness.js';

testExpression('min', domainsOf(5, -2, 1), min, (x) => Math.min(...x));

testExpression(
  'max',
  domainsOf(3, -2, 2),
  ([a, b, c]) => max([a.times(-2), b.plus(c), 1]),
  ([a, b, c]) => Math.max(-2 * a, b + c, 1),
);
