import { Random } from '@oneway/core';
import { Store } from '@oneway/models';
import { branchAndBound, Model, sequence, solve, sum } from 'oneway';
import { describe, expect, it } from 'vitest';
import { assignments, bruteForce, isFeasible, judged, randomModel } from './support/random-model.js';
import { sampled } from './support/seeds.js';

const engineOf = (model) => new Store(model.store.snapshot().problem, { work: 0 }).reset();
const boundsOf = ({ domains }, variables) => variables.map(({ index }) => [domains.lower[index], domains.upper[index]]);
const constructOnly = (model, options) => solve(model, { strategy: sequence(), maxSteps: 1, ...options });

describe('bounds propagation', () => {
  it('removes no solution, fails only where there is none, and undoes exactly', () => {
    let [narrowed, failed] = [0, 0];
    for (let seed = 0; seed < sampled(600); seed++) {
      const { model, variables, domains, judge } = randomModel(seed);
      const engine = engineOf(model);
      // The running sums of fractional rows come back within rounding noise; they are summed afresh before use.
      const sums = () => [...engine.ranges.least, ...engine.ranges.most].map((total) => Math.round(1e9 * total) + 0);
      const snapshot = () => [boundsOf(engine, variables), sums()];
      const original = snapshot();
      const random = new Random(seed);
      const at = random.below(variables.length);
      const value = domains[at][random.below(domains[at].length)];
      const solutions = assignments(domains).filter((x) => x[at] === value && isFeasible(judge(x)));
      if (engine.restrict(variables[at].index, value, value) && engine.propagate()) {
        const bounds = boundsOf(engine, variables);
        expect(solutions.filter((x) => x.some((v, i) => v < bounds[i][0] || v > bounds[i][1]))).toEqual([]);
        narrowed += +(engine.mark > 2);
      } else {
        expect(solutions).toEqual([]);
        failed++;
      }
      engine.undo(0);
      expect(snapshot()).toEqual(original);
    }
    expect(Math.min(narrowed, failed)).toBeGreaterThan(sampled(100));
  });

  it('narrows over holes, from infinite bounds, and for reals', () => {
    const model = new Model();
    const variables = [model.intVarOf([1, 5, 9]), model.intVar(0, Infinity), model.realVar(-Infinity, Infinity)];
    const [holed, count, real] = variables;
    model.require(holed.ge(2));
    model.require(holed.plus(count.times(2)).le(8));
    model.require(real.times(2).eq(count));
    const engine = engineOf(model);
    expect(engine.propagate()).toBe(true);
    expect(
      boundsOf(engine, variables)
        .flat()
        .map((bound) => bound + 0),
    ).toEqual([5, 5, 0, 1, 0, 0.5]);
  });

  it('gives up on two rows that would narrow a huge domain one by one', () => {
    const model = new Model();
    const [x, y] = model.intVars(2, 0, 1e12);
    model.require(x.lt(y));
    model.require(y.lt(x));
    expect(engineOf(model).propagate()).toBe(true);
  });
});

describe('construction', () => {
  function latinSquare(size) {
    const model = new Model();
    const range = [...Array(size).keys()];
    const x = range.map(() => range.map(() => model.boolVars(size)));
    for (const [a, b] of assignments([range, range])) {
      for (const line of [x[a][b], range.map((c) => x[a][c][b]), range.map((c) => x[c][a][b])])
        model.require(sum(line).eq(1));
    }
    return { model, x };
  }

  it('completes a partial start', async () => {
    const { model, x } = latinSquare(6);
    const result = await constructOnly(model, {
      start: [
        [x[0][0][4], 1],
        [x[3][2][4], 1],
      ],
    });
    expect([result.feasible, result.value(x[0][0][4]), result.value(x[3][2][4])]).toEqual([true, 1, 1]);
  });

  it('keeps an infeasible start, without calling the model infeasible', async () => {
    const { model, x } = latinSquare(4);
    const result = await constructOnly(model, {
      start: [
        [x[0][0][1], 1],
        [x[0][0][2], 1],
      ],
    });
    expect([result.status, result.value(x[0][0][1]), result.value(x[0][0][2])]).toEqual(['unknown', 1, 1]);
  });

  it('drops low priorities first and defining equalities last', async () => {
    const model = new Model();
    const x = model.intVars(4, 0, 9);
    model.require(x[0].le(2));
    model.require(x[0].ge(7), { priority: 3 });
    model.require(x[1].eq(x[2].plus(4)));
    model.require(x[3].ge(5), { priority: 2 });
    const result = await constructOnly(model);
    expect([result.status, result.value(x[0]), result.value(x[1].minus(x[2]))]).toEqual(['infeasible', 7, 4]);
  });

  it('branchAndBound agrees with brute force', async () => {
    for (let seed = 0; seed < sampled(500); seed++) {
      const instance = randomModel(seed, { size: 6 });
      const best = bruteForce(instance);
      const result = await solve(instance.model, { strategy: branchAndBound(), maxSteps: 1e6, definitions: 'none' });
      expect([judged(instance, result), result.status], `seed ${seed}`).toEqual([
        best,
        isFeasible(best) ? 'optimal' : 'infeasible',
      ]);
    }
  });
});
