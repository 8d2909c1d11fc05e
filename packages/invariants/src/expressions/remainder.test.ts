import { mod } from 'oneway';
import { range, testExpression } from '../../../../test/support/invariant-harness.js';

testExpression(
  'mod',
  [range(-7, 7), [-3, -1, 2, 5]],
  ([a, b]) => mod(a, b),
  ([a, b]) => a - b * Math.trunc(a / b),
);
