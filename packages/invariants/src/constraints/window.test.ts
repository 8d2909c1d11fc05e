import { atMostInWindow } from 'oneway';
import { domainsOf, testConstraint, total } from '../../../../test/support/invariant-harness.js';

testConstraint(
  'atMostInWindow',
  domainsOf(6, 0, 1),
  (x) => atMostInWindow(x, 2, 4),
  (x) => [0, 1, 2].every((at) => total(x.slice(at, at + 4)) <= 2),
);
