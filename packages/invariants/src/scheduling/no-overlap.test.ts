import { Store } from '@oneway/models';
import { Model, noOverlap } from 'oneway';
import { expect, it } from 'vitest';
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
    domains: [...domainsOf(3, 0, 5), range(random.below(2), 3), [0, 1]],
    build: ([a, b, c, d, e]) => noOverlap([a, b, c, fixed], [2, d, e.times(3), 1]),
    holds: ([a, b, c, d, e]) => isDistinct([a, a + 1, ...range(b, b + d - 1), ...range(c, c + 3 * e - 1), fixed]),
  };
});

it('rules out an optional task whose whole duration fits on neither side of another', () => {
  const model = new Model();
  const [start, present] = [model.intVar(0, 2), model.boolVar()];
  model.require(noOverlap([start, 3], [present.times(4), 2]));
  const store = new Store(model.store.snapshot().problem, { work: 0 }).reset();
  expect([store.propagate(), store.domains.upper[1]]).toEqual([true, 0]);
});
