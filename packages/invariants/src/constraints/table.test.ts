import { table } from 'oneway';
import { domainsOf, testConstraint } from '../../../../test/support/invariant-harness.js';

testConstraint(
  'table',
  domainsOf(3, 0, 2),
  (x) =>
    table(x, [
      [0, 1, 2],
      [2, 2, 0],
      [0, 0, 0],
    ]),
  (x) => ['012', '220', '000'].includes(x.join('')),
);
