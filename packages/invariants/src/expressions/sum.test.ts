import { Sum } from 'oneway';
import { domainsOf, testExpression } from '../../../../test/support/invariant-harness.js';

testExpression(
  'Sum',
  domainsOf(3, -2, 2),
  ([a, b, c]) => new Sum([a.times(2), b, c.times(-1), 3]),
  ([a, b, c]) => 2 * a + b - c + 3,
);
