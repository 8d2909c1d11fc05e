import { cumulative } from 'oneway';
import { domainsOf, range, testConstraint } from '../../../../test/support/invariant-harness.js';

testConstraint(
  'cumulative',
  [...domainsOf(3, 0, 3), [0, 2], [1, 2]],
  ([a, b, c, d, e]) => cumulative([a, b, c], [2, 3, d], [2, 1, e], 3),
  ([a, b, c, d, e]) =>
    range(0, 6).every((t) => 2 * (a <= t && t < a + 2) + (b <= t && t < b + 3) + e * (c <= t && t < c + d) <= 3),
);
