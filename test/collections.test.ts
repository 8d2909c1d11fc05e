import { disjoint, Model, Move, partition, procedure, solve, sum } from 'oneway';
import { expect, test } from 'vitest';
import { walkByEdits } from './support/random-edits.js';

const range = (length) => Array.from({ length }, (_, at) => at);
const matrix = range(9).map((from) => range(9).map((to) => (7 * from + 3 * to * to) % 11));
const weights = range(9).map((item) => 1 + (item % 4));
const legsOf = (stops) => stops.slice(1).reduce((total, stop, at) => total + matrix[stops[at]][stop], 0);

test.each([partition, disjoint, undefined])('lists follow random edits under %o', async (sharing) => {
  const model = new Model();
  const routes = model.listVars(3, range(9).slice(1), 'route');
  const extra = model.intVar(0, 3);
  if (sharing) model.require(sharing(routes));
  else model.prefer(partition(routes));
  for (const route of routes) model.require(route.sumOf(weights).le(extra.plus(7)));
  const lengths = routes.map((route) => route.pathCost(matrix, { start: 0, end: 0 }));
  const scaled = model.define([routes[0], extra], ([items, factor]) => factor * (items[0] ?? 0));
  model.minimize(sum([...lengths, scaled, routes[1].size, routes[2].pathCost(matrix, { closed: true })]));
  const result = await walkByEdits(model, {
    check(search) {
      const plan = routes.map((route) => search.collection(route).toArray());
      expect(lengths.map((length) => search.read(length))).toEqual(
        plan.map((items) => (items.length > 0 ? legsOf([0, ...items, 0]) : 0)),
      );
      if (sharing) expect(new Set(plan.flat()).size).toBe(plan.flat().length);
    },
  });
  expect(result.value(routes[0].size)).toBe(result.items(routes[0]).length);
});

test('a function of a set gets its items in ascending order', async () => {
  const model = new Model();
  const bag = model.setVar([40, 3, 17, 8]);
  model.maximize(model.define([bag], ([items]) => items.reduce((total, item, at) => total + item * at, 0)));
  const result = await walkByEdits(model);
  expect([result.items(bag), result.objective]).toEqual([[3, 8, 17, 40], 162]);
});

test('a commit refuses to put an item in a partition twice, or where it may not be', async () => {
  const model = new Model();
  const [small, large] = [model.listVar(2), model.listVar(4)];
  model.require(partition([small, large]));
  const outcomes = [];
  const strategy = procedure('tries', function* (search) {
    for (const [list, item] of [
      [large, 0],
      [small, 0],
      [large, 0],
      [small, 3],
      [small, 1],
    ])
      yield void outcomes.push(search.commit(new Move().insert(list, item)));
  });
  const result = await solve(model, { strategy: { ...strategy, makesStart: true }, maxSteps: 100 });
  expect(outcomes).toEqual([true, false, false, false, true]);
  expect([result.items(small), result.items(large)]).toEqual([[1], [0]]);
});
