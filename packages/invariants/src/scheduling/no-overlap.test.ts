import { noOverlap } from 'oneway';
import {
  domainsOf,
  isDistinct,
  range,
  testConstraint,
  testViolation,
} from '../../../../test/support/invariant-harness.js';

testConstraint(
  'noOverlap',
  [...domainsOf(3, 0, 4), [0, 1, 2]],
  ([a, b, c, d]) => noOverlap([a, b, c], [2, 1, d]),
  ([a, b, c, d]) => isDistinct([a, a + 1, b, ...range(c, c + d - 1)]),
);

testViolation('noOverlap', (x) => noOverlap(x, [5, 9]), [0, 1], 4);
