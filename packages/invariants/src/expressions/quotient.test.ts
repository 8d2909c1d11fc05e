import { div } from 'oneway';
import { range, testExpression } from '../../../../test/support/invariant-harness.js';

testExpression(
  'div',
  [range(-7, 7), [-3, -1, 2, 5]],
  ([a, b]) => div(a, b),
  ([a, b]) => Math.trunc(a / b),
);
