import { branchAndBound, lagrangianRelaxation, largeNeighborhoodSearch, linearRelaxation } from 'oneway';
import { Model, sequence, solve, sum, wholeModel } from 'oneway';
import { describe, expect, it } from 'vitest';
import { awkwardProgram, exactOptimum, toModel } from './support/exact-program.js';
import { CASES, sampled } from './support/seeds.js';

/** Fails on any false claim, and returns the share of the programs with a moderate answer that were settled. */
async function audit(count, shape, options) {
  const faults = [];
  let [moderate, settled] = [0, 0];
  for (let seed = 0; seed < sampled(count); seed++) {
    const program = awkwardProgram(seed, shape);
    const { optimum, size, reach } = exactOptimum(program);
    // An optimum that no float holds leaves nothing to compare with.
    if (size > 1e300) continue;
    const { status, objective, bound = -Infinity } = await solve(toModel(program), { seed, maxSteps: 300, ...options });
    const realCosts = program.columns.map(({ integer, cost }) => (integer ? 0 : Math.abs(cost)));
    const rounding = 2e-14 * size + 1e-15 * Math.abs(program.constant) + 1e-15;
    // A real is as exact as its rows, which may ignore their round-off terms.
    const slack = rounding + 2e-7 * Math.min(1, Math.max(...realCosts)) + 1e-11 * Math.max(...realCosts);
    // A result may be better than the optimum by what the rows' tolerance allows, and no more.
    const isTooGood = () => {
      const loose = exactOptimum(program, 1e-6 + 1e-15 * reach);
      return objective < loose.optimum - slack - 2e-14 * loose.size;
    };
    const isFeasible = status === 'optimal' || status === 'feasible';
    const isFalse =
      bound > optimum + slack ||
      status === 'unbounded' ||
      (status === 'infeasible' && optimum < Infinity) ||
      (status === 'optimal' && !(objective <= optimum + slack)) ||
      (isFeasible && objective < optimum - slack && isTooGood());
    if (isFalse) faults.push(`seed ${seed}: ${status} ${objective} ≥ ${bound}, not ${optimum}`);
    moderate += +(reach < 1e6);
    settled += +(reach < 1e6 && (status === 'optimal' || status === 'infeasible'));
  }
  expect(faults).toEqual([]);
  return settled / moderate;
}

describe('claims agree with exact arithmetic on awkward numbers', { timeout: 120_000 * Math.max(1, CASES) }, () => {
  const integers = { reals: 0, integers: 7 };
  const byHighs = { strategy: sequence(linearRelaxation(), largeNeighborhoodSearch([wholeModel()])), maxSteps: 3 };

  it('for the default strategy', async () => {
    expect(await audit(100, {}, {})).toBeGreaterThan(0.95);
  });

  it('on integers alone', async () => {
    expect(await audit(100, integers, {})).toBeGreaterThan(0.95);
  });

  it('for HiGHS on the model as written', async () => {
    expect(await audit(60, {}, byHighs)).toBeGreaterThan(0.9);
  });

  it('without the LP', async () => {
    expect(await audit(60, {}, { lp: false })).toBeGreaterThan(0.4);
  });

  it('for branch and bound', async () => {
    expect(await audit(60, integers, { strategy: branchAndBound(), maxSteps: 1e5 })).toBe(1);
    await audit(40, {}, { strategy: branchAndBound() });
  });

  it('for Lagrangian bounds', async () => {
    await audit(30, {}, { strategy: lagrangianRelaxation(), lp: false });
  });
});

describe('awkward numbers leave the answer as it is', () => {
  const outcome = async (model, options = {}) => {
    const { status, objective, bound } = await solve(model, { maxSteps: 2000, ...options });
    expect([status, bound]).toEqual(['optimal', objective]);
    return objective;
  };

  it.each([1e13, 1e18, 1e30, Number.MAX_VALUE])('with a bound of %d for none', async (none) => {
    const model = new Model();
    const [x, y, k] = [model.realVar(-none, none), model.realVar(0, none), model.intVar(0, 9)];
    model.require(sum([x, y, k], [1, 2, 5]).between(-none, 23.5));
    model.require(x.minus(y).ge(0.5));
    model.maximize(sum([x, y, k], [1, 3, 7]));
    expect(await outcome(model)).toBeCloseTo(32.5, 9);
  });

  it.each([0, 3e-8])('with a cost of 3e-8 over a wide range, %d of it on a second variable', async (lack) => {
    const model = new Model();
    const [a, wide, spare] = [model.realVar(0, 1), model.realVar(0, Infinity), model.realVar(0, Infinity)];
    model.require(wide.le(spare));
    model.require(spare.plus(a).le(1e10 + 1));
    model.maximize(sum([a, wide, spare], [500, 3e-8 - lack, lack]));
    expect(await outcome(model, { strategy: linearRelaxation() })).toBeCloseTo(800, 6);
  });

  it.each([true, false])('with a gain of 0.01 beside 1e12, and lp: %s', async (lp) => {
    const model = new Model();
    const take = model.boolVars(4);
    model.require(sum(take, [5, 4, 3, 2]).le(7));
    model.maximize(sum(take, [5.02, 4.01, 3.02, 2]).plus(1e12));
    expect((await outcome(model, { lp })) - 1e12).toBeCloseTo(7.03, 3);
  });

  it.each([5.5e-17, -5.5e-17, 1e-10])('with a coefficient of %d, for the LP', async (roundOff) => {
    const model = new Model();
    const [x, y, z] = [0, 1, 2].map(() => model.realVar(0, Infinity));
    model.require(sum([x, y, z], [3, 1, roundOff]).le(9));
    model.require(sum([x, y, z], [1, 2, 4]).le(8));
    model.maximize(sum([x, y, z], [2, 3, 1]));
    expect(await outcome(model, { strategy: linearRelaxation() })).toBeCloseTo(13, 9);
  });
});
