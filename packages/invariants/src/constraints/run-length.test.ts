import { minRunLength } from 'oneway';
import { domainsOf, testConstraint } from '../../../../test/support/invariant-harness.js';

testConstraint(
  'minRunLength',
  domainsOf(7, 0, 1),
  (x) => minRunLength(x, 3),
  (x) => /^(0|111+)*$/.test(x.join('')),
);
