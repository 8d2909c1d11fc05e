import { clauseLearning, connectedRows, lagrangianRelaxation, largeNeighborhoodSearch, linearRelaxation } from 'oneway';
import { presolved, rens, rins, sequence, solve } from 'oneway';
import { describe, expect, it } from 'vitest';
import { bruteForce, isFeasible, judged, randomModel } from './support/random-model.js';
import { optimumOf, randomProgram, toModel } from './support/random-program.js';
import { sampled } from './support/seeds.js';

/** Fails on a false claim, and counts the statuses. */
async function audit(count, makeProgram, options) {
  const statuses = { optimal: 0, infeasible: 0, unbounded: 0, feasible: 0, unknown: 0 };
  for (let seed = 0; seed < sampled(count); seed++) {
    const program = makeProgram(seed);
    const optimum = optimumOf(program);
    const { status, objective, bound = -Infinity } = await solve(toModel(program), { seed, ...options });
    const slack = Number.isFinite(optimum) ? 1e-5 * (1 + Math.abs(optimum)) : 0;
    const isTrue = {
      optimal: Math.abs(objective - optimum) <= slack,
      infeasible: optimum === Infinity,
      unbounded: optimum === -Infinity,
      feasible: objective >= optimum - slack,
      unknown: true,
    };
    expect(
      isTrue[status] && bound <= optimum + slack,
      `seed ${seed}: ${status} ${objective} ≥ ${bound}, not ${optimum}`,
    ).toBe(true);
    statuses[status]++;
  }
  return statuses;
}

describe('claims agree with HiGHS on random programs', () => {
  it('for the default strategy, which settles nearly all of them', async () => {
    const statuses = await audit(1500, randomProgram, { maxSteps: 1500 });
    expect(Math.min(statuses.optimal, statuses.infeasible, statuses.unbounded)).toBeGreaterThan(sampled(50));
    expect(statuses.feasible + statuses.unknown).toBeLessThan(sampled(15));
  });

  it('for larger ones', async () => {
    const statuses = await audit(100, (seed) => randomProgram(seed, { size: 40 }), { maxSteps: 3000 });
    expect(statuses.feasible + statuses.unknown).toBeLessThan(sampled(10));
  });

  it('without the LP', async () => {
    expect((await audit(300, randomProgram, { maxSteps: 1500, lp: false })).optimal).toBeGreaterThan(sampled(100));
  });

  it('for clause learning, which settles them all', async () => {
    const binary = (seed) => randomProgram(seed, { size: 30, binary: true });
    const { optimal, infeasible } = await audit(300, binary, { strategy: clauseLearning(), maxSteps: 1e6 });
    expect([optimal + infeasible, infeasible > sampled(30)]).toEqual([sampled(300), true]);
  });

  it('for Lagrangian bounds', async () => {
    const binary = (seed) => randomProgram(seed, { size: 20, binary: true });
    await audit(100, binary, { strategy: lagrangianRelaxation(), maxSteps: 1, lp: false });
  });
});

describe.each([
  ['highs', (part) => part],
  ['highs', presolved],
  ['propagation', (part) => part],
])('claims agree with brute force, with holes and soft rows, for a rebuild by %s (%#)', (rebuild, wrap) => {
  it('when a region grows to the whole model', async () => {
    const strategy = wrap(
      sequence(linearRelaxation(), largeNeighborhoodSearch([rens(), rins(), connectedRows()], { rebuild })),
    );
    for (let seed = 0; seed < sampled(300); seed++) {
      const instance = randomModel(seed, { linear: true, size: 6 });
      const best = bruteForce(instance);
      const result = await solve(instance.model, { strategy, seed, maxSteps: 10 });
      expect(result.status, `seed ${seed}`).toBe(isFeasible(best) ? 'optimal' : 'infeasible');
      if (isFeasible(best)) expect(judged(instance, result), `seed ${seed}`).toEqual(best);
    }
  });
});
