import { clauseLearning, linearRelaxation, sequence, solve } from 'oneway';
import { describe, expect, it } from 'vitest';
import { bruteForce, isFeasible, judged, randomModel } from './support/random-model.js';
import { optimumOf, randomProgram, toModel } from './support/random-program.js';
import { sampled } from './support/seeds.js';

describe('clauseLearning', () => {
  it.each([
    ['linear rows, holes and soft rows', { linear: true, size: 7 }],
    ['invariants', { size: 6 }],
  ])('proves what brute force finds, with %s', async (_, options) => {
    for (let seed = 0; seed < sampled(400); seed++) {
      const instance = randomModel(seed, options);
      const best = bruteForce(instance);
      const result = await solve(instance.model, { strategy: clauseLearning(), seed, maxSteps: 1e5 });
      expect(result.status, `seed ${seed}`).toBe(isFeasible(best) ? 'optimal' : 'infeasible');
      if (isFeasible(best)) expect(judged(instance, result), `seed ${seed}`).toEqual(best);
    }
  });

  it.each([
    ['general integers, which it proves', true],
    ['reals, which it leaves to a linear program', false],
  ])('reaches the optimum of HiGHS with %s', async (_, isWhole) => {
    for (let seed = 0; seed < sampled(200); seed++) {
      const { columns, rows } = randomProgram(seed, { size: 22 });
      const boxed = (column) => ({ ...column, lower: Math.max(-9, column.lower), upper: Math.min(9, column.upper) });
      const program = {
        rows,
        columns: columns.map((column) => ({ ...boxed(column), integer: isWhole || column.integer })),
      };
      const optimum = optimumOf(program);
      const strategy = sequence(linearRelaxation(), clauseLearning());
      const { status, feasible, objective } = await solve(toModel(program), { strategy, seed, maxSteps: 1e5 });
      expect(feasible ? objective : Infinity, `seed ${seed}`).toBeCloseTo(optimum, 3);
      if (isWhole) expect(status).toBe(feasible ? 'optimal' : 'infeasible');
    }
  });
});
