import { piecewiseLinear } from 'oneway';
import { range, testExpression } from '../../../../test/support/invariant-harness.js';

testExpression(
  'piecewiseLinear',
  [range(-2, 8)],
  ([a]) =>
    piecewiseLinear(a, [
      [0, 1],
      [2, 5],
      [6, 3],
    ]),
  ([a]) => (a <= 2 ? 1 + 2 * a : 6 - a / 2),
);
