import { Random } from '@oneway/core';
import {
  abs,
  allDifferent,
  checkInvariant,
  CollectionInvariant,
  element,
  formatJson,
  holderOf,
  max,
  Model,
  partition,
  readJson,
  solve,
  sum,
  visitsInOrder,
} from 'oneway';
import { describe, expect, test } from 'vitest';
import { walkByEdits } from './support/random-edits.js';

const range = (length, from = 0) => Array.from({ length }, (_, at) => from + at);
const PLACES = 26;
/** Places 0 and 1 are depots. */
const items = range(PLACES - 2, 2);
const options = { lists: 2, items, runs: 12 };

/** Asymmetric times that break the triangle inequality, in steps of `unit`. One window in `every` is narrow. */
function dataOf({ unit = 1, origin = 0, every = 1 }) {
  const random = new Random(every);
  const travel = range(PLACES).map(() => range(PLACES).map(() => unit * random.below(9)));
  const service = range(PLACES).map(() => unit * random.below(3));
  const windows = range(PLACES).map((place) => {
    const earliest = place < 2 ? 3 : random.below(place % every ? 30 : 70);
    const width = place < 2 ? 130 : place % every ? Infinity : 20 + random.below(30);
    return [origin + unit * earliest, origin + unit * (earliest + width)];
  });
  return { travel, service, windows };
}

const ENDS = [{ start: 0, end: 0 }, { start: 1, end: 0 }, { start: 0 }, { end: 1 }, {}];

describe('the incremental value, valueWith, the bounds and the codec agree with evaluate', () => {
  test.each([{ every: 1 }, { every: 7 }, { unit: 0.1, every: 2 }, { unit: 0.1, every: 9 }])('timeline, %o', (kind) => {
    const data = dataOf(kind);
    const build = (_, lists) =>
      sum(
        lists.flatMap((list, at) =>
          ENDS.slice(at).flatMap((ends) => {
            const timeline = list.timeline({ ...data, ...ends });
            return [timeline.lateness, timeline.finish, timeline.arrival(7)];
          }),
        ),
      );
    checkInvariant(build, { ...options, runs: 8, seed: kind.every });
  });

  const { travel, windows } = dataOf({});
  const change = range(PLACES).map((item) => ((item * 7) % 11) - 5);
  const other = change.map((amount) => amount / 3);
  const compute = (from, to) => travel[to][from] - 0.5;
  const rested = (driven, item, previous) => (item % 5 === 0 ? 0 : driven + travel[Math.max(0, previous)][item]);
  const worst = ({ driven, most }, item, previous) => ({
    driven: rested(driven, item, previous),
    most: Math.max(most, driven),
  });
  test.each([
    ['pathCost', (list, at) => [...ENDS, { closed: true }].map((ends) => list.pathCost(at ? compute : travel, ends))],
    ['shared pathCost', (list, at) => [list.pathCost(travel, ENDS[at])]],
    [
      'timeline by a function',
      (list, at) => [list.timeline({ travel: (a, b) => travel[a][b] + at, windows }).lateness],
    ],
    ['peakLoad', (list, at) => [list.peakLoad(change), list.peakLoad(at ? other : change)]],
    ['sumOf and size', (list, at) => [list.sumOf(change), list.sumOf(at ? other : change), list.size]],
    ['has and positionOf', (list) => [2, 9, 99].flatMap((item) => [list.has(item), list.positionOf(item)])],
    [
      'fold',
      (list) => [list.fold(0, rested), list.fold({ driven: 0, most: 0 }, worst, ({ most }, last) => most + last)],
    ],
  ])('%s', (_name, build) => {
    checkInvariant((_, lists) => sum(lists.flatMap(build)), options);
  });

  test('at', () => {
    const build = ([x], [list]) => sum([list.at(x), list.at(x.times(2).plus(list.size)), list.at(1), list.at(-1)]);
    checkInvariant(build, { ...options, items: 8, domains: [range(10, -3)] });
  });

  test('holderOf, visitsInOrder and sets', () => {
    const build = (_, lists, sets) =>
      sum([
        ...[lists, sets, [...sets, ...lists], lists.slice(1)].map((group) => holderOf(group, 3)),
        visitsInOrder(lists, 1, 4),
        visitsInOrder(lists.slice(1), 3, 0),
        sets[0].has(2),
        sets[1].sumOf(change),
      ]);
    checkInvariant(build, { lists: 3, sets: 2, items: 6, runs: 30 });
  });
});

test('checkInvariant finds a mistake in an edit or in valueWith', () => {
  class First extends CollectionInvariant {
    evaluate = ([own]) => own[0] ?? -1;
    valueAfter = (edit) => edit.at(0);
  }
  class Forgetful extends First {
    valueAfter = ({ count, pieces }, current) => (count > 0 ? pieces[0].first : current);
  }
  class Eager extends First {
    valueWith = (_list, item) => item;
  }
  const check = (Type) => () => checkInvariant((_, [list]) => new Type(list), { lists: 1, items: 3, runs: 40 });
  check(First)();
  expect(check(Forgetful)).toThrow(/evaluate gives -1, from empty lists and sets after:\n {2}commit list\[0] = \[\d/);
  expect(check(Eager)).toThrow(/"Eager" gives \d from valueWith for item \d at position \d/);
});

test('a route is on time by its summaries exactly when it is by a walk, even at large fractional times', async () => {
  const { travel, service, windows } = dataOf({ unit: 0.1, origin: 1.7e12, every: 3 });
  const model = new Model();
  const routes = model.listVars(2, items);
  model.require(partition(routes));
  const lateness = routes.map((route) => route.timeline({ travel, service, windows, start: 0, end: 0 }).lateness);
  model.maximize(sum(lateness));
  const isLate = (stops) => {
    let [place, time] = [0, windows[0][0] + service[0]];
    return [...stops, 0].some((stop) => {
      const begin = Math.max(time + travel[place][stop], windows[stop][0]);
      [place, time] = [stop, begin + service[stop]];
      return begin > windows[stop][1];
    });
  };
  const seen = new Set();
  await walkByEdits(model, {
    steps: 600,
    check: (search) =>
      routes.forEach((route, at) => {
        seen.add(search.read(lateness[at]) > 0);
        expect(search.read(lateness[at]) > 0).toBe(isLate(search.collection(route).toArray()));
      }),
  });
  expect(seen.size).toBe(2);
});

test('lists may exchange pieces although their items and their data differ', async () => {
  const model = new Model();
  const [small, large] = [model.listVar(4), model.listVar(9)];
  model.require(partition([small, large]));
  const costs = [small, large].flatMap((list) => {
    const places = range(list.universe.length);
    const travel = places.map((from) => places.map((to) => (3 * from + to * to) % 7));
    return [list.sumOf(places), list.pathCost(travel), list.peakLoad(places), list.timeline({ travel }).finish];
  });
  model.minimize(sum(costs));
  expect((await solve(model, { maxSteps: 500, check: true })).feasible).toBe(true);
});

test('a matrix is written once, and lists share it again after reading', async () => {
  const data = dataOf({ every: 2 });
  const model = new Model();
  for (const [depot, route] of model.listVars(2, items).entries())
    model.require(route.timeline({ ...data, start: depot }).lateness.le(route.pathCost(data.travel, { end: depot })));
  const text = formatJson(model);
  expect(text.split(data.travel.flat().join(',')).length).toBe(2);
  const legs = (await readJson(text)).store.definitions.map(
    ({ invariant }) => invariant.legs ?? invariant.shift.timetable.travel,
  );
  expect([legs.length, new Set(legs).size]).toEqual([4, 1]);
});

describe('the values of a plan', () => {
  const travel = [
    [0, 4, 6, 9],
    [5, 0, 3, 8],
    [7, 2, 0, 1],
    [2, 8, 4, 0],
  ];
  const windows = [
    [1, 20],
    [10, 12],
    [0, 13],
    [0, 15],
  ];
  const model = new Model();
  const routes = model.listVars(2, [1, 2, 3], 'route');
  const [empty, route] = routes;
  const planOf = (first, second) =>
    model.evaluate(
      new Map([
        [empty, first],
        [route, second],
      ]),
    );
  const valuesOf = (expressions) => expressions.map((own) => planOf([], [1, 2, 3]).value(own));
  const timesOf = (list, given) => {
    const timeline = list.timeline({ travel, ...given });
    return valuesOf([timeline.arrival(1), timeline.arrival(3), timeline.finish, timeline.lateness]);
  };

  test('a timeline waits, carries a delay on, and holds the return to its window', () => {
    const service = [2, 2, 1, 3];
    expect(timesOf(route, { service, windows, start: 0, end: 0 })).toEqual([10, 17, 22, 2 + 2 + 2]);
    expect(timesOf(route, { service, start: 0 })).toEqual([6, 13, 16, 0]);
    expect(timesOf(route, { service: 1, windows })).toEqual([10, 16, 17, 1 + 1]);
    expect(timesOf(empty, { service, windows, start: 3, end: 0 })).toEqual([0, 0, 0, 0]);
  });

  test('positions, holders, loads and folds', () => {
    expect(valuesOf([-1, 0, 2, 3].map((position) => route.at(position)))).toEqual([-1, 1, 3, -1]);
    expect(valuesOf([route.positionOf(3), empty.positionOf(3), route.has(2), empty.has(2)])).toEqual([2, -1, 1, 0]);
    expect(valuesOf([holderOf(routes, 2), holderOf([empty], 2)])).toEqual([1, -1]);
    expect(valuesOf([route.peakLoad([9, 2, 3, -4]), route.peakLoad([9, -1, -1, 1])])).toEqual([5, 0]);
    const folds = routes.map((list) =>
      list.fold(
        1,
        (state, item, previous) => 10 * state + item - previous,
        (state, last) => state * last,
      ),
    );
    expect(valuesOf(folds)).toEqual([-1, 1211 * 3]);
  });

  test('visitsInOrder counts the lists that break it', () => {
    const violation = visitsInOrder(routes, 1, 3).violation();
    const plans = [planOf([], [1, 2, 3]), planOf([2], []), planOf([], [3, 1]), planOf([], [3]), planOf([1], [3])];
    expect(plans.map((plan) => plan.value(violation))).toEqual([0, 0, 1, 1, 2]);
  });

  test('each call takes the data as it is then', () => {
    const [weights, matrix, times] = structuredClone([[0, 1, 1, 1], travel, windows]);
    const build = () => [
      route.sumOf(weights),
      route.pathCost(matrix),
      route.timeline({ travel, windows: times }).finish,
    ];
    const before = build();
    [weights[2], matrix[1][2], times[3][0]] = [5, 30, 15];
    expect(valuesOf([...before, ...build()])).toEqual([3, 4, 14, 7, 31, 15]);
  });
});

test('bad input gets an error that names the place and the cause', () => {
  const model = new Model();
  const [list, bag, real] = [model.listVar(2, 'route'), model.setVar(2, 'bag'), model.realVar(0, 1)];
  const travel = [
    [0, 1],
    [1, 0],
  ];
  for (const [call, message] of [
    [() => list.timeline(travel), 'route.timeline: the argument is a list'],
    [() => list.timeline({}), 'travel is undefined, but must be a matrix or a function'],
    [() => list.timeline({ travel, start: 2 }), 'travel has 2 rows, but there is a place 2'],
    [() => list.timeline({ travel, window: [] }), 'window'],
    [
      () =>
        list.timeline({
          travel,
          windows: [
            [0, 1],
            [5, 2],
          ],
        }),
      'windows: that of place 1 is [5, 2]',
    ],
    [() => list.timeline({ travel, windows: [[0, 1]] }), 'windows: that of place 1 is undefined'],
    [() => list.timeline({ travel, service: [0, -1] }), 'service: that of place 1 is negative'],
    [() => list.peakLoad([1]), 'the change has 1 numbers, but there is an item 1'],
    [() => list.at(real), 'route.at: the position can be fractional'],
    [() => list.has(0.5), 'route.has: the item is 0.5'],
    [() => list.fold({}, (state) => state), 'a third argument must turn it into a number'],
    [() => visitsInOrder([bag], 0, 1), '"bag" is a set'],
    [() => visitsInOrder([list], 1, 1), 'both items are 1'],
    [() => holderOf([list, bag], 2), 'the item is 2, which none'],
  ])
    expect(call).toThrow(message);
  for (const call of [
    () => sum([list]),
    () => real.le(list),
    () => real.times(list),
    () => max([list, real]),
    () => abs(list),
    () => element([1, 2], list),
    () => allDifferent([list, real]),
    () => model.minimize(list),
    () => model.require(list),
  ])
    expect(call).toThrow('the list variable "route"');
});

test.each([
  [(list) => list.pathCost(() => NaN), '"route.pathCost" has a function that returned NaN from'],
  [(list) => list.timeline({ travel: (from) => [][from].x }).finish, '"route.timeline" threw'],
  [(list) => list.fold(0, () => NaN), '"route.fold" returned NaN'],
  [
    (list) =>
      list.fold(
        { load: 0 },
        (state) => (state.load++, state),
        ({ load }) => load,
      ),
    '"route.fold" threw',
  ],
])("a user's function that fails names its invariant: %#", async (build, message) => {
  const model = new Model();
  const list = model.listVar(12, 'route');
  model.require(partition([list]));
  model.minimize(build(list));
  await expect(solve(model, { maxSteps: 100 })).rejects.toThrow(message);
});
