import { Random } from '@oneway/core';
import { describe, expect, it } from 'vitest';
import { assignments } from '../../../../test/support/random-model.js';
import { sampled } from '../../../../test/support/seeds.js';
import { Model, sum } from '../index.js';
import { qualityOf } from '../problem/evaluate.js';
import { feasibilityProblem } from './feasibility-problem.js';

const isFeasible = (problem, values) =>
  qualityOf(problem, values).every((violation, level) => level === 0 || violation === 0);

describe('the problem of finding any feasible assignment', () => {
  it('has a solution exactly if the problem has, and each restores to one', () => {
    let dropped = 0;
    for (let seed = 0; seed < sampled(2000); seed++) {
      const [random, model] = [new Random(seed), new Model()];
      const xs = Array.from({ length: 5 }, () => model.intVar(0, random.chance(0.7) ? 1 : 4));
      for (let left = 2 + random.below(5); left > 0; left--) {
        const terms = random.shuffle([...xs]).slice(0, 2 + random.below(2));
        const total = sum(
          terms,
          terms.map(() => [1, 1, -1, -1, 2][random.below(5)]),
        );
        model.require(total[['le', 'le', 'ge', 'ge', 'eq'][random.below(5)]](random.below(2)));
      }
      const { problem } = model.store.snapshot();
      const { problem: bare, restore } = feasibilityProblem(problem);
      const all = Array.from(assignments(xs.map(({ upper }) => [0, 1, 2, 3, 4].slice(0, upper + 1))), (x) =>
        Float64Array.from(x),
      );
      const solutions = all.filter((values) => isFeasible(bare, values)).map(restore);
      expect(solutions.length > 0, `seed ${seed}`).toBe(all.some((values) => isFeasible(problem, values)));
      const isSolution = (values) =>
        isFeasible(problem, values) && xs.every(({ index, upper }) => values[index] >= 0 && values[index] <= upper);
      expect(solutions.every(isSolution), `seed ${seed}`).toBe(true);
      dropped += problem.rows.count - bare.rows.count;
    }
    expect(dropped).toBeGreaterThan(sampled(1500));
  });

  it('drops the rows that measure a distance or a product, and restores their least values', () => {
    const model = new Model();
    const [x, y, distance] = [model.intVar(0, 9), model.intVar(0, 9), model.realVar(0, Infinity)];
    const [a, b, both] = model.boolVars(3);
    model.require(x.plus(y).plus(a).plus(b).eq(11));
    for (const rule of [
      distance.ge(x.minus(y)),
      distance.ge(y.minus(x)),
      both.le(a),
      both.le(b),
      both.ge(a.plus(b).minus(1)),
    ])
      model.require(rule);
    model.minimize(distance.plus(both));
    const { problem, restore } = feasibilityProblem(model.store.snapshot().problem);
    expect([problem.rows.count, ...restore(Float64Array.of(2, 7, 50, 1, 1, 0))]).toEqual([1, 2, 7, 5, 1, 1, 1]);
  });
});
