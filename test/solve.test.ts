import {
  InputError,
  Invariant,
  InvariantError,
  leastViolation,
  Model,
  sequence,
  solve,
  sum,
  weightedSearch,
} from 'oneway';
import { describe, expect, it } from 'vitest';
import { bruteForce, isFeasible, judged, randomModel } from './support/random-model.js';
import { sampled } from './support/seeds.js';

function festival() {
  const model = new Model();
  const go = model.boolVars(6, 'go');
  model.require(sum(go, [20, 10, 35, 42, 13, 37]).le(50), { name: 'budget' });
  model.require(sum(go, [1, 1, 0, 1, 0, 1]).eq(2), { name: 'week 1' });
  model.require(sum(go, [1, 0, 0, 1, 1, 0]).le(2), { name: 'week 2' });
  model.require(sum(go, [0, 0, 1, 1, 0, 1]).le(1), { name: 'week 3' });
  model.maximize(sum(go, [3, 2, 4, 5, 2, 4]));
  return { model, go };
}

function knapsack(size = 60) {
  const model = new Model();
  const take = model.boolVars(size, 'take');
  for (const stride of [7, 11, 13])
    model.require(
      sum(
        take,
        take.map((_, i) => 10 + ((i * stride) % 31)),
      ).le(size * 9),
    );
  model.maximize(
    sum(
      take,
      take.map((_, i) => 20 + ((i * 17) % 23)),
    ),
  );
  return { model, take };
}

describe('solve', () => {
  it('scores 7 on the festival of the thesis', async () => {
    const { model, go } = festival();
    const result = await solve(model, { maxSteps: 500 });
    expect([result.objective, go.map((x) => result.value(x))]).toEqual([7, [1, 1, 0, 0, 1, 0]]);
  });

  describe.each(['auto', 'all', 'none'])('with the weighted search alone and definitions %s', (definitions) => {
    const strategy = sequence(weightedSearch({ maxSteps: 2000 }), leastViolation());

    it('reaches the lexicographic optimum of small random models, and claims nothing false', async () => {
      for (let seed = 0; seed < sampled(150); seed++) {
        const instance = randomModel(seed);
        const best = bruteForce(instance);
        const target = isFeasible(best) ? instance.sign * best[0] : undefined;
        const result = await solve(instance.model, { strategy, definitions, seed, target, maxSteps: 3000 });
        expect(judged(instance, result), `seed ${seed}`).toEqual(best);
        expect(result.objective).toBe(instance.sign * best[0] + 0);
        expect(isFeasible(best) ? ['optimal', 'feasible'] : ['infeasible', 'unknown']).toContain(result.status);
      }
    });
  });

  it('repeats a run with the same seed and step limit', async () => {
    const { model, take } = knapsack();
    const run = async (seed) => {
      const result = await solve(model, { strategy: 'weighted', seed, maxSteps: 40 });
      return [result.steps, take.map((x) => result.value(x)).join('')];
    };
    expect(await run(3)).toEqual(await run(3));
    expect((await run(3))[0]).toBe(40);
  });

  it('jumps integers and reals to tight values', async () => {
    const model = new Model();
    const [n, r] = [model.intVar(0, Infinity), model.realVar(-Infinity, Infinity)];
    model.require(n.times(7).ge(1_000_000));
    model.require(r.times(0.3).ge(-12.6));
    model.minimize(n.plus(r));
    const result = await solve(model, { strategy: 'weighted', maxSteps: 200 });
    expect(result.value(n)).toBe(142_858);
    expect(result.value(r)).toBeCloseTo(-42, 6);
  });

  it('follows a chain of equalities to a far value', async () => {
    const model = new Model();
    const x = model.intVars(500, 0, 1e6);
    for (let i = 1; i < x.length; i++) model.require(x[i].eq(x[i - 1].plus(2)));
    model.require(x[250].ge(123_456));
    model.minimize(x[499]);
    const result = await solve(model, { strategy: 'weighted', maxSteps: 300 });
    expect([result.feasible, result.objective]).toEqual([true, 123_456 + 2 * 249]);
  });

  it('lists what is violated, highest priority first, in the units written', async () => {
    const model = new Model();
    const x = model.intVar(0, 10, 'x');
    model.prefer(x.le(1), { name: 'small', weight: 2 });
    model.require(x.times(10).le(30), { name: 'low', priority: 5 });
    model.require(x.ge(12), { name: 'high', priority: 40 });
    const result = await solve(model, { maxSteps: 2000 });
    expect(result.objective).toBe(18);
    expect(result.violations).toEqual([
      { name: 'high', priority: 40, amount: 2 },
      { name: 'low', priority: 5, amount: 70 },
      { name: 'small', priority: 0, amount: 9 },
    ]);
  });

  it('says unbounded and optimal when it can see so', async () => {
    const model = new Model();
    const x = model.intVar(0, Infinity);
    model.require(x.ge(3));
    expect((await solve(model, { maxSteps: 100 })).status).toBe('optimal');
    model.maximize(x);
    expect((await solve(model, { maxSteps: 100 })).status).toBe('unbounded');
    expect((await solve(new Model())).status).toBe('optimal');
  });

  it('proves nothing from the distance within which it searches an unbounded variable', async () => {
    const model = new Model();
    const x = model.intVar(0, Infinity);
    model.require(x.le(5e13));
    model.maximize(x);
    expect(await solve(model, { maxSteps: 1000 })).toMatchObject({ status: 'optimal', objective: 5e13 });
  });

  it('stops at a target, and on abort with the best so far', async () => {
    const { model } = knapsack();
    const reached = await solve(model, { strategy: 'weighted', target: 300, maxSteps: 1e6 });
    expect(reached.objective).toBeGreaterThanOrEqual(300);
    expect(reached.steps).toBeLessThan(100);
    const controller = new AbortController();
    let seen = 0;
    const onProgress = ({ objective }) => (seen = objective) > 300 && controller.abort();
    const aborted = await solve(model, { strategy: 'weighted', maxSteps: 1e9, signal: controller.signal, onProgress });
    expect([aborted.status, aborted.objective]).toEqual(['feasible', seen]);
  });

  it('starts from given values, by variable, by name or from a result', async () => {
    const { model, go } = festival();
    const first = await solve(model, { start: { 'go[0]': 1, 'go[1]': 1 }, maxSteps: 0 });
    const second = await solve(model, {
      start: new Map([
        [go[1], 1],
        [go[5], 7],
      ]),
      maxSteps: 0,
    });
    const third = await solve(model, { start: second, maxSteps: 0 });
    expect([first.objective, second.objective, third.objective]).toEqual([5, 6, 6]);
  });

  it.each([
    [{ timeLimit: -1 }, /timeLimit is -1/],
    [{ timelimit: 1 }, /no option "timelimit"/],
    [{ maxSteps: 1.5 }, /maxSteps is 1.5/],
    [{ strategy: 'best' }, /no strategy "best"; choose from auto/],
    [{ start: { nobody: 1 } }, /no variable named "nobody"/],
  ])('rejects the options %j', async (options, message) => {
    const attempt = solve(festival().model, options);
    await expect(attempt).rejects.toThrow(InputError);
    await expect(attempt).rejects.toThrow(message);
  });
});

describe("a user's invariant", () => {
  class Total extends Invariant {
    total = 0;
    pending = 0;
    delta = 0;
    evaluate(values) {
      return Array.from(values).reduce((a, b) => a + b, 0) ** 2;
    }
    reset(values) {
      this.total = Array.from(values).reduce((a, b) => a + b, 0);
    }
    proposeChange(_, from, to) {
      this.pending += to - from;
    }
    calculateDelta(current) {
      [this.delta, this.pending] = [this.pending, 0];
      return (this.total + this.delta) ** 2 - current;
    }
    updateValue() {
      this.total += this.delta;
    }
  }
  class Forgetful extends Total {
    updateValue() {}
  }
  const squared = (Class) => {
    const model = new Model();
    const x = model.intVars(5, 0, 9, 'x');
    model.minimize(model.add(new Class([...x, -31]), 'miss').plus(x[0]));
    return model;
  };

  it('keeps its state apart between solves that take turns', async () => {
    const model = squared(Total);
    const solves = [1, 2].map((seed) => solve(model, { strategy: 'weighted', seed, maxSteps: 5000, check: true }));
    expect((await Promise.all(solves)).map(({ objective }) => objective)).toEqual([0, 0]);
  });

  it('is named, with the move, when check finds it wrong', async () => {
    const attempt = solve(squared(Forgetful), { strategy: 'weighted', maxSteps: 1000, check: true });
    await expect(attempt).rejects.toThrow(
      /invariant "miss" has the incremental value \d+ after the move x\[\d\] = \d, but/,
    );
  });

  it.each([
    [() => NaN, /"price" returned NaN for the inputs \[3\]/],
    [() => undefined.length, /"price" threw/],
  ])('is named when it fails', async (fail, message) => {
    const model = new Model();
    model.maximize(model.define([model.intVar(0, 3)], ([x]) => (x === 3 ? fail() : x), 'price'));
    const attempt = solve(model, { maxSteps: 1000 });
    await expect(attempt).rejects.toThrow(InvariantError);
    await expect(attempt).rejects.toThrow(message);
  });
});
