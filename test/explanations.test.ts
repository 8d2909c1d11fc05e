import { abs, element, LEQViolation, max, min, Sum } from 'oneway';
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
