import { range, testExpression } from '../../../../test/support/invariant-harness.js';
import { SemiContinuous } from './semi-continuous.js';

testExpression(
  'SemiContinuous',
  [range(-2, 9)],
  ([x]) => new SemiContinuous(x, 4, 6),
  ([x]) => Math.min(...[0, 4, 5, 6].map((value) => Math.abs(x - value))),
);
