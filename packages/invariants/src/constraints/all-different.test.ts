import { allDifferent } from 'oneway';
import { domainsOf, isDistinct, testConstraint, testViolation } from '../../../../test/support/invariant-harness.js';

testConstraint('allDifferent', domainsOf(4, 0, 3), allDifferent, isDistinct);

testViolation('allDifferent', allDifferent, [1, 1, 1, 2], 2);

testConstraint('allDifferent of a wide range', Array(4).fill([-1e9, 0, 7, 1e9]), allDifferent, isDistinct);

testConstraint(
  'allDifferent except 0',
  domainsOf(4, 0, 3),
  (x) => allDifferent(x, { except: [0] }),
  (x) => isDistinct(x.filter(Boolean)),
);
