import { circuit } from 'oneway';
import { domainsOf, isDistinct, testConstraint, testViolation } from '../../../../test/support/invariant-harness.js';

testConstraint(
  'circuit',
  domainsOf(4, 0, 4),
  circuit,
  (x) => isDistinct([0, x[0], x[x[0]], x[x[x[0]]]]) && x[x[x[x[0]]]] === 0,
);

testViolation('circuit', circuit, [1, 0, 3, 2], 1);
