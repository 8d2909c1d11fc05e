import { attach } from '@oneway/models';
import { range } from '../../../../test/support/invariant-harness.js';
import { testExplanations } from '../../../../test/support/own-explanations.js';
import { Alternative } from './alternative.js';

testExplanations('alternative', (random) => {
  const [fixed, isOptional] = [1 + random.below(2), random.chance(0.5)];
  const partsOf = (x) => [x[0], x[1], isOptional ? x[2] : 1, x[3], fixed, x[4], x[5], x[6], x[7]];
  return {
    domains: [range(0, 3), [1, 2], [0, 1], range(random.below(2), 2), [0, 1], range(1, 4), [1, 2], [0, 1]],
    build: (x) => attach(new Alternative(partsOf(x)), 'alternative').le(0),
    holds(x) {
      const [start, duration, present, ...rest] = partsOf(x);
      const chosen = [rest.slice(0, 3), rest.slice(3)].filter((option) => option[2] === 1);
      return chosen.length === present && chosen.every((option) => option[0] === start && option[1] === duration);
    },
  };
});
