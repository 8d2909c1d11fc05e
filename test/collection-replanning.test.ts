import { CollectionInvariant, disjoint, Model, Move, partition, procedure, Random, solve } from 'oneway';
import { describe, expect, test } from 'vitest';
import { randomEdits } from './support/random-edits.js';
import { firstPlan, range, smallFleet } from './support/small-fleet.js';

const start = { 'route[0]': [3, 1, 2], 'route[1]': [5, 6], 'route[2]': [8, 4], extras: [5] };

/** Commits whichever random edits are admitted, and shows the plan after each, with the search. */
async function walk(model, options, look) {
  let commits = 0;
  const strategy = procedure('walk', function* (search) {
    const { state, random } = search;
    for (let step = 0; step < 400; step++) {
      const move = randomEdits(new Move(), state.families[random.below(state.families.length)], random);
      if (!search.commit(move)) continue;
      commits++;
      look(
        model.collections.map((own) => search.collection(own).toArray()),
        search,
      );
    }
    yield;
  });
  await solve(model, { ...options, strategy: { ...strategy, makesStart: true }, maxSteps: 1000, check: true });
  expect(commits).toBeGreaterThan(10);
}

describe('pin', () => {
  test('pinned items are there from the start, and go before what start says of them', async () => {
    const { model, routes, extras } = smallFleet();
    const pin = [
      [routes[2], [1, 5]],
      [extras, [9]],
    ];
    expect(await firstPlan(model, { pin })).toEqual([[], [], [1, 5], [9]]);
    expect(await firstPlan(model, { pin, start })).toEqual([[3, 2], [6], [1, 5, 8, 4], [5, 9]]);
    expect((await solve(model, { pin, timeLimit: 0 })).items(routes[2]).slice(0, 2)).toEqual([1, 5]);
  });

  test('no edit moves what is pinned', async () => {
    const { model, routes, extras } = smallFleet();
    const pin = [[routes[0], 2], routes[1], [extras, [5]]];
    const check = ([first, second, , set]) =>
      expect([first.slice(0, 2), second, set.includes(5)]).toEqual([[3, 1], [5, 6], true]);
    await walk(model, { start, pin }, check);
    const result = await solve(model, { start, pin, maxSteps: 300 });
    check(model.collections.map((own) => result.items(own)));
  });

  test('pins that agree add up', async () => {
    const { model, routes, extras } = smallFleet();
    const pin = [[routes[0], [7]], [routes[0], [7, 2]], [routes[1], 1], routes[1], [extras, [9]], [extras, [2]]];
    expect(await firstPlan(model, { pin, start: { 'route[1]': [5, 6] } })).toEqual([[7, 2], [5, 6], [], [2, 9]]);
  });

  const { model, routes, extras, trailer } = smallFleet();
  // prettier-ignore
  test.each([
    [[routes[0], [routes[1], [2]]], 'the item 2 is pinned in "route[0]" and in "route[1]"'],
    [[[routes[0], 1], [routes[0], [1]]], '"route[0]" has two pins that contradict each other'],
    [[routes[1], [routes[1], [5, 6, 7]]], '"route[1]" has two pins that contradict each other'],
    [[extras, [extras, [2]]], '"extras" has two pins that contradict each other'],
    [[[routes[0], [0]]], '0 is not an item of "route[0]"'],
    [[[routes[0], [1, 1]]], '"route[0]" would hold the item 1 twice'],
    [[[routes[0], 4]], 'the count for "route[0]" is 4, but start gives it only 3'],
    [[[routes[0], -1]], 'the count for "route[0]" is -1, but must be a whole number'],
    [[[routes[0]]], 'what is paired with "route[0]" is undefined'],
    [[[extras, 1]], 'the set "extras" has no order'],
    [[[trailer, 1]], 'must begin with a list or set variable'],
    [[routes], 'what is paired with "route[0]" is the list variable "route[1]"'],
    [[smallFleet().extras], '"extras" of another model'],
  ])('refusal %#', async (pin, message) => {
    await expect(solve(model, { start, pin })).rejects.toThrow(message);
  });

  test('a pin of what start has needs a start that has it', async () => {
    await expect(solve(model, { pin: [extras] })).rejects.toThrow('needs the option start');
    await expect(solve(model, { start: {}, pin: [extras] })).rejects.toThrow('start gives "extras" no value');
  });
});

describe('changeCost', () => {
  const placeOf = (plan, item) => {
    const holder = plan.findIndex((items) => items.includes(item));
    return { holder, after: plan[holder]?.[plan[holder].indexOf(item) - 1] };
  };

  test.each([partition, disjoint])('prices each item that is elsewhere, under %o', async (sharing) => {
    const { model } = smallFleet({ sharing });
    const [before, prices] = [Object.values(start), [1000, 3000, 7000, 500]];
    const changeCost = model.collections.map((own, at) => [own, prices[at]]);
    await walk(model, { start, changeCost }, (plan, search) => {
      let cost = prices[3] * [2, 5, 9].filter((item) => plan[3].includes(item) !== (item === 5)).length;
      for (const item of range(9).slice(1)) {
        const [was, is] = [placeOf(before.slice(0, 3), item), placeOf(plan.slice(0, 3), item)];
        if (was.holder === is.holder && was.after === is.after) continue;
        cost += was.holder >= 0 ? prices[was.holder] : sharing === disjoint ? prices[is.holder] : 0;
      }
      const { objective } = model.evaluate(model.collections.map((own, at) => [own, plan[at]]));
      expect(search.state.quality[0]).toBe(objective + cost);
    });
  });

  test('prices an insertion as a probe does', async () => {
    const { model, routes } = smallFleet({ sharing: disjoint });
    const random = new Random(1);
    await walk(model, { start, changeCost: [[routes[0], 1]] }, (_, search) => {
      const { node, invariant } = search.problem.definitions.at(-1);
      const route = search.collection(routes[0]);
      for (const item of route.family.loose.toArray()) {
        const [items, position] = [route.toArray(), random.below(route.size + 1)];
        items.splice(position, 0, item);
        expect(invariant.valueWith(route, item, position, search.state.values[node])).toBe(invariant.evaluate([items]));
      }
    });
  });

  test('a result names the lists and sets that have changed', async () => {
    const { model, routes } = smallFleet();
    const pin = [[routes[2], [2]]];
    const { violations } = await solve(model, {
      start,
      pin,
      changeCost: 1,
      strategy: procedure('none', function* () {}),
    });
    expect(violations.filter(({ priority }) => priority === 0).map(({ name, amount }) => [name, amount])).toEqual([
      ['change[route[0]]', 1],
      ['change[route[2]]', 1],
    ]);
  });
});

/** Every way to deal the items from 1 to `last` out to three routes. */
function plansOf(last) {
  if (last === 0) return [[[], [], []]];
  return plansOf(last - 1).flatMap((plan) =>
    plan.flatMap((items, route) => range(items.length + 1).map((at) => plan.with(route, items.toSpliced(at, 0, last)))),
  );
}

test.each([1, 2, 3, 4])('a replan finds what brute force finds, from seed %i', async (seed) => {
  const { model, routes, trailer } = smallFleet({ customers: 4 });
  const [random, plans] = [new Random(seed), plansOf(4)];
  const before = random.shuffle(plans.filter(([first]) => first.length > 0))[0];
  const placeOf = (plan, item) => plan.map((items) => items.includes(item) && (items[items.indexOf(item) - 1] ?? 0));
  const costs = plans
    .filter(([first]) => first[0] === before[0][0])
    .flatMap((plan) => {
      const moved = [1, 2, 3, 4].filter((item) => String(placeOf(plan, item)) !== String(placeOf(before, item)));
      return range(4)
        .map((extra) => model.evaluate([[trailer, extra], ...routes.map((route, at) => [route, plan[at]])]))
        .flatMap(({ feasible, objective }) => (feasible ? objective + 2 * moved.length : []));
    });
  const options = { start: routes.map((route, at) => [route, before[at]]), pin: [[routes[0], 1]], changeCost: 2 };
  const result = await solve(model, { ...options, seed, maxSteps: 3000 });
  expect([result.feasible, result.objective]).toEqual([true, Math.min(...costs)]);
});

test('check names the edit after which an invariant is wrong', async () => {
  class Forgetful extends CollectionInvariant {
    evaluate = ([items]) => items.length;
    valueAfter = () => 0;
  }
  const model = new Model();
  const tour = model.listVar(4, 'tour');
  model.minimize(model.add(new Forgetful(tour), 'forgetful'));
  model.require(tour.size.ge(1));
  const strategy = procedure('insert', function* (search) {
    yield void search.commit(new Move().insert(tour, 3));
  });
  await expect(solve(model, { strategy: { ...strategy, makesStart: true }, check: true })).rejects.toThrow(
    'after the move tour = [3]',
  );
});
