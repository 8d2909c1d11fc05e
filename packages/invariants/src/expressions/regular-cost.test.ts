import { and, costRegular } from 'oneway';
import { expect, it } from 'vitest';
import { domainsOf, testConstraint, testExpression } from '../../../../test/support/invariant-harness.js';

const automaton = {
  start: 'a',
  accepting: ['a', 'b'],
  transitions: [
    ['a', 0, 'a', 1],
    ['a', 1, 'b', 3],
    ['b', 1, 'b', -1],
    ['b', 2, 'c', 2],
    ['c', 0, 'a', 0],
  ],
};

function costOf(x) {
  const text = x.join('');
  if (!/^(0|1+20)*1*$/.test(text)) return 3 * x.length + 1;
  const times = (pattern) => text.match(pattern)?.length ?? 0;
  return times(/(?<!2)0/g) + 3 * times(/(?<!1)1/g) - times(/(?<=1)1/g) + 2 * times(/2/g);
}

testExpression('the cost of costRegular', domainsOf(5, 0, 2), (x) => costRegular(x, automaton).cost, costOf);

testConstraint(
  'costRegular',
  domainsOf(5, 0, 2),
  (x) => {
    const { accepted, cost } = costRegular(x, automaton);
    return and(accepted, cost.between(3, 5));
  },
  (x) => costOf(x) >= 3 && costOf(x) <= 5,
);

it('refuses two transitions for one state and value', () => {
  const transitions = [...automaton.transitions, ['a', 1, 'c', 0]];
  expect(() => costRegular([0], { ...automaton, transitions })).toThrow('transition 5 is the second from the state');
});
