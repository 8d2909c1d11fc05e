import { Random } from '@oneway/core';
import { dive, feasibilityPump, firstOrderRelaxation, fixAndPropagate, largeNeighborhoodSearch } from 'oneway';
import { learningLns, lns, Model, procedure, repeat, sequence, solve, sum, wholeModel } from 'oneway';
import { describe, expect, it } from 'vitest';
import { GapWatch } from '../packages/search/src/lp/highs/gap-watch.js';
import { PrimalDual } from '../packages/search/src/lp/estimates/primal-dual.js';
import { DualSimplex } from '../packages/search/src/lp/simplex/dual-simplex.js';
import { optimumOf, randomProgram, toModel } from './support/random-program.js';
import { sampled } from './support/seeds.js';

const problemOf = (program) => toModel(program).store.snapshot().problem;
const near = (value, error = 1e-4) => expect.closeTo(value, -Math.log10(2 * error * (1 + Math.abs(value))));

/** Programs whose relaxation is not unbounded, each with that optimum. */
function* programs(count, size) {
  for (let seed = 0; seed < sampled(count); seed++) {
    const program = randomProgram(seed, { size });
    const relaxed = optimumOf(program, true);
    if (relaxed > -Infinity) yield { seed, program, relaxed };
  }
}

describe('the dual simplex method', () => {
  it('agrees with HiGHS, afresh and after bounds have been narrowed and widened', () => {
    const outcomes = { optimal: 0, infeasible: 0 };
    for (const { seed, program } of programs(150, 60)) {
      const random = new Random(seed);
      const simplex = new DualSimplex(problemOf(program), { work: 0 }, random);
      simplex.setObjective(problemOf(program).objective, true);
      for (let round = 0; round < 4; round++) {
        const fixed = (column) => ({ ...column, lower: column.planted, upper: column.planted });
        const columns = program.columns.map((column) => (random.chance(0.2 * (round % 2)) ? fixed(column) : column));
        columns.forEach(({ lower, upper }, node) => simplex.setRange(node, lower, upper));
        const [outcome, optimum] = [simplex.solve(Infinity), optimumOf({ ...program, columns }, true)];
        const found = outcome === 'infeasible' ? Infinity : simplex.objective;
        expect(found, `seed ${seed}`).toEqual(optimum < Infinity ? near(optimum, 1e-7) : optimum);
        outcomes[outcome]++;
      }
    }
    expect(Math.min(outcomes.optimal, outcomes.infeasible)).toBeGreaterThan(sampled(20));
  });

  it('keeps its factors right through hundreds of updates of a dense basis', () => {
    const random = new Random(1);
    const columns = Array.from({ length: 220 }, () => ({
      lower: 0,
      upper: 9,
      integer: false,
      cost: -1 - random.below(20),
    }));
    const row = () => ({
      factors: columns.map(() => (random.chance(0.2) ? random.below(9) - 2 : 0)),
      lower: 5,
      upper: 60,
    });
    const program = { columns, rows: Array.from({ length: 160 }, row) };
    const simplex = new DualSimplex(problemOf(program), { work: 0 }, random);
    expect([simplex.solve(Infinity), simplex.objective]).toEqual(['optimal', near(optimumOf(program, true))]);
    expect(simplex.iterations).toBeGreaterThan(200);
  });
});

describe('the first-order method', () => {
  it('comes close to the optimum of the relaxation', () => {
    const feasible = [...programs(60, 15)].filter(({ relaxed }) => relaxed < Infinity);
    const close = feasible.filter(({ program, relaxed }) => {
      const method = new PrimalDual(problemOf(program));
      while (method.iterations < 3000) method.iterate();
      const objective = method.values.reduce((total, value, at) => total + value * program.columns[at].cost, 0);
      return Math.abs(objective - relaxed) < 0.01 * (1 + Math.abs(relaxed));
    });
    expect(close.length).toBeGreaterThan(0.9 * feasible.length);
  });
});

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

describe('a run of branch and cut', () => {
  const lasts = (gapAt) => {
    const watch = new GapWatch(0.1);
    let percent = 1;
    while (percent < 200 && gapAt(percent) > 0 && watch.mayGoOn(percent / 100, gapAt(percent))) percent++;
    return percent;
  };

  it('goes on while its gap would close in time', () => expect(lasts((percent) => 80 - percent)).toBe(80));
  it('gets only its sure share if it would not', () => expect(lasts((percent) => 500 - percent)).toBe(11));
  it('ends soon after its gap has stopped closing', () =>
    expect(lasts((percent) => Math.max(30, 50 - percent))).toBeLessThan(40));
});
