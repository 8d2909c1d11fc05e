import { Random } from '@oneway/core';
import { DeltaTable } from '@oneway/invariants';
import { counterLayoutOf, pairsOf, qualityOf } from '@oneway/models';
import { abs, allDifferent, countDistinct, deltaTabuSearch, element, max, Model, sequence, solve } from 'oneway';
import { focusedSearch, sum, tightenBottleneck, withImplicitConstraints } from 'oneway';
import { expect, test } from 'vitest';
import { finish } from './support/natural-model.js';

const range = (length) => Array.from({ length }, (_, at) => at);
const permutations = (items) =>
  items.length === 0
    ? [[]]
    : items.flatMap((first, at) => permutations(items.toSpliced(at, 1)).map((rest) => [first, ...rest]));

test('the table holds the true delta of every change, after any moves', () => {
  for (let seed = 0; seed < 30; seed++) {
    const random = new Random(seed);
    const model = new Model();
    const xs = range(5).map(() => model.intVar(random.below(3) - 1, 3 + random.below(6)));
    const pair = () => random.shuffle([...xs]).slice(0, 2);
    const costs = range(3).map(() => abs(pair().reduce((a, b) => a.minus(b.times(2)))).times(random.below(7) - 3));
    for (let rule = 0; rule < 6; rule++) {
      const [a, b] = pair();
      model.prefer([a.ne(b), a.plus(b).le(5), a.ge(2)][rule % 3], { weight: 1 + random.below(4) });
    }
    model.minimize(sum([...costs, xs[0].times(-2)]));
    const { problem } = model.store.snapshot();
    const { lower } = problem.domains;
    const table = new DeltaTable(finish(pairsOf(finish(counterLayoutOf(problem)))), 1, { work: 0 });
    const values = lower.slice();
    table.load(values, problem.domains);
    const covered = xs.map(({ index }) => index).filter((variable) => table.covers(variable));
    for (let step = 0; step < 20; step++) {
      const variable = covered[random.below(covered.length)];
      const to = random.below(problem.domains.size(variable));
      const [before, total] = [qualityOf(problem, values)[0], table.total];
      values[variable] = lower[variable] + to;
      table.move(variable, to);
      expect(table.total - total, `seed ${seed}`).toBeCloseTo(qualityOf(problem, values)[0] - before, 9);
    }
  }
});

test.each([1, 2, 3])('it finds the optimum of an asymmetric quadratic assignment, seed %i', async (seed) => {
  const random = new Random(seed);
  const [flow, distance] = [0, 1].map(() => range(7).map(() => range(7).map(() => random.below(20))));
  const model = new Model();
  const site = model.intVars(7, 0, 6);
  model.require(allDifferent(site));
  model.minimize(
    sum(
      site.flatMap((a) => site.map((b) => element(distance, a, b))),
      flow.flat(),
    ),
  );
  const costOf = (sites) =>
    flow.flat().reduce((total, amount, at) => total + amount * distance[sites[Math.floor(at / 7)]][sites[at % 7]], 0);
  const result = await solve(model, { strategy: withImplicitConstraints(deltaTabuSearch()), maxSteps: 400, seed });
  expect(result.objective).toBe(Math.min(...permutations(range(7)).map(costOf)));
});

test.each([
  ['the highest colour', (colours) => max(colours).plus(1)],
  ['the number of colours', countDistinct],
])('tightenBottleneck lowers %s to that of a planted colouring', async (_, objectiveOf) => {
  const random = new Random(4);
  const model = new Model();
  const colours = model.intVars(60, 0, 39);
  for (const a of range(60))
    for (const b of range(a))
      if (a % 5 !== b % 5 && (a < 5 || random.chance(0.5))) model.require(colours[a].ne(colours[b]));
  model.minimize(objectiveOf(colours));
  const strategy = sequence(focusedSearch({ maxSteps: 100 }), tightenBottleneck(deltaTabuSearch()));
  const result = await solve(model, { strategy, maxSteps: 20_000, target: 5 });
  expect([result.feasible, result.objective]).toEqual([true, 5]);
});

test('it does nothing on a model with a rule over three variables', async () => {
  const model = new Model();
  const xs = model.intVars(3, 0, 5);
  model.minimize(abs(sum(xs).minus(7)));
  expect((await solve(model, { strategy: deltaTabuSearch(), maxSteps: 100 })).steps).toBe(0);
});
