import { countDistinct } from 'oneway';
import { domainsOf, testExpression } from '../../../../test/support/invariant-harness.js';

testExpression('countDistinct', domainsOf(4, 0, 3), countDistinct, (x) => new Set(x).size);

testExpression(
  'countDistinct of a wide range',
  Array(4).fill([-1e9, 0, 7, 1e9]),
  countDistinct,
  (x) => new Set(x).size,
);

testExpression('countDistinct of more inputs than values', domainsOf(5, 0, 2), countDistinct, (x) => new Set(x).size);

testExpression(
  'countDistinct of views and constants',
  domainsOf(3, 0, 3),
  ([a, b, c]) => countDistinct([a, a, b.times(2), c.times(-1).plus(3), 1]),
  ([a, b, c]) => new Set([a, 2 * b, 3 - c, 1]).size,
);
