import { regular } from 'oneway';
import { domainsOf, testConstraint, testViolation } from '../../../../test/support/invariant-harness.js';

const noTwoOnesApart = {
  start: 'a',
  accepting: ['a', 'b'],
  transitions: [
    ['a', 0, 'a'],
    ['a', 1, 'b'],
    ['b', 1, 'b'],
    ['b', 2, 'c'],
    ['c', 0, 'a'],
  ],
};

testConstraint(
  'regular',
  domainsOf(6, 0, 2),
  (x) => regular(x, noTwoOnesApart),
  (x) => /^(0|1+20)*1*$/.test(x.join('')),
);

testViolation('regular', (x) => regular(x, noTwoOnesApart), [0, 2, 2, 1, 0, 0], 2);
