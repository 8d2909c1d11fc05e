import { noOverlap } from 'oneway';
import {
  domainsOf,
  isDistinct,
  range,
  testConstraint,
  testViolation,
} from '../../../../test/support/invariant-harness.js';
import { testExplanations } from '../../../../test/support/own-explanations.js';

testConstraint(
  'noOverlap',
  [...domainsOf(3, 0, 4), [0, 1, 2]],
  ([a, b, c, d]) => noOverlap([a, b, c], [2, 1, d]),
  ([a, b, c, d]) => isDistinct([a, a + 1, b, ...range(c, c + d - 1)]),
);

testViolation('noOverlap', (x) => noOverlap(x, [5, 9]), [0, 1], 4);

testExplanations('noOverlap', (random) => {
  const fixed = random.below(5);
  return {
    domains: [...domainsOf(3, 0, 5), range(random.below(2), 3), [0, 2]],
    build: ([a, b, c, d, e]) => noOverlap([a, b, c, fixed], [2, d, e, 1]),
    holds: ([a, b, c, d, e]) => isDistinct([a, a + 1, ...range(b, b + d - 1), ...range(c, c + e - 1), fixed]),
  };
});
