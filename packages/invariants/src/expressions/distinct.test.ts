import { countDistinct } from 'oneway';
import { domainsOf, testExpression } from '../../../../test/support/invariant-harness.js';

testExpression('countDistinct', domainsOf(4, 0, 3), countDistinct, (x) => new Set(x).size);

testExpression(
  'countDistinct of a wide range',
  Array(4).fill([-1e9, 0, 7, 1e9]),
  countDistinct,
  (x) => new Set(x).size,
);
