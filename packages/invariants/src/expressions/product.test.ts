import { product } from 'oneway';
import { domainsOf, testExpression } from '../../../../test/support/invariant-harness.js';

testExpression('product', domainsOf(3, -2, 2), product, ([a, b, c]) => a * b * c);

testExpression('product of two', domainsOf(2, 0, 4), product, ([a, b]) => a * b);
