import { alternatives, Model, Random, solve, sum, type Variable } from 'oneway';
import { describe, expect, it } from 'vitest';

describe('alternatives', () => {
  it('gives what evaluating each value gives, by priority and then by rank', () => {
    for (let seed = 1; seed <= 30; seed++) {
      const random = new Random(seed);
      const model = new Model();
      const [x, y] = [model.intVarOf([-2, 0, 1, 4, 5, 9], 'x'), model.intVar(0, 5, 'y')];
      const [high, low, wish, held] = [9, 9, 9, 6].map((limit) => random.below(limit));
      model.require(x.plus(y).le(high + 3), { priority: 5 });
      model.require(x.ge(low - 3));
      model.prefer(x.eq(wish));
      model.maximize(x.ge(1).times(2), { rank: 1 });
      const costs = (value: number): number[] => [
        Math.max(0, value + held - high - 3),
        Math.max(0, low - 3 - value),
        value >= 1 ? 0 : 1,
        Math.abs(value - wish),
        Math.abs(value),
      ];
      const expected = [-2, 0, 1, 4, 5, 9]
        .sort((a, b) => costs(a).reduce((sign, cost, at) => sign || cost - costs(b)[at], 0))
        .map((value) => {
          const { objective, feasible, violations } = model.evaluate({ x: value, y: held });
          return { value, objective, feasible, violations };
        });
      expect(alternatives(model.evaluate({ x: 0, y: held }), x)).toEqual(expected);
    }
  });

  it('samples a real and a wide integer, with the values that just meet a constraint', () => {
    const model = new Model();
    const [real, wide] = [model.realVar(0, Infinity, 'real'), model.intVar(0, 1e9, 'wide')];
    model.require(real.times(2).le(4711));
    model.require(wide.times(2).le(4711));
    model.maximize(sum([real, wide]));
    const solution = model.evaluate({ real: 1, wide: 1 });
    expect([real, wide].map((variable) => alternatives(solution, variable)[0].value)).toEqual([2355.5, 2355]);
    expect(alternatives(solution, wide).length).toBeLessThan(40);
    const tried = alternatives(solution, wide, { values: [-1, 7, 8] });
    expect(tried.map(({ value, feasible }) => `${value} ${feasible}`)).toEqual(['8 true', '7 true', '-1 false']);
  });

  it('gives labels, and counts what a change costs in a re-plan', async () => {
    const model = new Model();
    const shift = model.enumVar(['off', 'day', 'night'], 'shift');
    model.require(shift.ne('off'));
    const result = await solve(model, { maxSteps: 100, start: { shift: 'night' }, changeCost: 3 });
    const ranked = alternatives(result, shift).map(({ value, objective }) => `${value} ${objective}`);
    expect(ranked).toEqual(['night 0', 'day 3', 'off 3']);
    expect(alternatives(result, shift, { values: ['day'] })).toMatchObject([{ value: 'day', feasible: true }]);
  });

  it('counts the other values of a pinned variable as infeasible', async () => {
    const model = new Model();
    const x = model.intVar(0, 2, 'x');
    const result = await solve(model, { maxSteps: 100, start: { x: 1 }, pin: [x] });
    expect(alternatives(result, x).map(({ value, feasible }) => `${value} ${feasible}`)).toEqual([
      '1 true',
      '0 false',
      '2 false',
    ]);
  });

  it('holds lists, and the variables that an equality defines', () => {
    const model = new Model();
    const [route, stops] = [model.listVar(4, 'route'), model.intVar(0, 4, 'stops')];
    model.require(stops.eq(route.size));
    const ranked = alternatives(model.evaluate({ route: [3, 1], stops: 0 }), stops);
    expect(ranked.filter(({ feasible }) => feasible).map(({ value }) => value)).toEqual([2]);
  });

  it('refuses what is not a variable of the solution', () => {
    const model = new Model();
    const x = model.boolVar('x');
    const solution = model.evaluate({});
    expect(() => alternatives(solution, x.plus(1) as Variable)).toThrow('for a variable');
    expect(() => alternatives(solution, new Model().boolVar())).toThrow('another model');
    expect(() => alternatives(solution, model.boolVar('y'))).toThrow('"y" is newer');
  });
});
