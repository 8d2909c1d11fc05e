import { catalog } from '@oneway/examples';
import { auto, autoMembers, Model, solve, sum } from 'oneway';
import { describe, expect, it, vi } from 'vitest';
// eslint-disable-next-line no-restricted-imports -- To see every member without it takes a long search.
import { RunningMember } from '../packages/search/src/combinators/portfolio-member.js';

function withDefine(model) {
  const variable = model.variables[0] ?? model.collections[0].size;
  model.require(model.define([variable], ([value]) => value * value).ge(0));
  return model;
}

/** The members that have a claim, at the start or once the best is feasible. None of them is run. */
async function membersOn(model) {
  const names = new Set();
  const { claim } = RunningMember.prototype;
  const census = vi.spyOn(RunningMember.prototype, 'claim').mockImplementation(function () {
    const { search, terms } = this;
    // The members of the outer portfolio lead to the inner ones.
    if (['auto', 'sequence'].includes(terms.procedure.name)) return claim.call(this);
    // Some members wait until the others have done some work.
    const { work } = search.clock;
    search.clock.work = Infinity;
    for (const feasible of [false, true]) {
      Object.defineProperty(search.best, 'feasible', { value: feasible, configurable: true });
      if (claim.call(this) > 0) names.add(terms.procedure.name);
      delete search.best.feasible;
    }
    search.clock.work = work;
    return 0;
  });
  await solve(model, { strategy: auto({ without: ['branchAndBound', 'presolved'] }), maxSteps: 10_000 });
  census.mockRestore();
  return autoMembers.filter((name) => names.has(name));
}

/** The first of each kind, since `party-2` is the model of `party-1` on other data. */
const kindOf = ({ name }) => name.split('-')[0];
const kinds = catalog.filter((example, at) => catalog.findIndex((other) => kindOf(other) === kindOf(example)) === at);

describe('one trivial define', () => {
  it.each(kinds)('switches no member of auto off on $name', async ({ build }) => {
    const { model } = build();
    const before = await membersOn(model);
    const after = await membersOn(withDefine(model));
    // Routes have a line-up of only two.
    if (model.variables.length === 0) expect(before.toSorted()).toEqual(['ruinAndRecreate', 'simulatedAnnealing']);
    else expect(before.length).toBeGreaterThan(2);
    expect(before.filter((name) => !after.includes(name))).toEqual([]);
  });

  it('leaves a proof by the linear members standing', async () => {
    const knapsack = () => {
      const model = new Model();
      const x = model.boolVars(60);
      const numbers = (factor) => x.map((_, at) => 10 + ((at * at + factor * at) % 47));
      for (const row of [1, 2]) model.require(sum(x, numbers(row)).le(700));
      model.maximize(sum(x, numbers(7)));
      return model;
    };
    const { status, objective } = await solve(knapsack(), { maxSteps: 1e6 });
    expect(status).toBe('optimal');
    expect(await solve(withDefine(knapsack()), { maxSteps: 1e6 })).toMatchObject({ status, objective });
  });
});
