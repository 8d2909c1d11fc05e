import { globalCardinality } from 'oneway';
import { domainsOf, testConstraint } from '../../../../test/support/invariant-harness.js';

testConstraint(
  'globalCardinality',
  domainsOf(4, 0, 2),
  (x) =>
    globalCardinality(x, [
      { value: 0, min: 1, max: 2 },
      { value: 2, max: 1 },
    ]),
  (x) => /^0{1,2}1*2?$/.test(x.toSorted().join('')),
);
