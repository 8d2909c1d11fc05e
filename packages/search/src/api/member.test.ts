import { Model, sum } from '@oneway/models';
import { expect, it } from 'vitest';
import { byVariable, Member } from './member.js';

it.each([
  ['takes a better solution from elsewhere', [0, 1, 1], [0, 1, 1]],
  ['ignores one that breaks a constraint', [1, 1, 1], [0, 0, 0]],
  ['ignores one that is outside the domains', [0, 0, 2], [0, 0, 0]],
  ['ignores what is no solution', 'abc', [0, 0, 0]],
])('a member %s', async (_, offered, kept) => {
  const model = new Model();
  const take = model.boolVars(3);
  model.require(sum(take, [4, 3, 2]).le(5));
  model.maximize(sum(take, [6, 5, 3]));
  const member = new Member(model, { maxSteps: 0 }, 0);
  member.offer(offered);
  await member.run();
  expect(byVariable(model, member.report.find.values)).toEqual(kept);
});
