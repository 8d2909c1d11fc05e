import * as oneway from 'oneway';
import { expect, test } from 'vitest';

const { disjoint, Invariant, listMoves, Model, Move, partition, procedure, relocate, relocateTied, solve, sum } =
  oneway;
const range = (length, first = 0) => Array.from({ length }, (_, at) => first + at);
const cost = (from, to) => (7 * from + 3 * to * to) % 11;
const PLAN = [[3, 0, 5, 1, 7], [6, 2, 4], []];
const LOOSE = [8, 9];

/** A rule of a user's that ties items together. */
class Tie extends Invariant<readonly number[]> {
  constructor(
    lists,
    override readonly tiedItems: number[],
  ) {
    super(lists);
  }

  evaluate(values) {
    const held = Array.from(values, (items: number[]) => items.filter((item) => this.tiedItems.includes(item)).join());
    return +held.some((own) => own !== '' && own !== this.tiedItems.join());
  }
}

/** The plans that a neighborhood leads to from PLAN: by a listing, and by draws. */
async function reached(neighborhoodOf, { hasCosts = true, universes = [10, 10, 10], ties = [] } = {}) {
  const model = new Model();
  const lists = universes.map((items) => model.listVar(items));
  model.require(disjoint(lists));
  for (const items of ties) model.require(model.add(new Tie(lists, items)).le(0));
  const terms = lists.map((list) => (hasCosts ? list.pathCost(cost) : list.size));
  model.minimize(sum([...terms, model.define(lists, () => 1)]));
  const [listed, drawn] = [new Set(), new Set()];
  const strategy = procedure('lists', function* (search) {
    const move = new Move();
    lists.forEach((list, at) => PLAN[at].reduce((edit, item) => edit.add(item), move.edit(list)));
    expect(search.commit(move)).toBe(true);
    const moves = neighborhoodOf(lists).open(search);
    const outcome = () => JSON.stringify(lists.map((list, at) => move.editOf(list)?.toArray() ?? PLAN[at]));
    let count = 0;
    for (moves.restart(); moves.next(move); count++) listed.add(outcome());
    expect(count).toBeLessThanOrEqual(moves.size());
    for (let draw = 0; draw < 2000 && moves.random(move); draw++) drawn.add(outcome());
    yield;
  });
  await solve(model, { strategy, maxSteps: 10, threads: 1 });
  return { listed, drawn };
}

const stretches = (lengths) =>
  PLAN.flatMap((items, list) =>
    lengths.flatMap((length) => range(Math.max(0, items.length + 1 - length)).map((at) => ({ list, at, length }))),
  );
const itemsOf = ({ list, at, length }) => PLAN[list].slice(at, at + length);
const spliced = (plan, { list, at, length }, items) =>
  plan.map((own, index) => (index === list ? own.toSpliced(at, length, ...items) : own));
const pairs = (firsts, seconds) => firsts.flatMap((a) => seconds.map((b) => [a, b]));
const isBefore = (a, b) => a.list < b.list || (a.list === b.list && a.at + a.length <= b.at);
const traded = (a, b, items = itemsOf(a)) =>
  isBefore(a, b)
    ? [spliced(spliced(PLAN, b, items), a, itemsOf(b))]
    : isBefore(b, a)
      ? [spliced(spliced(PLAN, a, itemsOf(b)), b, items)]
      : [];
const isApart = (a, gap) => a.list !== gap.list || gap.at < a.at || gap.at > a.at + a.length;

const expected = {
  relocate: pairs(stretches([1]), stretches([0])).flatMap(([a, b]) => traded(a, b)),
  exchange: pairs(stretches([1]), stretches([1])).flatMap(([a, b]) => traded(a, b)),
  orOpt: pairs(stretches([2, 3]), stretches([0]))
    .filter(([a, b]) => isApart(a, b))
    .flatMap(([a, b]) => [...traded(a, b), ...traded(a, b, itemsOf(a).reverse())]),
  crossExchange: pairs(stretches([2, 3]), stretches([1, 2, 3])).flatMap(([a, b]) => traded(a, b)),
  twoOpt: stretches([2, 3, 4, 5]).map((a) => spliced(PLAN, a, itemsOf(a).reverse())),
  twoOptStar: pairs(stretches([0]), stretches([0]))
    .filter(([a, b]) => a.list !== b.list && PLAN[a.list].length > 0)
    .flatMap(([a, b]) => {
      const [[headA, tailA], [headB, tailB]] = [a, b].map(({ list, at }) => [
        PLAN[list].slice(0, at),
        PLAN[list].slice(at),
      ]);
      return [
        PLAN.with(a.list, [...headA, ...tailB]).with(b.list, [...headB, ...tailA]),
        PLAN.with(a.list, [...headA, ...headB.toReversed()]).with(b.list, [...tailA.toReversed(), ...tailB]),
      ];
    }),
  insertItem: pairs(stretches([0]), LOOSE).map(([gap, item]) => spliced(PLAN, gap, [item])),
  dropItem: stretches([1]).map((a) => spliced(PLAN, a, [])),
  replaceItem: pairs(stretches([1]), LOOSE).map(([a, item]) => spliced(PLAN, a, [item])),
};
const setOf = (plans) =>
  new Set(plans.map((plan) => JSON.stringify(plan)).filter((plan) => plan !== JSON.stringify(PLAN)));

test.each(pairs(Object.keys(expected), [true, false]))(
  '%s makes exactly the moves that it names (path costs: %s)',
  async (name, hasCosts) => {
    const { listed, drawn } = await reached(() => oneway[name](), { hasCosts });
    expect([...listed].sort()).toEqual([...setOf(expected[name])].sort());
    expect([...drawn].filter((plan) => !listed.has(plan))).toEqual([]);
    expect(drawn.size).toBeGreaterThan(0.7 * listed.size);
  },
);

test('relocateTied moves, inserts and drops a pickup together with its delivery', async () => {
  const ties = [[0, 1], LOOSE];
  const plans = ties.flatMap(([pickup, delivery]) => {
    const rest = PLAN.map((items) => items.filter((item) => item !== pickup && item !== delivery));
    const placed = rest.flatMap((items, list) =>
      pairs(range(items.length + 1), range(items.length + 1))
        .filter(([first, second]) => first <= second)
        .map(([first, second]) => rest.with(list, items.toSpliced(second, 0, delivery).toSpliced(first, 0, pickup))),
    );
    return [rest, ...placed];
  });
  const { listed, drawn } = await reached(() => relocateTied(), { ties });
  expect([...listed].sort()).toEqual([...setOf(plans)].sort());
  expect([...drawn].filter((plan) => !listed.has(plan))).toEqual([]);
});

test('moves put an item only where it may be', async () => {
  const universes = [range(9), [2, 4, 6, 7, 1, 9], [0, 5]];
  const { listed } = await reached(() => listMoves(), { universes });
  const fits = (plan) => plan.every((items, at) => items.every((item) => universes[at].includes(item)));
  expect([...listed].sort()).toEqual([...setOf(Object.values(expected).flat().filter(fits))].sort());
});

test('moves change only the lists that they are given', async () => {
  const { listed, drawn } = await reached((lists) => listMoves(lists.slice(1)));
  expect(listed.size).toBeGreaterThan(20);
  for (const plan of [...listed, ...drawn]) expect(JSON.parse(plan)[0]).toEqual(PLAN[0]);
});

test('random moves fill a partition, and every one of them can be made, with pins too', async () => {
  const model = new Model();
  const routes = model.listVars(4, range(60, 1));
  model.require(partition(routes));
  model.minimize(sum(routes.map((route) => route.pathCost(cost, { start: 0, end: 0 }))));
  let items = [];
  const strategy = procedure('walk', function* (search) {
    const [moves, move] = [listMoves().open(search), new Move()];
    for (let step = 0; step < 1000; step++) expect(moves.random(move) && search.commit(move)).toBe(true);
    items = routes.flatMap((route) => search.collection(route).toArray());
    yield;
  });
  await solve(model, { strategy, pin: [[routes[0], [9, 4, 30]]], maxSteps: 5000, threads: 1 });
  expect(items.sort((a, b) => a - b)).toEqual(range(60, 1));
});

test('a neighborhood on lists refuses other variables', () => {
  expect(() => relocate([new Model().setVar(3)] as never)).toThrow(/relocate: item 0 is .*not a list variable/);
});
