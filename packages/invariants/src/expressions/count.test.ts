import { binLoads, count, sum } from 'oneway';
import { domainsOf, loadOf, testExpression } from '../../../../test/support/invariant-harness.js';

testExpression(
  'count',
  domainsOf(4, 0, 2),
  (x) => count(x, 1).plus(count(x, x[0]).times(10)),
  (x) => x.filter((v) => v === 1).length + 10 * x.filter((v) => v === x[0]).length,
);

testExpression(
  'binLoads',
  domainsOf(3, 0, 2),
  (x) => sum(binLoads(x, [2, 3, 5], 2), [1, 100]),
  (x) => loadOf(x, [2, 3, 5], 0) + 100 * loadOf(x, [2, 3, 5], 1),
);
