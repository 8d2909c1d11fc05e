import {
  cheapestInsertion,
  disjoint,
  greedyRepair,
  max,
  Model,
  partition,
  randomRemoval,
  regretInsertion,
  regretRepair,
  relatedRemoval,
  routeRemoval,
  ruinAndRecreate,
  solve,
  stringRemoval,
  sum,
  visitsInOrder,
} from 'oneway';
import { describe, expect, test } from 'vitest';
import { Random } from '@oneway/core';
import { sampled } from './support/seeds.js';

const range = (length, first = 0) => Array.from({ length }, (_, at) => first + at);
const total = (values) => values.reduce((a, b) => a + b, 0);
/** Places 0 and 1 are depots. */
const customers = range(5, 2);

function dataOf(seed, places = 7) {
  const random = new Random(seed);
  const travel = range(places).map((from) => range(places).map((to) => (from === to ? 0 : 5 + random.below(20))));
  const demand = range(places).map(() => 1 + random.below(4));
  const windows = range(places).map((place) => (place < 2 ? [0, 1000] : [random.below(20), 20 + random.below(30)]));
  const along = (stops) => total(stops.slice(1).map((stop, at) => travel[stops[at]][stop]));
  return {
    travel,
    demand,
    windows,
    along,
    trip: (items, depot = 0) => (items.length > 0 ? along([depot, ...items, depot]) : 0),
    load: (items) => total(items.map((item) => demand[item])),
    trips: (routes) => routes.map((route) => route.pathCost(travel, { start: 0, end: 0 })),
  };
}

/** Every way to put the customers into two lists, or if they are optional, to leave some out. */
function plansOf(isOptional) {
  const placed = (list, item) => range(list.length + 1).map((at) => list.toSpliced(at, 0, item));
  return customers.reduce(
    (plans, item) =>
      plans.flatMap(([a, b]) => [
        ...placed(a, item).map((own) => [own, b]),
        ...placed(b, item).map((own) => [a, own]),
        ...(isOptional ? [[a, b]] : []),
      ]),
    [[[], []]],
  );
}

const inOrder = (plan, a, b) => plan.some((items) => items.includes(a) && items.indexOf(a) < items.indexOf(b));

/** Each states a problem in a model, and returns the cost of a plan in plain code, which is Infinity if it breaks a rule. */
const variants = {
  'different trucks and depots'(model, routes, { travel, demand, trip, load }) {
    const capacities = [load(customers) - 3, 6];
    routes.forEach((route, at) => model.require(route.sumOf(demand).le(capacities[at])));
    model.minimize(sum(routes.map((route, at) => route.pathCost(travel, { start: at, end: at }).times(at + 1))));
    return (plan) =>
      plan.some((items, at) => load(items) > capacities[at]) ? Infinity : trip(plan[0]) + 2 * trip(plan[1], 1);
  },
  'open routes and soft windows'(model, routes, { travel, windows, along }) {
    const service = travel.map(() => 0);
    for (const route of routes)
      model.prefer(route.timeline({ travel, service, windows, start: 0 }).lateness.le(0), { weight: 2 });
    model.minimize(sum(routes.map((route) => route.pathCost(travel, { start: 0 }))));
    const lateness = (items, time = 0) =>
      total(
        items.map((item, at) => {
          time = Math.max(time + travel[items[at - 1] ?? 0][item], windows[item][0]);
          return Math.max(0, time - windows[item][1]);
        }),
      );
    return (plan) => total(plan.map((items) => along([0, ...items]) + 2 * lateness(items)));
  },
  'optional visits'(model, routes, { demand, trip, trips }) {
    const prizes = customers.flatMap((item) => routes.map((route) => route.has(item).times(-5 * demand[item])));
    for (const route of routes) model.require(route.size.le(2));
    model.minimize(sum([...trips(routes), ...prizes]));
    return (plan) =>
      total(
        plan.map((items) => (items.length > 2 ? Infinity : trip(items) - total(items.map((item) => 5 * demand[item])))),
      );
  },
  'pickups and deliveries with a price per truck'(model, routes, { trip, trips }) {
    const change = [0, 0, 2, -2, 2, -2, 0];
    model.require(visitsInOrder(routes, 2, 3));
    model.require(visitsInOrder(routes, 4, 5));
    for (const route of routes) model.require(route.peakLoad(change).le(3));
    model.minimize(sum([...trips(routes), sum(routes.map((route) => route.size.gt(0))).times(30)]));
    const fits = (items, load = 0) => items.every((item) => (load += change[item]) <= 3);
    return (plan) =>
      inOrder(plan, 2, 3) && inOrder(plan, 4, 5) && plan.every((items) => fits(items))
        ? total(plan.map((items) => trip(items) + (items.length > 0 ? 30 : 0)))
        : Infinity;
  },
  'one pickup for two deliveries'(model, routes, { trip, trips }) {
    model.require(visitsInOrder(routes, 4, 2));
    model.require(visitsInOrder(routes, 4, 3));
    model.minimize(sum(trips(routes)));
    return (plan) => (inOrder(plan, 4, 2) && inOrder(plan, 4, 3) ? trip(plan[0]) + trip(plan[1]) : Infinity);
  },
  'the longest route, with a customer bound to a truck'(model, routes, { trip, trips }) {
    model.require(routes[1].has(4).ge(1));
    model.minimize(max(trips(routes)));
    return (plan) => (plan[1].includes(4) ? Math.max(trip(plan[0]), trip(plan[1])) : Infinity);
  },
  'a pinned beginning and a fold'(model, routes, { demand, trip, trips, load }) {
    const most = load(customers) - 2;
    for (const route of routes) model.require(route.fold(0, (carried, item) => carried + demand[item]).le(most));
    model.minimize(sum(trips(routes)));
    return (plan) =>
      plan[0][0] === 3 && plan.every((items) => load(items) <= most) ? trip(plan[0]) + trip(plan[1]) : Infinity;
  },
  'no path costs, and a rule that an item more can mend'(model, routes, { demand }) {
    const waiting = (items) => total(items.map((item, at) => (at + 1) * demand[item]));
    model.require(model.define([routes[0]], ([items]) => +(items.length !== 4)).le(0));
    model.minimize(sum(routes.map((route) => model.define([route], ([items]) => waiting(items)))));
    return (plan) => (plan[0].length === 4 ? waiting(plan[0]) + waiting(plan[1]) : Infinity);
  },
};

function problemOf(name, seed) {
  const model = new Model();
  const routes = model.listVars(2, customers, 'route');
  const isOptional = name === 'optional visits';
  model.require((isOptional ? disjoint : partition)(routes));
  const costOf = variants[name](model, routes, dataOf(seed));
  const pin = name.includes('pinned') ? [[routes[0], [3]]] : [];
  return { model, routes, pin, costOf, optimum: Math.min(...plansOf(isOptional).map(costOf)) };
}

async function expectOptimum(name, seed, options) {
  const { model, routes, pin, costOf, optimum } = problemOf(name, seed);
  const strategy = ruinAndRecreate(options);
  const result = await solve(model, { strategy, pin, seed, maxSteps: 4000, target: optimum, check: true });
  expect([result.objective, costOf(routes.map((route) => result.items(route)))]).toEqual([optimum, optimum]);
}

describe('ruinAndRecreate finds what brute force does', () => {
  test.each(Object.keys(variants))('for %s', async (name) => {
    for (const seed of range(sampled(8), 1)) await expectOptimum(name, seed);
  });

  test.each([
    ['strings and regret', { remove: stringRemoval({ count: 3 }), insert: regretRepair({ depth: 3 }) }],
    [
      'several rules',
      { remove: [randomRemoval(), relatedRemoval(), routeRemoval()], insert: greedyRepair({ blink: 0.2 }) },
    ],
    [
      'rules of its user',
      {
        remove: (plan, seed) => [seed, ...plan.neighborsOf(seed).slice(0, plan.random.below(4))],
        insert: (plan, items) => plan.random.shuffle(items).forEach((item) => plan.insert(item, 0.2)),
      },
    ],
  ])('with %s', (_, options) => expectOptimum('different trucks and depots', 1, options));

  test('in two families at once', async () => {
    const model = new Model();
    const parts = [1, 2].map((seed) => {
      const [routes, { trip, trips }] = [model.listVars(2, customers), dataOf(seed)];
      model.require(partition(routes));
      return { cost: sum(trips(routes)), least: Math.min(...plansOf(false).map(([a, b]) => trip(a) + trip(b))) };
    });
    model.minimize(sum(parts.map(({ cost }) => cost)));
    const result = await solve(model, { strategy: ruinAndRecreate(), maxSteps: 1500 });
    expect(result.objective).toBe(parts[0].least + parts[1].least);
  });
});

/** Loads that fill six trucks exactly, three to a truck. */
function tightFleet(trucks) {
  const random = new Random(5);
  const triples = range(6).map(() => [25 + random.below(12), 25 + random.below(12)]);
  const demand = [0, ...triples.flatMap(([a, b]) => [a, b, 100 - a - b])];
  const model = new Model();
  const routes = model.listVars(trucks, range(18, 1), 'route');
  model.require(partition(routes));
  for (const route of routes) model.require(route.sumOf(demand).le(100));
  const used = sum(routes.map((route) => route.size.gt(0)));
  return { model, routes, used, length: sum(dataOf(3, 19).trips(routes)) };
}

test('it fills a fleet that has no room to spare', async () => {
  const { model } = tightFleet(6);
  expect((await solve(model, { strategy: ruinAndRecreate(), maxSteps: 20_000 })).feasible).toBe(true);
});

test.each(['a price', 'a higher rank'])('it does with the fewest trucks when they have %s', async (how) => {
  const { model, used, length } = tightFleet(9);
  if (how === 'a price') model.minimize(used.times(1000).plus(length));
  else model.minimize(length);
  if (how !== 'a price') model.minimize(used, { rank: 1 });
  const result = await solve(model, { strategy: ruinAndRecreate(), maxSteps: 3000 });
  expect([result.feasible, result.value(used)]).toEqual([true, 6]);
});

describe.each([cheapestInsertion, regretInsertion])('%o', (construction) => {
  test.each([
    'different trucks and depots',
    'pickups and deliveries with a price per truck',
    'a pinned beginning and a fold',
  ])('places every customer, for %s', async (name) => {
    const { model, routes, pin, costOf } = problemOf(name, 1);
    const result = await solve(model, { strategy: construction(), pin, maxSteps: 10 });
    const plan = routes.map((route) => result.items(route));
    expect([plan.flat().sort(), result.objective]).toEqual([customers, costOf(plan)]);
  });

  test('packs sets', async () => {
    const model = new Model();
    const bins = model.setVars(4, 6);
    model.require(partition(bins));
    for (const bin of bins) model.require(bin.sumOf([3, 7, 4, 6, 5, 5]).le(10));
    model.minimize(sum(bins.map((bin) => bin.size.gt(0))));
    const result = await solve(model, { strategy: construction(), maxSteps: 10 });
    expect(bins.flatMap((bin) => result.items(bin)).sort()).toEqual(range(6));
    expect(result.feasible).toBe(true);
  });
});

test('bad rules are refused by name', async () => {
  expect(() => ruinAndRecreate({ remove: [] })).toThrow(/ruinAndRecreate: remove/);
  expect(() => greedyRepair({ blink: 1 })).toThrow(/blink is 1/);
  expect(() => greedyRepair({ order: 'far' })).toThrow(/order/);
  expect(() => stringRemoval({ count: 0 })).toThrow(/stringRemoval: count/);
  const { model } = problemOf('different trucks and depots', 1);
  const strategy = ruinAndRecreate({ remove: () => [99] });
  await expect(solve(model, { strategy, maxSteps: 10 })).rejects.toThrow(/names 99/);
});

test('hires the large van that pays only when it is full', async () => {
  const model = new Model();
  const vans = model.listVars(
    2,
    Array.from({ length: 30 }, (_, at) => at + 1),
  );
  model.require(disjoint(vans));
  [5, 30].forEach((capacity, van) => model.require(vans[van].size.le(capacity)));
  const driving = vans.map((van) => van.pathCost((from, to) => Math.abs(from - to), { start: 0, end: 0 }));
  const hired = vans.map((van) => van.size.gt(0));
  model.minimize(sum([...driving, ...hired, ...vans.map((van) => van.size)], [1, 1, 100, 220, -10, -10]));
  // The large van drives 60 and costs 220, and its 30 visits earn 300. With 27 visits or fewer it makes a loss.
  expect((await solve(model, { strategy: ruinAndRecreate(), maxSteps: 2000 })).objective).toBe(-20);
});
