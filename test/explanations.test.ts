import { Indicator } from '@oneway/invariants';
import {
  abs,
  allDifferent,
  binLoads,
  binPacking,
  costTable,
  count,
  div,
  element,
  globalCardinality,
  inverse,
  LEQViolation,
  max,
  min,
  mod,
  pow,
  product,
  regular,
  Sum,
  table,
} from 'oneway';
import { testExplanations } from './support/explanation-harness.js';
import { domainsOf, range } from './support/invariant-harness.js';

testExplanations('a sum', domainsOf(4, -2, 3), ([a, b, c, d]) => new Sum([a.times(3), b.times(-2), c, d.plus(1)]));
testExplanations('a short sum', [range(0, 9), [-4, 0, 1, 5]], ([a, b]) => new Sum([a.times(-2), b]));
testExplanations('an equality', [range(0, 4)], ([a]) => a.eq(2).times(1));
testExplanations('an excess', [range(-5, 5)], ([a]) => new LEQViolation(a.times(-2), 1));
testExplanations('a magnitude', [range(-7, 5)], ([a]) => abs(a));
testExplanations('a maximum', domainsOf(3, 0, 6), ([a, b, c]) => max([a.times(2), b, c.plus(3), 2]));
testExplanations('a minimum', domainsOf(3, 0, 6), ([a, b, c]) => min([a.times(-1).plus(5), b, c, a]));
testExplanations('a look-up', [range(0, 8)], ([i]) => element([5, -1, 2, 5, 9, 0, 2, 7, 3], i));
testExplanations('a wide look-up', [range(0, 5)], ([i]) => element([5e6, -1, 200, 5e6, 9000, 0], i));
testExplanations('an element', [range(0, 3), ...domainsOf(3, 0, 5)], ([i, a, b, c]) =>
  element([a, 3, b.times(2), c.plus(2)], i),
);

testExplanations('a count', domainsOf(5, 0, 3), (x) => count(x, 1));
testExplanations('loads', domainsOf(5, 0, 2), (x) => binLoads(x, [2, 3, 5, 0, 2], 2)[1]);
testExplanations('an indicator', [[0, 1], range(-4, 8)], ([on, x]) => new Indicator(on, x, 1, 3), true);

/** Unless it is required, a constraint is only evaluated, so the filters that it adds are all that is counted. */
const testRequired = (name, domains, build) => testExplanations(name, domains, (x) => build(x).violation(), true);

testRequired('a permutation', domainsOf(5, 0, 4), allDifferent);
testRequired('allDifferent', domainsOf(4, 0, 5), ([a, b, c, d]) =>
  allDifferent([a, b.plus(1), c.times(-1).plus(4), d]),
);
testRequired('allDifferent except 0', domainsOf(4, 0, 3), (x) => allDifferent(x, { except: [0] }));
testRequired('inverse', domainsOf(6, -1, 2), (x) => inverse(x.slice(0, 3), x.slice(3)));
testRequired('binPacking', [...domainsOf(5, 0, 2), range(2, 8)], (x) =>
  binPacking(x.slice(0, 5), [2, 3, 1, 4, 3], { capacities: [5, 6, x[5]] }),
);
testRequired('globalCardinality', domainsOf(6, 0, 3), (x) =>
  globalCardinality(x, [
    { value: 0, min: 2, max: 3 },
    { value: 1, min: 2 },
    { value: 2, max: 1 },
  ]),
);
const tuples = range(0, 29).map((at) => [at % 5, (at * at) % 7, (3 * at) % 4, at % 6]);
testRequired('table', domainsOf(4, 0, 5), (x) => table(x, tuples));
const transitions = range(0, 3).flatMap((state) =>
  range(0, 2).flatMap((value) => (state === value ? [] : [[state, value, (state + 2 * value + 1) % 4]])),
);
testRequired('regular', domainsOf(6, 0, 3), (x) => regular(x, { start: 0, accepting: [1, 2], transitions }));

testExplanations('a product', domainsOf(2, -6, 7), ([a, b]) => product(a.times(-2), b));
testExplanations('a product with a flag', [[0, 1], range(-9, 20)], product);
testExplanations('a product of three', domainsOf(3, -3, 4), product);
testExplanations('a square', [range(-12, 9)], ([a]) => product(a, a));
testExplanations('a quotient', [range(-20, 20), range(-4, 5)], ([a, b]) => div(a, b));
testExplanations('a remainder', [range(-20, 20), range(-4, 5)], ([a, b]) => mod(a, b));
testExplanations('a wide remainder', [range(-150, 200)], ([a]) => mod(a, 17));
testExplanations('a power', [range(-4, 5), range(0, 4)], ([a, b]) => pow(a, b));
testExplanations('a cost table', domainsOf(3, 0, 4), (x) =>
  costTable(
    x,
    tuples.map(([a, b, c, cost]) => [[a, b, c], cost]),
    2,
  ),
);
