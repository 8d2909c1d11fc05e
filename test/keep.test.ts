import { describe, expect, it } from 'vitest';
import { allDifferent, Model, partition, Random, type Solution, solve, sum } from '../src/index.js';

const textOf = (solution: Solution): string => JSON.stringify(solution.toJSON().values);
const distinct = (solutions: readonly Solution[]): number => new Set(solutions.map(textOf)).size;
const maxSteps = 2000;

describe('keep', () => {
  it.each([1, 2, 3, 4, 5, 6])('has the best five of all solutions of a small model (seed %i)', async (seed) => {
    const random = new Random(seed);
    const model = new Model();
    const x = model.intVars(5, 0, 2, 'x');
    const draw = (): number[] => x.map(() => 1 + random.below(7));
    const weights = draw();
    model.require(sum(x, weights).eq(weights.reduce((a, b) => a + b)));
    model.maximize(sum(x, draw()));
    if (seed % 2 === 0) model.minimize(sum(x, draw()), { rank: 1 });
    const sign = seed % 2 === 0 ? 1 : -1;
    const all = Array.from({ length: 3 ** 5 }, (_, code) =>
      model.evaluate(x.map((each, at) => [each, Math.floor(code / 3 ** at) % 3] as const)),
    )
      .filter(({ feasible }) => feasible)
      .map(({ objectives }) => objectives)
      .sort((a, b) => sign * (a[0] - b[0]) || b[1] - a[1]);
    const result = await solve(model, { keep: 5, maxSteps, seed, lp: false });
    expect(result.solutions.map(({ objectives }) => objectives)).toEqual(all.slice(0, 5));
    expect(distinct(result.solutions)).toBe(result.solutions.length);
    expect(textOf(result.solutions[0])).toBe(textOf(result));
  });

  it('finds the four ways to place six queens, which no single move connects', async () => {
    const model = new Model();
    const queens = model.intVars(6, 0, 5, 'queen');
    for (const slope of [-1, 0, 1]) model.require(allDifferent(queens.map((queen, at) => queen.plus(slope * at))));
    const { solutions } = await solve(model, { keep: 10, maxSteps, lp: false });
    expect([solutions.length, distinct(solutions)]).toEqual([4, 4]);
    expect(solutions.every(({ feasible }) => feasible)).toBe(true);
  });

  it('reorders lists, within their pins and with code of the user’s', async () => {
    const model = new Model();
    const routes = model.listVars(1, [1, 2, 3, 4], 'route');
    model.require(partition(routes));
    model.minimize(routes[0].pathCost((from, to) => Math.abs(from - to), { start: 0, end: 0 }));
    const { solutions } = await solve(model, { keep: 9, maxSteps, pin: [[routes[0], [2]]] });
    expect(solutions.map(({ objective }) => objective)).toEqual([8, 8, 10, 10, 12, 12]);
    expect(solutions.map((solution) => solution.items(routes[0])[0])).toEqual(Array(6).fill(2));
  });

  it('has the result alone by default, and nothing without a feasible assignment', async () => {
    const model = new Model();
    const x = model.intVar(0, 3, 'x');
    expect((await solve(model, { maxSteps })).solutions).toHaveLength(1);
    model.require(x.ge(4));
    expect((await solve(model, { maxSteps, keep: 3 })).solutions).toEqual([]);
  });
});

describe('JSON.stringify', () => {
  it('loses no value to its name', async () => {
    const model = new Model();
    ['__proto__', 'x', 'x', 'x#2', 'x'].forEach((name, at) => model.intVar(at, at, name));
    model.require(partition([model.listVar([7], 'x')]));
    const { status, values, solutions } = JSON.parse(JSON.stringify(await solve(model, { maxSteps })));
    expect([status, solutions]).toEqual(['optimal', undefined]);
    expect(JSON.stringify(values)).toBe('{"__proto__":0,"x":1,"x#3":2,"x#2":3,"x#4":4,"x#5":[7]}');
  });

  it('writes labels, which evaluate reads back', async () => {
    const model = new Model();
    model.require(model.enumVar(['off', 'day', 'night'], 'shift').eq('night'));
    const { values } = JSON.parse(JSON.stringify(await solve(model, { maxSteps })));
    expect([values, model.evaluate(values).feasible]).toEqual([{ shift: 'night' }, true]);
  });

  it('writes an evaluated assignment with what it violates', () => {
    const model = new Model();
    model.require(model.intVar(0, 9, 'x').le(3), { name: 'small' });
    expect(JSON.parse(JSON.stringify(model.evaluate({ x: 5 })))).toMatchObject({
      status: 'infeasible',
      violations: [{ name: 'small', amount: 2 }],
      values: { x: 5 },
    });
  });
});
