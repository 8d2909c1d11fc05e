import { Model, partition, Random, solve } from 'oneway';
import { expect, test } from 'vitest';
import { demand, firstPlan, lengthOf, range, smallFleet } from './support/small-fleet.js';

const isCustomer = (item) => item >= 1 && item <= 8;
const anyPlan = (random) => range(3).map(() => range(random.below(6)).map(() => random.below(11) - 1));
const byName = (plan) => Object.fromEntries(plan.map((items, at) => [`route[${at}]`, items]));

test('evaluate takes items by variable and by name, and leaves the others empty', () => {
  const { model, routes, extras, trailer } = smallFleet();
  const solution = model.evaluate([
    [routes[0], [3, 1, 2]],
    ['route[2]', Int32Array.of(8, 4)],
    [extras, [9, 2]],
    [trailer, 1],
  ]);
  expect(model.collections.map((own) => solution.items(own))).toEqual([[3, 1, 2], [], [8, 4], [2, 9]]);
  expect(solution.objective).toBe(lengthOf([3, 1, 2]) + lengthOf([8, 4]) + 3);
  expect(solution.violations).toEqual([{ name: 'served', priority: 1, amount: 3 }]);
  expect(solution.value(routes[2].size)).toBe(2);
});

test('evaluate judges any plan, whatever it repeats or makes up', () => {
  const { model, routes } = smallFleet();
  const random = new Random(1);
  for (let round = 0; round < 200; round++) {
    const plan = anyPlan(random);
    const known = plan.map((items) => items.filter(isCustomer));
    const served = new Set(known.flat()).size;
    const truth = [
      ...plan.map((items, at) => [`domain of route[${at}]`, items.length - new Set(known[at]).size]),
      ['served', known.flat().length - served + 8 - served],
      ...known.map((items, at) => [`load[${at}]`, items.reduce((load, item) => load + demand[item], -8)]),
    ];
    for (const solution of [model.evaluate(byName(plan)), model.evaluate(model.evaluate(byName(plan)))]) {
      expect(solution.violations.map(({ name, amount }) => [name, amount])).toEqual(truth.filter(([, by]) => by > 0));
      expect(solution.objective).toBe(known.reduce((total, items) => total + lengthOf(items), 0));
      expect(routes.map((route) => solution.items(route))).toEqual(plan);
    }
  }
});

test('a start keeps each item in the first place that may hold it', async () => {
  const { model } = smallFleet();
  const random = new Random(2);
  for (let round = 0; round < 15; round++) {
    const plan = anyPlan(random);
    const seen = new Set();
    const kept = plan.map((items) => items.filter((item) => isCustomer(item) && !seen.has(item) && seen.add(item)));
    expect(await firstPlan(model, { start: byName(plan) })).toEqual([...kept, []]);
  }
});

test('a result serves the model after it has grown, and another model by name', async () => {
  const { model, routes } = smallFleet();
  const plan = [[3, 1, 2], [5, 6], [8, 4, 7], [5]];
  const result = await solve(model, { start: model.collections.map((own, at) => [own, plan[at]]), maxSteps: 0 });
  model.require(model.setVar(4, 'later').size.le(routes[0].size));
  expect(await firstPlan(model, { start: result })).toEqual([...plan, []]);
  expect(model.evaluate(result).objective).toBe(result.objective);

  const other = new Model();
  other.intVars(5, 0, 1);
  other.require(partition(other.listVars(2, [1, 2, 5, 6, 20], 'route')));
  expect(await firstPlan(other, { start: result })).toEqual([
    [1, 2],
    [5, 6],
  ]);
});

test('a value of the wrong kind is refused by name', () => {
  const { model } = smallFleet();
  expect(() => model.evaluate({ extras: 2 })).toThrow('the value of "extras" is 2, but must be an array of items');
  expect(() => model.evaluate({ extras: [2, '5'] })).toThrow('the value of "extras" at position 1 is "5"');
  expect(() => model.evaluate({ trailer: [1] })).toThrow('the value of "trailer" is a list');
  expect(() => model.evaluate([[smallFleet().extras, []]])).toThrow('"extras" of another model');
});
