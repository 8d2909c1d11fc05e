import { Random } from '@oneway/core';
import { abs, activityListSearch, branchAndBound, construct, dispatch, partialOrderSearch, procedure } from 'oneway';
import { makespanBound, Model, noOverlap, scheduleAnnealing, sequence, shopSearch, solve, taskNetworkOf } from 'oneway';
import { expect, it } from 'vitest';
import { sampled } from './support/seeds.js';
import { bruteForce, smallSchedule } from './support/small-schedules.js';

const bound = procedure('bound', function* (search) {
  const network = taskNetworkOf(search);
  if (network) search.prove(makespanBound(network));
  yield;
});

/** `auto` exhausts such small models before most of its members have had a turn, so those also run by themselves. */
const parts = { shopSearch, activityListSearch, scheduleAnnealing, partialOrderSearch, construct };

it.each(Array.from({ length: sampled(100) }, (_, seed) => seed))(
  'says nothing of small schedule %i that brute force denies',
  async (seed) => {
    const random = new Random(seed);
    const { model, domains } = smallSchedule(random, 1500);
    const given = model.variables.filter(() => seed % 3 === 0 && random.chance(0.6));
    const start = new Map(given.map((variable) => [variable, random.shuffle([...domains.get(variable)])[0]]));
    const pin = given.filter(() => random.chance(0.4));
    for (const variable of pin) domains.set(variable, [start.get(variable)]);
    const optimum = bruteForce({ model, domains });
    const sign = model.sense === 'minimize' ? 1 : -1;
    const check = async (name, strategy, maxSteps) => {
      const result = await solve(model, { strategy, maxSteps, seed, threads: 1, ...(given.length && { start, pin }) });
      const values = new Map(model.variables.map((variable) => [variable, result.value(variable)]));
      const { feasible, objective } = model.evaluate(values);
      expect(result, name).toMatchObject({ feasible, objective, failures: [] });
      for (const [variable, value] of values) expect(domains.get(variable), name).toContain(value + 0);
      if (result.status === 'infeasible') expect(optimum, name).toBeUndefined();
      if (result.status === 'optimal') expect(objective, name).toBeCloseTo(optimum, 9);
      if (optimum !== undefined && result.bound !== undefined)
        expect(sign * result.bound, name).toBeLessThanOrEqual(sign * optimum + 1e-9);
      return result.status;
    };
    const proof = optimum === undefined ? 'infeasible' : 'optimal';
    expect(await check('branchAndBound', branchAndBound(), 1e5), 'branchAndBound').toBe(proof);
    expect(await check('auto', 'auto', 2e4), 'auto').toBe(proof);
    for (const [name, part] of Object.entries(parts)) await check(name, sequence(dispatch(), bound, part()), 40);
  },
);

it('proves nothing by a partial order until it has freed the mode of a task whose start is fixed', async () => {
  const model = new Model();
  const [start, duration, other] = [model.intVar(2, 2), model.intVar(1, 3), model.intVar(0, 6)];
  model.require(noOverlap([start, other], [duration, 1]));
  model.minimize(abs(duration.minus(2)).plus(other));
  const strategy = sequence(dispatch(), partialOrderSearch());
  expect(await solve(model, { strategy, maxSteps: 40, threads: 1 })).toMatchObject({ status: 'optimal', objective: 0 });
});
