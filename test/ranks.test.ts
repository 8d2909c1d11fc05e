import { describe, expect, it } from 'vitest';
import { Random } from '@oneway/core';
import {
  explain,
  flip,
  formatJson,
  formatLp,
  formatMps,
  Model,
  Move,
  partition,
  presolved,
  procedure,
  readJson,
  type Solution,
  solve,
  type SolveOptions,
  sum,
  tabuSearch,
  type Variable,
} from 'oneway';
import { sampled } from './support/seeds.js';

type Kind = 'linear' | 'nonlinear' | 'steep' | 'fractional' | 'unbounded';

interface Case {
  readonly model: Model;
  /** The least violation, and then each rank's best objective, by brute force. */
  readonly violation: number;
  readonly objectives: number[];
}

const [COUNT, VALUES] = [5, 3];
const SEEDS = sampled(10);
const dot = (weights: number[], x: number[]): number => weights.reduce((all, weight, at) => all + weight * x[at], 0);
const everyPoint = Array.from({ length: VALUES ** COUNT }, (_, code) =>
  Array.from({ length: COUNT }, (_, at) => Math.floor(code / VALUES ** at) % VALUES),
);
const inOrder = (a: number[], b: number[]): number =>
  a.map((value, at) => value - b[at]).find((difference) => Math.abs(difference) > 1e-9) ?? 0;

function randomCase(seed: number, kind: Kind, isInfeasible = false): Case {
  const random = new Random(seed);
  const model = new Model();
  const x = model.intVars(COUNT, 0, VALUES - 1, 'x');
  const draw = (scale = 1): number[] => x.map(() => scale * (random.below(5) - 2));
  const hard = x.map(() => 1 + random.below(3));
  const [least, most] = isInfeasible ? [8, 5] : [4, 12];
  model.require(sum(x, hard).ge(least));
  model.require(sum(x, hard).le(most));
  const ranks = [7, 0, -3].slice(0, 2 + random.below(2)).map((rank) => {
    const scale = kind === 'steep' ? 1e9 : kind === 'fractional' ? Math.SQRT2 : random.chance(0.3) ? 0.25 : 1;
    const weights = draw(scale).map((weight) => (random.chance(0.5) ? 0 : weight + +(kind === 'steep')));
    const sign = random.chance(0.5) ? 1 : -1;
    let objective = sum(x, weights).plus(10);
    if (kind === 'nonlinear' || (kind === 'fractional' && seed % 2 === 0)) objective = objective.plus(x[0].times(x[1]));
    else if (kind === 'unbounded') objective = objective.plus(model.define([x[0], x[1]], ([a, b]) => a * b));
    const isProduct = kind === 'nonlinear' || kind === 'unbounded' || (kind === 'fractional' && seed % 2 === 0);
    model[sign > 0 ? 'minimize' : 'maximize'](objective, { rank });
    const wishes = Array.from({ length: random.below(3) }, () => ({ row: draw(), weight: 1 + random.below(3) }));
    for (const { row, weight } of wishes) model.prefer(sum(x, row).eq(1), { weight, rank });
    const costAt = (point: number[]): number =>
      sign * (dot(weights, point) + 10 + (isProduct ? point[0] * point[1] : 0)) +
      wishes.reduce((all, { row, weight }) => all + weight * Math.abs(dot(row, point) - 1), 0);
    return { sign, costAt };
  });
  const [violation, ...costs] = everyPoint
    .map((point) => [
      Math.max(0, least - dot(hard, point)) + Math.max(0, dot(hard, point) - most),
      ...ranks.map(({ costAt }) => costAt(point)),
    ])
    .sort(inOrder)[0];
  return { model, violation, objectives: costs.map((cost, at) => ranks[at].sign * cost) };
}

function expectObjectives({ objectives }: Solution, truth: number[]): void {
  expect(objectives).toHaveLength(truth.length);
  truth.forEach((value, at) => expect(objectives[at], `${objectives} for ${truth}`).toBeCloseTo(value, 4));
}

const seeds = Array.from({ length: SEEDS }, (_, at) => at + 1);
const kinds: Kind[] = ['linear', 'nonlinear', 'steep', 'fractional', 'unbounded'];

describe('ranked objectives against brute force', () => {
  it.each(kinds)('proves every rank of %s models', async (kind) => {
    for (const seed of seeds) {
      const { model, objectives } = randomCase(seed, kind);
      const result = await solve(model, { maxSteps: 100_000, seed });
      expectObjectives(result, objectives);
      expect([result.status, result.bound], `seed ${seed}`).toEqual(['optimal', result.objectives[0]]);
    }
  });

  it.each(kinds)('ranks the least violating assignments of infeasible %s models', async (kind) => {
    for (const seed of seeds.slice(0, SEEDS / 2)) {
      const { model, objectives, violation } = randomCase(seed, kind, true);
      const result = await solve(model, { maxSteps: 100_000, seed });
      expect(result.status).toBe('infeasible');
      expect(result.violations.reduce((all, own) => all + (own.priority > 0 ? own.amount : 0), 0)).toBe(violation);
      expectObjectives(result, objectives);
    }
  });

  it.each<SolveOptions['strategy']>(['tabu', 'annealing', 'weighted', 'ils', 'min-conflicts', 'vns-lds', 'wsat'])(
    'finds the best with the strategy %s',
    async (strategy) => {
      for (const seed of seeds.slice(0, SEEDS / 2))
        for (const kind of ['linear', 'steep'] as const) {
          const { model, objectives } = randomCase(seed, kind);
          expectObjectives(await solve(model, { maxSteps: 6000, seed, strategy }), objectives);
        }
    },
  );

  it.each(kinds)("keeps the best that a user's procedure passes in %s models", async (kind) => {
    for (const seed of seeds) {
      const { model, objectives } = randomCase(seed, kind);
      const walk = procedure('walk', function* (search) {
        for (const point of everyPoint) {
          search.commit(point.reduce((move, value, at) => move.add(model.variables[at], value), new Move()));
          yield;
        }
      });
      expectObjectives(await solve(model, { strategy: walk, definitions: 'none', maxSteps: 100_000 }), objectives);
    }
  });

  it("keeps a model linear for a user's strategy that needs it so", async () => {
    for (let seed = 1; seed <= 6; seed++) {
      const { model, objectives } = randomCase(seed, 'steep');
      expectObjectives(await solve(model, { strategy: presolved('auto'), maxSteps: 100_000 }), objectives);
    }
  });

  it('serves the lower rank when the higher cannot be proved', async () => {
    const model = new Model();
    const x = model.intVars(30, 0, 9, 'x');
    const opaque = (own: Variable, goal: number) => model.define([own], ([value]) => Math.abs(value - goal) / 3);
    model.minimize(sum(x.slice(0, 15).map((own) => opaque(own, 4))), { rank: 1 });
    model.minimize(sum(x.map((own) => opaque(own, 7))));
    expectObjectives(await solve(model, { strategy: tabuSearch(flip()), maxSteps: 300 }), [0, 15]);
  });

  it('proves ranks over reals', async () => {
    const model = new Model();
    const [a, b, c] = ['a', 'b', 'c'].map((name) => model.realVar(0, Infinity, name));
    model.require(sum([a, b, c], [3, 3, 4]).le(10));
    model.require(b.le(1.5));
    model.maximize(sum([a, b, c]), { rank: 2 });
    model.maximize(sum([b, c], [1, 0.1]), { rank: 1 });
    model.prefer(a.le(1), { weight: 2 });
    const result = await solve(model, { maxSteps: 100_000 });
    expectObjectives(result, [10 / 3, 1.5, 2 * (10 / 3 - 2.5)]);
    expect(result.status).toBe('optimal');
  });

  it.each([1, 2, 3])('uses the fewest trucks, and then the least distance (seed %i)', async (seed) => {
    const random = new Random(seed);
    const travel = Array.from({ length: 6 }, (_, from) =>
      Array.from({ length: 6 }, (_, to) => (from * to === 0 ? 1 : 50) + Math.sqrt(random.below(900))),
    );
    const model = new Model();
    const routes = model.listVars(3, [1, 2, 3, 4, 5], 'route');
    model.require(partition(routes));
    for (const route of routes) model.require(route.size.le(3));
    model.minimize(sum(routes.map((route) => route.size.gt(0))), { rank: 1 });
    model.minimize(sum(routes.map((route) => route.pathCost((from, to) => travel[from][to], { start: 0, end: 0 }))));
    const orders = (rest: number[]): number[][] =>
      rest.length === 0 ? [[]] : rest.flatMap((a) => orders(rest.filter((b) => b !== a)).map((tail) => [a, ...tail]));
    const lengths = orders([1, 2, 3, 4, 5]).map(([a, b, c, d, e]) =>
      [0, a, b, c, 0, d, e].reduce((all, stop, at, stops) => all + travel[stop][stops[at + 1] ?? 0], 0),
    );
    const result = await solve(model, { maxSteps: 50_000, seed });
    expectObjectives(result, [2, Math.min(...lengths)]);
    expect(result.status).toBe('optimal');
  });
});

describe('a ranked model', () => {
  function twoRanks(): { model: Model; x: Variable; y: Variable } {
    const model = new Model();
    const [x, y] = model.intVars(2, 0, 9, 'v');
    model.require(x.plus(y).le(12));
    model.maximize(x, { rank: 3 });
    model.prefer(y.ge(5), { name: 'wish', weight: 2, rank: -1 });
    return { model, x, y };
  }

  it('reports each rank to listeners, evaluate and explain', async () => {
    const { model } = twoRanks();
    const heard: (readonly number[])[] = [];
    const listen = ({ objectives }: { objectives: readonly number[] }): unknown => heard.push(objectives);
    const result = await solve(model, { maxSteps: 1000, onProgress: listen, onSolution: listen });
    expect([model.ranks, model.sense, result.objective]).toEqual([[3, -1], 'maximize', 9]);
    expect(heard.slice(-2)).toEqual([result.objectives, [9, 4]]);
    const explanation = explain(model.evaluate({ 'v[0]': 2, 'v[1]': 4 }));
    expect(explanation).toMatchObject({ objectives: [2, 2], penalties: [0, 2] });
    expect(explanation.groups[0]).toMatchObject({ name: 'wish', rank: -1, cost: 2 });
  });

  it('counts changeCost in rank 0', async () => {
    const { model } = twoRanks();
    const result = await solve(model, { maxSteps: 1000, start: { 'v[0]': 0, 'v[1]': 1 }, changeCost: 100 });
    expect([result.status, result.objectives]).toEqual(['optimal', [9, 100, 8]]);
  });

  it('stops when the first rank meets the target', async () => {
    const { model, x } = twoRanks();
    const climb = procedure('climb', function* (search) {
      for (let value = 0; value <= 9; value++) yield void search.commit(new Move().set(x, value));
    });
    const result = await solve(model, { strategy: climb, start: { 'v[0]': 0, 'v[1]': 0 }, target: 4 });
    expect([result.status, result.objective]).toEqual(['feasible', 4]);
  });

  it('is unbounded if a lower rank is so at the optimum of the higher', async () => {
    const { model } = twoRanks();
    model.maximize(model.intVar(0, Infinity));
    expect(await solve(model, { maxSteps: 1000 })).toMatchObject({ status: 'unbounded', objective: 9 });
  });

  it('searches one rank step for step as it does none', async () => {
    const run = async (rank: number): Promise<unknown> => {
      const model = new Model();
      const x = model.intVars(20, 0, 9);
      x.forEach((own, at) => model.prefer(own.plus(x[(at + 3) % 20]).eq(at % 13), { rank }));
      model.maximize(x[0].times(x[1]), { rank });
      const { steps, objectives, values } = await solve(model, { maxSteps: 300, strategy: 'tabu' });
      return { steps, objectives, values };
    };
    expect(await run(-4)).toEqual(await run(0));
  });

  it('goes through JSON in version 2, and is refused by LP and MPS', async () => {
    const { model } = twoRanks();
    const text = formatJson(model);
    expect(JSON.parse(text).version).toBe(2);
    const copy = await readJson(text);
    expect([formatJson(copy), copy.evaluate({ 'v[0]': 2 }).objectives]).toEqual([text, [2, 10]]);
    await expect(readJson(text.replace('"version":2', '"version":1'))).rejects.toThrow('a rank needs version 2');
    for (const format of [formatLp, formatMps]) expect(() => format(model)).toThrow('has the ranks 3, -1');
  });

  it('refuses a rank that is not a whole number', () => {
    const { model, x } = twoRanks();
    expect(() => model.minimize(x, { rank: 0.5 })).toThrow('minimize: the rank');
    expect(() => model.prefer(x.le(1), { name: 'p', rank: NaN })).toThrow('prefer "p": the rank');
  });
});
