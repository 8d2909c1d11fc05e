import { attach } from '@oneway/models';
import { domainsOf, range } from '../../../../test/support/invariant-harness.js';
import { testExplanations } from '../../../../test/support/own-explanations.js';
import { SetupTimes } from './setup-times.js';

testExplanations('setup times', (random) => {
  const setup = Float64Array.from({ length: 9 }, () => [0, 0, 1, 4][random.below(4)]);
  return {
    domains: [...domainsOf(3, 0, 5), range(random.below(2), 2)],
    build: ([a, b, c, d]) => attach(new SetupTimes([a, b, c], [2, 1, d], setup), 'noOverlap').le(0),
    holds(x) {
      const durations = [2, 1, x[3]];
      const order = [0, 1, 2].filter((task) => durations[task] > 0).sort((a, b) => x[a] - x[b]);
      return order.slice(1).every((to, at) => x[order[at]] + durations[order[at]] + setup[3 * order[at] + to] <= x[to]);
    },
  };
});
