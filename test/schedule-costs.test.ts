import {
  cumulative,
  dispatch,
  Model,
  noOverlap,
  partialOrderSearch,
  scheduleAnnealing,
  sequence,
  solve,
  sum,
} from 'oneway';
import { describe, expect, it } from 'vitest';
import { costOf, dueDateShop, type Shop, shopModel } from './support/due-date-shops.js';

/** Tries every start of every step that could beat the best so far. */
function bruteForce({ jobs, setup, horizon }: Shop, hasNoWait: boolean): number {
  const placed = jobs[0].steps.map((): { job: number; start: number; end: number }[] => []);
  const holds = (withSetups: boolean): boolean =>
    placed.every((queue) =>
      queue
        .toSorted((a, b) => a.start - b.start)
        .every(
          ({ job, start }, at, all) =>
            at === 0 || start >= all[at - 1].end + (withSetups ? setup[all[at - 1].job][job] : 0),
        ),
    );
  let best = Infinity;
  const extend = (job: number, step: number, ready: number, cost: number): void => {
    if (cost >= best) return;
    if (job === jobs.length) return void (holds(true) && (best = cost));
    if (step === placed.length) return extend(job + 1, 0, 0, cost + costOf(jobs[job], ready));
    const { machine, duration } = jobs[job].steps[step];
    for (let start = ready; start + duration <= horizon && (start === ready || step === 0 || !hasNoWait); start++) {
      if (cost + jobs[job].late * (start + duration - jobs[job].due) >= best) break;
      placed[machine].push({ job, start, end: start + duration });
      if (holds(false)) extend(job, step + 1, start + duration, cost);
      placed[machine].pop();
    }
  };
  extend(0, 0, 0, 0);
  return best;
}

describe.each([
  ['tardiness', 3, 2, false, false],
  ['earliness', 3, 2, true, false],
  ['earliness on one machine', 5, 1, true, false],
  ['no waiting', 3, 3, false, true],
])('a shop with setup times and %s', (_name, jobCount, machineCount, hasEarliness, hasNoWait) => {
  it.each([1, 2])('reaches the optimum of brute force, seed %i', async (seed) => {
    const shop = dueDateShop(jobCount, machineCount, hasEarliness, seed, 4);
    const optimum = bruteForce(shop, hasNoWait);
    for (const strategy of ['auto', scheduleAnnealing({ maxSteps: 2000 })] as const) {
      const { feasible, objective } = await solve(shopModel(shop, hasNoWait), { strategy, maxSteps: 3000, seed });
      expect([feasible, objective]).toEqual([true, optimum]);
    }
  });
});

describe('scheduleAnnealing', () => {
  const options = { strategy: scheduleAnnealing({ maxSteps: 3000 }), maxSteps: 4000, seed: 1 };

  it('chooses the optional tasks that pay most around a day off', async () => {
    const model = new Model();
    const tasks = [5, 4, 3, 3, 2, 6].map((duration) => model.intervalVar({ duration, latest: 14, optional: true }));
    model.require(noOverlap([...tasks, model.intervalVar({ duration: 2, earliest: 6, latest: 8 })]));
    model.maximize(
      sum(
        tasks.map(({ present }) => present),
        [9, 7, 5, 5, 4, 9],
      ),
    );
    // Each side has room for 6, and the best two fillings are 4 + 2 and 3 + 3.
    expect(await solve(model, options)).toMatchObject({ feasible: true, objective: 21 });
  });

  it('waits where a function of several starts rewards it', async () => {
    const model = new Model();
    const tasks = [2, 2, 2].map((duration) => model.intervalVar({ duration, latest: 30 }));
    model.require(cumulative(tasks, [2, 2, 2], 3));
    model.minimize(
      model.define(
        tasks.map(({ start }) => start),
        ([a, b, c]) => Math.abs(a - b - 5) + Math.abs(c - a - 1),
      ),
    );
    expect(await solve(model, options)).toMatchObject({ feasible: true, objective: 1 });
  });
});

it('partialOrderSearch improves a dispatched schedule to the optimum', async () => {
  const shop = dueDateShop(5, 1, true, 1, 4);
  const first = await solve(shopModel(shop), { strategy: dispatch(), maxSteps: 100, seed: 1 });
  const last = await solve(shopModel(shop), {
    strategy: sequence(dispatch(), partialOrderSearch()),
    maxSteps: 30,
    seed: 1,
  });
  expect(first.objective).toBeGreaterThan(last.objective);
  expect(last.objective).toBe(bruteForce(shop, false));
});
