import { element } from 'oneway';
import { range, testExpression } from '../../../../test/support/invariant-harness.js';

testExpression(
  'element of constants',
  [range(0, 2)],
  ([i]) => element([5, -1, 2.5], i),
  ([i]) => [5, -1, 2.5][i],
);

testExpression(
  'element of integers',
  [range(0, 4)],
  ([i]) => element([5, -1, 2, 5, 9], i),
  ([i]) => [5, -1, 2, 5, 9][i],
);
