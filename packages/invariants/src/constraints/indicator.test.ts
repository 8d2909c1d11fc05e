import { range, testExpression } from '../../../../test/support/invariant-harness.js';
import { Indicator } from './indicator.js';

testExpression(
  'Indicator',
  [[0, 1], range(-2, 6)],
  ([on, x]) => new Indicator(on, x, 1, 3),
  ([on, x]) => on * Math.min(...[1, 2, 3].map((value) => Math.abs(x - value))),
);
