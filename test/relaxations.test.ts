import { Random } from '@oneway/core';
import { branchAndCut, dive, weightedSearch, withoutObjective } from 'oneway';
import { feasibilityPump, firstOrderRelaxation, fixAndPropagate, largeNeighborhoodSearch } from 'oneway';
import { learningLns, lns, Model, procedure, repeat, sequence, solve, sum, wholeModel } from 'oneway';
import { describe, expect, it } from 'vitest';
import { optimumOf, toModel } from './support/random-program.js';
import { near, programs } from './support/relaxed-programs.js';
import { sampled } from './support/seeds.js';

describe('a tree on the relaxation', () => {
  it('finds the optimum of small mixed programs by itself', async () => {
    const strategy = procedure('without HiGHS', (search) => {
      search.session.highs.ask = async () => undefined;
      return largeNeighborhoodSearch([wholeModel()], { rebuild: 'simplex' }).run(search);
    });
    for (const { seed, program } of programs(200, 14)) {
      const optimum = optimumOf(program);
      const { feasible, objective } = await solve(toModel(program), { strategy, seed, maxSteps: 3 });
      expect(feasible ? objective : Infinity, `seed ${seed}`).toEqual(optimum < Infinity ? near(optimum) : optimum);
    }
  });

  it('finds it in one tree with cuts too', async () => {
    for (const { seed, program } of programs(300, 14)) {
      const optimum = optimumOf(program);
      const { feasible, objective } = await solve(toModel(program), { strategy: branchAndCut(), seed, maxSteps: 5000 });
      expect(feasible ? objective : Infinity, `seed ${seed}`).toEqual(optimum < Infinity ? near(optimum) : optimum);
    }
  });
});

it('withoutObjective finds a feasible assignment of a program, and refutes none that has one', async () => {
  let found = 0;
  for (const { seed, program } of programs(200, 10)) {
    const model = toModel(program);
    const start = model.evaluate({});
    const { feasible, status } = await solve(model, {
      strategy: withoutObjective(weightedSearch()),
      start,
      seed,
      maxSteps: 2000,
    });
    expect(feasible || status !== 'infeasible' || optimumOf(program) === Infinity, `seed ${seed}`).toBe(true);
    found += +(feasible && !start.feasible);
  }
  expect(found).toBeGreaterThan(sampled(80));
});

describe('on a plan with set-up costs and stocks', () => {
  const [items, periods] = [3, 8];
  const random = new Random(4);
  const cell = (kind, item, period) => (kind * items + item) * periods + period;
  const columns = [
    { upper: 1, integer: true, cost: 90 },
    { upper: 200, cost: 0 },
    { upper: 200, cost: 1 },
  ].flatMap((kind) => Array.from({ length: items * periods }, () => ({ lower: 0, integer: false, ...kind })));
  const rows = [];
  const add = (terms, lower, upper) =>
    rows.push({ factors: columns.map((_, at) => terms.find(([own]) => own === at)?.[1] ?? 0), lower, upper });
  for (let period = 0; period < periods; period++) {
    for (let item = 0; item < items; item++) {
      const [setUp, made, stock] = [0, 1, 2].map((kind) => cell(kind, item, period));
      const demand = 10.5 + random.below(20);
      add([[made, 1], [stock, -1], ...(period > 0 ? [[stock - 1, 1]] : [])], demand, demand);
      add(
        [
          [made, 1],
          [setUp, -200],
        ],
        -Infinity,
        0,
      );
    }
    add(
      Array.from({ length: items }, (_, item) => [cell(1, item, period), 1]),
      -Infinity,
      110,
    );
  }
  const program = { columns, rows };
  const [optimum, relaxed] = [optimumOf(program), optimumOf(program, true)];
  const run = (strategy, maxSteps) => {
    const model = toModel(program);
    return solve(model, { strategy, maxSteps, start: model.evaluate({}) });
  };

  it.each(Object.entries({ dive, feasibilityPump, fixAndPropagate }))('%s finds a feasible plan', async (_, part) => {
    expect((await run(sequence(), 1)).feasible).toBe(false);
    expect((await run(part(), 200)).feasible).toBe(true);
  });

  it('firstOrderRelaxation proves nearly the bound of the relaxation', async () => {
    const { bound } = await run(firstOrderRelaxation(), 10);
    expect([bound <= relaxed + 1e-6, bound > 0.99 * relaxed]).toEqual([true, true]);
  });

  it('lns repairs an infeasible start, and comes within 1% of the optimum', async () => {
    expect((await run(lns(), 60)).objective).toEqual(near(optimum, 0.01));
  });

  it('learningLns does so from a feasible one', async () => {
    expect((await run(sequence(fixAndPropagate(), repeat(learningLns())), 1500)).objective).toEqual(
      near(optimum, 0.01),
    );
  });
});

it('a dive keeps to the listed values of a variable, and pays for soft rows', async () => {
  const model = new Model();
  const [a, b] = [model.intVarOf([0, 4, 9]), model.intVarOf([0, 5, 7])];
  model.require(sum([a, b]).ge(6));
  model.prefer(a.le(b), { weight: 0.25 });
  model.minimize(sum([a, b], [2, 3]));
  const strategy = sequence(repeat(dive(), { maxSteps: 6 }));
  expect((await solve(model, { strategy })).objective).toBe(18 + 0.25 * 9);
});
