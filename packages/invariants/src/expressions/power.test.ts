import { pow } from 'oneway';
import { range, testExpression } from '../../../../test/support/invariant-harness.js';

testExpression(
  'pow',
  [range(-3, 3), range(0, 3)],
  ([a, b]) => pow(a, b),
  ([a, b]) => a ** b,
);
