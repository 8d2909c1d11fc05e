import { cumulative } from 'oneway';
import { domainsOf, range, testConstraint, total } from '../../../../test/support/invariant-harness.js';
import { testExplanations } from '../../../../test/support/own-explanations.js';

testConstraint(
  'cumulative',
  [...domainsOf(3, 0, 3), [0, 2], [1, 2]],
  ([a, b, c, d, e]) => cumulative([a, b, c], [2, 3, d], [2, 1, e], 3),
  ([a, b, c, d, e]) =>
    range(0, 6).every((t) => 2 * (a <= t && t < a + 2) + (b <= t && t < b + 3) + e * (c <= t && t < c + d) <= 3),
);

testExplanations('cumulative', (random) => {
  const [capacity, long, demand] = [2 + random.below(2), 1 + random.below(7), 1 + random.below(2)];
  // The last task is fixed but for its demand, as the one that stands for a variable capacity is.
  const listsOf = ([a, b, c, duration, need, taken]) =>
    [
      [a, b, c, 1],
      [1, 3, duration, long],
      [2, demand, need, taken],
    ] as const;
  return {
    domains: [[0, 1, 2, 3, 7, 8], range(0, 3), range(0, 2), [0, 1, 3], [random.below(2), 2, 4], range(0, 2)],
    build: (x) => cumulative(...listsOf(x), capacity),
    holds(x) {
      const [starts, durations, demands] = listsOf(x);
      const loadAt = (t) => total(demands.filter((_, task) => starts[task] <= t && t < starts[task] + durations[task]));
      return starts.every((start) => loadAt(start) <= capacity);
    },
  };
});
