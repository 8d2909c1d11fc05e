import { InputError } from '@oneway/core';
import { Sum } from '@oneway/invariants';
import { describe, expect, it } from 'vitest';
import { Model, sum } from '../index.js';

describe('a model', () => {
  it.each([
    ['le', [0, 0, 1]],
    ['lt', [0, 1, 2]],
    ['ge', [1, 0, 0]],
    ['gt', [2, 1, 0]],
    ['eq', [1, 0, 1]],
    ['ne', [0, 1, 0]],
  ])('measures the violation of %s', (relation, amounts) => {
    const model = new Model();
    model.require(model.intVar(0, 9, 'x')[relation](model.intVar(0, 9, 'y').plus(1)));
    expect([3, 4, 5].map((x) => model.evaluate({ x, y: 3 }).violations[0]?.amount ?? 0)).toEqual(amounts);
  });

  it('adds up repeated variables, and multiplies expressions', () => {
    const model = new Model();
    const [x, y] = model.intVars(2, -9, 9, 'v');
    model.minimize(
      sum([x, y, x, 4], [2, 1, 3, 2])
        .minus(y)
        .plus(x.times(y.plus(1))),
    );
    expect(model.evaluate({ 'v[0]': 2, 'v[1]': -4 }).objective).toBe(10 + 8 - 6);
  });

  it('builds sums by appending and by doubling without blowing up', () => {
    const model = new Model();
    const x = model.boolVars(50_000, 'x');
    let doubled = x[0].plus(x[1]);
    for (let round = 0; round < 40; round++) doubled = doubled.plus(doubled);
    const solution = model.evaluate(x.map((variable) => [variable, 1]));
    expect(solution.value(x.reduce((total, variable) => total.plus(variable)))).toBe(50_000);
    expect(solution.value(doubled)).toBe(2 ** 41);
  });

  it('lets fractional rows be missed by rounding noise only', () => {
    const model = new Model();
    model.require(sum(model.boolVars(2, 'b'), [0.1, 0.2]).eq(0.3));
    model.require(model.realVar(0, 9, 'r').lt(2));
    expect([1.9999, 2].map((r) => model.evaluate({ 'b[0]': 1, 'b[1]': 1, r }).feasible)).toEqual([true, false]);
  });

  it('counts soft constraints against a maximised objective, and reports values outside a domain', () => {
    const model = new Model();
    const x = model.intVarOf([2, 4, 8], 'x');
    model.prefer(x.le(5), { weight: 2 });
    model.maximize(x);
    expect(model.evaluate({ x: 8 }).objective).toBe(2);
    expect(model.evaluate({ x: 5 })).toMatchObject({
      feasible: false,
      violations: [{ name: 'domain of x', amount: 1 }],
    });
  });

  it('evaluates an expression that was built after the solution', () => {
    const model = new Model();
    const x = model.intVar(0, 9, 'x');
    const solution = model.evaluate({ x: 7 });
    expect(solution.value(x.times(x))).toBe(49);
    expect(() => solution.value(model.boolVar('late'))).toThrow(/"late" needs a variable newer/);
  });

  const stranger = new Model().boolVar('stranger');
  it.each([
    [(m) => m.intVar(5, 2, 'crew'), /"crew" has lower bound 5 above its upper bound 2/],
    [(m) => m.intVar(0.2, 0.8, 'crew'), /"crew" has no integer/],
    [(m) => m.realVar(NaN, 1, 'flow'), /lower bound of "flow" is NaN/],
    [(m) => m.realVar(Infinity, Infinity, 'flow'), /"flow" has no finite value/],
    [(m) => m.intVarOf([], 'size'), /"size" has an empty domain/],
    [(m) => m.intVarOf([1, 2.5], 'size'), /value 1 of "size" is 2.5/],
    [(m) => m.boolVars(-1, 'go'), /variables for "go" is -1/],
    [(m, x) => sum([x, x], [1]), /2 terms but 1 coefficients/],
    [(m, x) => sum([x], [NaN]), /coefficient 0, of "x", is NaN/],
    [(m, x) => sum([x, undefined]), /operand 1 is undefined/],
    [(m, x) => x.le(NaN), /le: .* is NaN/],
    [(m, x) => x.plus(stranger), /"stranger" belongs to another model/],
    [(m) => m.require(stranger.le(1), { name: 'cap' }), /require "cap": .*"stranger" belongs to another model/],
    [(m) => m.minimize(stranger), /"stranger" belongs to another model/],
    [(m) => m.add(new Sum([stranger])), /"stranger" belongs to another model/],
    [(m, x) => m.require(x.plus(1), { name: 'cap' }), /require "cap": .* is not a constraint/],
    [(m, x) => m.require(x.le(1), { name: 'cap', priority: 0 }), /"cap": the priority is 0/],
    [(m, x) => m.prefer(x.le(1), { name: 'wish', weight: NaN }), /"wish": the weight is NaN/],
    [(m) => m.require(m.intVar(0, 1e10).times(1e10).le(5), { name: 'huge' }), /"huge" can reach 1.00e\+20/],
    [(m, x) => [new Sum([x])].map((twice) => [m.add(twice), m.add(twice)]), /has been added already/],
  ])('refuses bad input at the call: %#', (misuse, message) => {
    const model = new Model();
    const attempt = () => misuse(model, model.boolVar('x'));
    expect(attempt).toThrow(InputError);
    expect(attempt).toThrow(message);
  });
});
