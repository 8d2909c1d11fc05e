import { binPacking } from 'oneway';
import { domainsOf, loadOf, range, testConstraint } from '../../../../test/support/invariant-harness.js';

testConstraint(
  'binPacking',
  domainsOf(4, -1, 2),
  (x) => binPacking(x, [2, 3, 0, 4], { capacities: [5, 6] }),
  (x) => x.every((bin) => bin === 0 || bin === 1) && [5, 6].every((most, bin) => loadOf(x, [2, 3, 0, 4], bin) <= most),
);

testConstraint(
  'binPacking with loads',
  [[0, 1], [0, 1], range(0, 3), range(0, 3)],
  ([a, b, ...loads]) => binPacking([a, b], [1, 2], { loads }),
  (x) => [0, 1].every((bin) => loadOf(x, [1, 2], bin) === x[2 + bin]),
);
