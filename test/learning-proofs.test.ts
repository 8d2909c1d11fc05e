import { branchAndBound, clauseLearning, fragmentSearch, Random, solve } from 'oneway';
import { describe, expect, it } from 'vitest';
import { hardPartOf, learntSolutionsOf, solutionsOf } from './support/all-solutions.js';
import { plantedModel } from './support/planted-model.js';
import { sampled } from './support/seeds.js';

describe("learning from dead ends, over the library's constraints", () => {
  it('loses no solution', () => {
    let total = 0;
    for (let seed = 0; seed < sampled(100); seed++) {
      const problem = hardPartOf(plantedModel(seed, 6).model);
      const truth = solutionsOf(problem);
      if (!truth) continue;
      const { found, conflicts } = learntSolutionsOf(problem, new Random(seed));
      expect(truth.length, `seed ${seed}`).toBeGreaterThan(0);
      expect([...new Set(found)], `seed ${seed}`).toEqual(truth);
      total += conflicts;
    }
    expect(total).toBeGreaterThan(sampled(1000));
  });

  it('proves the optimum that a search without it proves', async () => {
    for (let seed = 0; seed < sampled(30); seed++) {
      const { model, planted } = plantedModel(seed, 9);
      const options = { seed, maxSteps: 1e5 };
      const truth = await solve(model, { ...options, strategy: branchAndBound() });
      const learnt = await solve(model, { ...options, strategy: clauseLearning() });
      const rebuilt = await solve(model, { seed, maxSteps: 100, start: planted, strategy: fragmentSearch() });
      expect([truth.status, learnt.status, learnt.objective], `seed ${seed}`).toEqual([
        'optimal',
        'optimal',
        truth.objective,
      ]);
      if (rebuilt.status !== 'feasible') expect(rebuilt.objective, `seed ${seed}`).toBe(truth.objective);
    }
  });
});
