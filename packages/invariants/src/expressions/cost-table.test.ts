import { costTable } from 'oneway';
import { domainsOf, testExpression } from '../../../../test/support/invariant-harness.js';

testExpression(
  'costTable',
  domainsOf(3, 0, 2),
  (x) =>
    costTable(
      x,
      [
        [[0, 1, 2], 5],
        [[0, 1, 1], -2],
      ],
      1,
    ),
  (x) => ({ '0,1,2': 5, '0,1,1': -2 })[x] ?? 1,
);
