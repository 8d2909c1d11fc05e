import { abs } from 'oneway';
import { domainsOf, testExpression } from '../../../../test/support/invariant-harness.js';

testExpression(
  'abs',
  domainsOf(2, -3, 3),
  ([a, b]) => abs(a.minus(b)),
  ([a, b]) => Math.abs(a - b),
);
