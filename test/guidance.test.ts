import * as oneway from 'oneway';
import {
  coreSearch,
  dive,
  ejectionChain,
  failFirst,
  lagrangianRelaxation,
  linearRelaxation,
  Model,
  Move,
} from 'oneway';
import { polishReals, probSat, propagatedFlip, sequence, solve, sum, weightedSearch } from 'oneway';
import { Random } from '@oneway/core';
import { describe, expect, it } from 'vitest';
import { applied, inSearch } from './support/open-search.js';
import { optimumOf, toModel } from './support/random-program.js';

/** Generalised assignment: each job goes to one machine, within the machines' capacities. */
function assignment(jobs, machines, seed = 1) {
  const random = new Random(seed);
  const columns = Array.from({ length: jobs * machines }, () => ({
    lower: 0,
    upper: 1,
    integer: true,
    cost: 10 + random.below(40),
  }));
  const rows = [];
  for (let job = 0; job < jobs; job++)
    rows.push({ factors: columns.map((_, j) => +(j % jobs === job)), lower: 1, upper: 1 });
  for (let machine = 0; machine < machines; machine++) {
    const factors = columns.map((_, j) => (Math.floor(j / jobs) === machine ? 5 + random.below(20) : 0));
    rows.push({ factors, lower: -Infinity, upper: Math.floor((12 * jobs) / machines) });
  }
  return { columns, rows };
}

describe('guidance by a relaxation', () => {
  const program = assignment(20, 3);
  const [optimum, relaxed] = [optimumOf(program), optimumOf(program, true)];
  const run = (strategy, options) => solve(toModel(program), { strategy, maxSteps: 30_000, ...options });

  it('the LP proves its bound, and the Lagrangian comes close to it from below', async () => {
    expect((await run(linearRelaxation())).bound).toBe(Math.ceil(relaxed));
    const { bound } = await run(lagrangianRelaxation(), { lp: false });
    expect([bound <= Math.ceil(relaxed), bound > 0.99 * relaxed]).toEqual([true, true]);
  });

  it('lp: false keeps the LP out', async () => {
    expect((await run(linearRelaxation(), { lp: false })).bound).toBe(0);
  });

  it('a dive ends at a feasible assignment that beats a greedy construction', async () => {
    const [greedy, dived] = [await run(sequence()), await run(dive(), { start: toModel(program).evaluate({}) })];
    expect([dived.feasible, !greedy.feasible || dived.objective < greedy.objective]).toEqual([true, true]);
  });

  it('a search of the core ends near the optimum', async () => {
    const { feasible, objective } = await run(sequence(lagrangianRelaxation(), coreSearch(weightedSearch())));
    expect([feasible, objective < 1.06 * optimum]).toEqual([true, true]);
  });

  it.each(['rins', 'rens', 'connectedRows', 'proximity', 'rowBlocks', 'stretch', 'usedVariables', 'wholeModel'])(
    '%s leads to the proved optimum',
    async (name) => {
      const regions = [oneway[name](), oneway.crossover()];
      const strategy = sequence(
        weightedSearch({ maxSteps: 200 }),
        linearRelaxation(),
        oneway.largeNeighborhoodSearch(regions),
      );
      const { status, objective, gap } = await run(strategy, { maxSteps: 260 });
      expect([status, objective, gap]).toEqual(['optimal', Math.round(optimum), 0]);
    },
  );

  it('the default strategy searches cores of a tiny model before a cold HiGHS, which then proves the optimum', async () => {
    const coreStepsAtCalls = [];
    const strategy = oneway.procedure('watched', (search) => {
      const { highs } = search.session;
      const ask = highs.ask.bind(highs);
      let looks = 0;
      highs.isReady = () => looks++ > 0;
      highs.ask = (...request) => {
        coreStepsAtCalls.push(oneway.standingOf(search).stepsOf('coreSearch'));
        return ask(...request);
      };
      return oneway.auto({ without: ['branchAndBound', 'clauseLearning'] }).run(search);
    });
    const result = await solve(toModel(program), { strategy, seed: 1, timeLimit: 100 });
    expect(result).toMatchObject({ status: 'optimal', objective: Math.round(optimum) });
    expect(coreStepsAtCalls[0]).toBeGreaterThan(0);
  });

  it('the default strategy repeats, HiGHS and all', async () => {
    const model = toModel(assignment(120, 6));
    const trace = async () => {
      const result = await solve(model, { maxSteps: 40_000, seed: 3 });
      return [
        model.variables.map((x) => result.value(x)).join(''),
        result.statistics.map(({ name, steps }) => [name, steps]),
      ];
    };
    const first = await trace();
    expect(first[1].map(([name]) => name)).toEqual(expect.arrayContaining(['lns', 'coreSearch']));
    expect(await trace()).toEqual(first);
  });
});

it('polishReals solves for the reals around given integers', async () => {
  const model = new Model();
  const [open, a, b] = [model.intVar(0, 5), model.realVar(0, 99), model.realVar(0, 99)];
  model.require(sum([a, b], [1, 3]).le(open.times(5)));
  model.require(sum([a, b], [3, 1]).le(open.times(7)));
  model.maximize(a.plus(b).minus(open));
  const result = await solve(model, {
    strategy: polishReals(),
    start: [
      [open, 2],
      [a, 0],
      [b, 0],
    ],
    maxSteps: 5,
  });
  expect([open, a, b].map((x) => +result.value(x).toFixed(9))).toEqual([2, 4, 2]);
});

it('a part that needs linear rows names the invariant in its way', async () => {
  const model = new Model();
  model.minimize(model.define([model.intVar(0, 9)], ([x]) => (x - 4) ** 2, 'bowl'));
  await expect(solve(model, { strategy: dive() })).rejects.toThrow(
    'dive needs a model of linear rows, but this one has the invariant "bowl"',
  );
});

it('a row that only caps the objective is met, or proved out of reach', async () => {
  const program = assignment(20, 3);
  const optimum = Math.round(optimumOf(program));
  const capped = (upper) =>
    toModel({
      ...program,
      rows: [...program.rows, { factors: program.columns.map(({ cost }) => cost), lower: -Infinity, upper }],
    });
  expect(await solve(capped(optimum), { maxSteps: 1e5 })).toMatchObject({ status: 'optimal', objective: optimum });
  expect((await solve(capped(optimum - 1), { maxSteps: 1e5 })).status).toBe('infeasible');
});

describe('searches for a feasible assignment', () => {
  it('probSat satisfies planted clauses', async () => {
    const random = new Random(2);
    const model = new Model();
    const x = model.boolVars(200);
    const clauses = Array.from({ length: 800 }, () =>
      [0, 1, 2].map((at) => [random.below(200), at === 0 ? 1 : random.below(2)]),
    );
    // The first literal of each clause agrees with the assignment that sets the odd variables.
    const wanted = clauses.map((clause) => clause.map(([variable, agrees]) => [variable, +(agrees === variable % 2)]));
    for (const clause of wanted)
      model.require(sum(clause.map(([j, bit]) => (bit ? x[j] : sum([1]).minus(x[j])))).ge(1));
    const result = await solve(model, { strategy: probSat(), start: x.map((v) => [v, 0]), maxSteps: 1e5 });
    expect(wanted.every((clause) => clause.some(([j, bit]) => result.value(x[j]) === bit))).toBe(true);
    expect(result.steps).toBeGreaterThan(10);
  });

  it.each([1, 2, 3, 4, 5])(
    'probSat meets planted equalities and fractional rows on integers, seed %i',
    async (seed) => {
      const random = new Random(seed);
      const model = new Model();
      const x = Array.from({ length: 12 }, () => model.intVar(-2, 3));
      const planted = x.map(() => random.below(6) - 2);
      const valueOf = (terms, values) => terms.reduce((total, [j, factor]) => total + factor * values[j], 0);
      const rows = Array.from({ length: 14 }, (_, at) => {
        const terms = [0, 1, 2].map(() => [random.below(12), at < 3 ? 1 : 0.1 * (random.below(9) - 4)]);
        const [total, room] = [valueOf(terms, planted), at < 3 ? 0 : 0.25];
        const expression = sum(terms.map(([j, factor]) => x[j].times(factor)));
        model.require(expression.ge(total - room));
        model.require(expression.le(total + room));
        return { terms, total, room };
      });
      model.prefer(x[0].ge(4));
      const result = await solve(model, { strategy: probSat(), start: x.map((v) => [v, 3]), seed, maxSteps: 1e6 });
      const found = x.map((v) => result.value(v));
      for (const { terms, total, room } of rows)
        expect(Math.abs(valueOf(terms, found) - total)).toBeLessThanOrEqual(room);
      expect(result.steps).toBeLessThan(1e6);
    },
  );

  it('probSat keeps to its steps, and leaves the next part where it stopped', async () => {
    const model = new Model();
    const [x, y] = [model.intVar(0, 100), model.intVar(0, 100)];
    model.require(x.plus(y).ge(150));
    let reached;
    const look = oneway.procedure('look', function* (search) {
      yield void (reached = search.read(x) + search.read(y));
    });
    const start = [x, y].map((v) => [v, 0]);
    const result = await solve(model, { strategy: sequence(probSat({ maxSteps: 40 }), look), start, maxSteps: 1000 });
    expect([result.steps, reached]).toEqual([40, 40]);
  });

  it.each([
    [7, 'optimal'],
    [8, 'infeasible'],
  ])('failFirst decides whether %i points have a triple system', async (points, status) => {
    const model = new Model();
    const range = [...Array(points).keys()];
    const triples = range.flatMap((a) => range.slice(0, a).flatMap((b) => range.slice(0, b).map((c) => [a, b, c])));
    const x = model.boolVars(triples.length);
    for (const a of range)
      for (const b of range.slice(0, a))
        model.require(sum(x.filter((_, t) => triples[t].includes(a) && triples[t].includes(b))).eq(1));
    const result = await solve(model, { strategy: failFirst(), start: x.map((v) => [v, 0]), maxSteps: 1e6 });
    expect(result.status).toBe(status);
  });
});

describe('compound moves', () => {
  const outcomes = (model, start, neighborhood) =>
    inSearch(
      model,
      model.variables.map((x, i) => [x, start[i]]),
      function* (search) {
        const [moves, move, seen] = [neighborhood.open(search), new Move(), new Set()];
        for (moves.restart(); moves.next(move);) seen.add(applied(search, move, model.variables).join(''));
        yield;
        return [...seen].sort();
      },
    );

  it('propagatedFlip follows implications, exactly-one rows and variable bounds', async () => {
    const model = new Model();
    const [a, b, c, d] = model.boolVars(4);
    const flow = model.intVar(0, 5);
    model.require(a.le(b));
    model.require(sum([b, c]).eq(1));
    model.require(flow.le(c.times(5)));
    model.require(sum([a, d, flow], [2, 3, 1]).le(9));
    model.maximize(a);
    expect(await outcomes(model, [0, 0, 1, 0, 4], propagatedFlip([a, b, c, flow]))).toContain('11000');
  });

  it('ejectionChain moves a job to a full machine, and another job out of it', async () => {
    const model = new Model();
    const [a0, a1, b0, b1] = model.boolVars(4);
    model.require(a0.plus(a1).eq(1));
    model.require(b0.plus(b1).eq(1));
    model.require(sum([a0, b0], [3, 4]).le(5));
    model.require(sum([a1, b1], [3, 4]).le(5));
    model.maximize(a1);
    expect(await outcomes(model, [1, 0, 0, 1], ejectionChain())).toEqual(['0110']);
  });
});
