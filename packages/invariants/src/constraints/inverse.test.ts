import { inverse } from 'oneway';
import { domainsOf, testConstraint } from '../../../../test/support/invariant-harness.js';

testConstraint(
  'inverse',
  domainsOf(4, -1, 2),
  ([a, b, c, d]) => inverse([a, b], [c, d]),
  (x) => ['0101', '1010'].includes(x.join('')),
);
