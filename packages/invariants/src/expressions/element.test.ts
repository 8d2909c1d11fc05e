import { element, ifThenElse } from 'oneway';
import { domainsOf, testExpression } from '../../../../test/support/invariant-harness.js';

testExpression(
  'element of expressions',
  domainsOf(3, 0, 2),
  ([i, a, b]) => element([a, 7, b.plus(i)], i),
  ([i, a, b]) => [a, 7, b + i][i],
);

testExpression(
  'element in two dimensions',
  [
    [0, 1],
    [0, 1, 2],
  ],
  ([i, j]) =>
    element(
      [
        [1, 2, 3],
        [4, j, 6],
      ],
      i,
      j,
    ),
  ([i, j]) =>
    [
      [1, 2, 3],
      [4, j, 6],
    ][i][j],
);

testExpression(
  'ifThenElse',
  domainsOf(3, -1, 2),
  ([a, b, c]) => ifThenElse(a.lt(b), c, ifThenElse(a, b, 9)),
  ([a, b, c]) => (a < b ? c : a ? b : 9),
);
