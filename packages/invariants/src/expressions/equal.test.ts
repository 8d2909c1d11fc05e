import { range, testExpression } from '../../../../test/support/invariant-harness.js';
import { Equal } from './equal.js';

testExpression(
  'equality of two variables',
  [[-2, 0, 1, 3], range(-1, 4)],
  ([a, b]) => new Equal(a, b),
  ([a, b]) => +(a === b),
);

testExpression(
  'equality of two views',
  [range(-2, 2), range(-3, 3)],
  ([a, b]) => new Equal(a.times(-2), b.plus(1)),
  ([a, b]) => +(-2 * a === b + 1),
);
