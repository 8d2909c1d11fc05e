import { Random } from '@oneway/core';
import * as oneway from 'oneway';
import { expect, test } from 'vitest';

const { atMostInWindow, count, element, minRunLength, Model, Move, or, procedure, regular, solve, sum, table } = oneway;
const range = (length) => Array.from({ length }, (_, at) => at);
const total = (numbers) => numbers.reduce((a, b) => a + b, 0);
const DAYS = 6;
const ALL_ROWS = range(3 ** DAYS).map((code) => range(DAYS).map((day) => Math.floor(code / 3 ** day) % 3));

/** Kinds of rule on one row. Each adds itself to a model, and returns its cost in plain code: Infinity if it is broken. */
const rules = {
  successions(model, row, random) {
    const [first, second] = [1 + random.below(2), 1 + random.below(2)];
    const pairs = range(9).map((code) => [code % 3, Math.floor(code / 3)]);
    const allowed = pairs.filter(([a, b]) => a !== first || b !== second);
    for (const day of range(DAYS - 1)) model.require(table([row[day], row[day + 1]], allowed));
    return (own) => (own.join('').includes(`${first}${second}`) ? Infinity : 0);
  },
  window(model, row) {
    const works = row.map((shift) => shift.ne(0));
    model.require(atMostInWindow(works, 3, 4));
    return (own) => (/[12]{4}/.test(own.join('')) ? Infinity : 0);
  },
  runs(model, row) {
    model.require(minRunLength([0, ...row.map((shift) => shift.eq(1)), 0], 2));
    return (own) => (/(?<!1)1(?!1)/.test(own.join('')) ? Infinity : 0);
  },
  hours(model, row, random) {
    const [hours, least] = [[0, 8, 12], 8 + 4 * random.below(4)];
    model.require(sum(row.map((shift) => element(hours, shift))).between(least, least + 16));
    return (own) => (Math.abs(total(own.map((shift) => hours[shift])) - least - 8) > 8 ? Infinity : 0);
  },
  weekends(model, row) {
    model.require(sum([0, 4].map((day) => or(row[day].ne(0), row[day + 1].ne(0)))).le(1));
    return (own) => (own[0] + own[1] > 0 && own[4] + own[5] > 0 ? Infinity : 0);
  },
  /** The automaton guesses where "20" is, so it is not deterministic. */
  regular(model, row) {
    const loops = ['before', 'after'].flatMap((state) => range(3).map((value) => [state, value, state]));
    const transitions = [...loops, ['before', 2, 'within'], ['within', 0, 'after']];
    model.require(regular(row, { start: 'before', accepting: ['after'], transitions }));
    return (own) => (own.join('').includes('20') ? 0 : Infinity);
  },
  softCount(model, row, random) {
    const weight = 1 + random.below(9);
    model.prefer(count(row, 2).le(1), { weight });
    return (own) => weight * Math.max(0, own.filter((shift) => shift === 2).length - 1);
  },
  softPairs(model, row, random) {
    const weight = 1 + random.below(9);
    for (const day of range(DAYS - 1)) model.prefer(sum([row[day].eq(1), row[day + 1].eq(1)]).le(1), { weight });
    return (own) => weight * own.filter((shift, day) => shift === 1 && own[day + 1] === 1).length;
  },
};

/** A roster with the named rules, requests, and a cover to meet, beside the cost of any plan. */
function roster(nurses, names, random) {
  const model = new Model();
  const rows = range(nurses).map(() => model.intVars(DAYS, 0, 2));
  const rowCosts = rows.map((row) => {
    const parts = names.map((name) => rules[name](model, row, random));
    const wishes = row.map(() => [random.below(3), 1 + random.below(5)]);
    wishes.forEach(([shift, weight], day) => model.prefer(row[day].eq(shift), { weight }));
    const refused = (own) => total(wishes.map(([shift, weight], day) => weight * Math.abs(own[day] - shift)));
    return (own) => refused(own) + total(parts.map((part) => part(own)));
  });
  const cover = range(2 * DAYS).map((at) => ({ day: at >> 1, shift: 1 + (at & 1), need: random.below(3) }));
  for (const { day, shift, need } of cover) {
    const column = rows.map((row) => row[day]);
    model.prefer(count(column, shift).ge(need), { weight: 20 });
    model.prefer(count(column, shift).le(need), { weight: 2 });
  }
  const coverCost = (plan) =>
    total(
      cover.map(({ day, shift, need }) => {
        const surplus = plan.filter((own) => own[day] === shift).length - need;
        return surplus < 0 ? -20 * surplus : 2 * surplus;
      }),
    );
  const allowed = rowCosts.map((cost) => ALL_ROWS.filter((own) => cost(own) < Infinity));
  const costOf = (plan) => coverCost(plan) + total(plan.map((own, nurse) => rowCosts[nurse](own)));
  return { model, rows, allowed, costOf };
}

test.each(range(24))('rebuildRow finds the row that brute force does, seed %i', async (seed) => {
  const random = new Random(seed);
  const names = Object.keys(rules).filter((_, at) => at === seed % 8 || (seed >= 8 && random.below(2) === 0));
  const { model, rows, allowed, costOf } = roster(3, names, random);
  const plan = allowed.map((own) => own[random.below(own.length)]);
  // Every other row starts from any values, which break its rules more often than not.
  if (seed % 2 === 1) plan[0] = ALL_ROWS[random.below(ALL_ROWS.length)];
  let rebuilt;
  const strategy = procedure('once', function* (search) {
    const [neighborhood, move] = [oneway.rebuildRow([rows[0]]), new Move()];
    yield* neighborhood.prepare(search);
    if (neighborhood.open(search).random(move)) search.commit(move);
    rebuilt = rows.map((row) => row.map((shift) => search.read(shift)));
  });
  const start = rows.flatMap((row, nurse) => row.map((shift, day) => [shift, plan[nurse][day]]));
  await solve(model, { strategy, start, seed, maxSteps: 100 });
  const least = Math.min(...allowed[0].map((own) => costOf(plan.with(0, own))));
  expect(least).toBeLessThan(Infinity);
  expect(costOf(rebuilt)).toBe(least);
});

test.each(range(4))('pricedRowSearch finds the optimum of two rows, seed %i', async (seed) => {
  const { model, allowed, costOf } = roster(2, ['window', 'hours', 'weekends', 'regular', 'runs'], new Random(seed));
  const least = Math.min(...allowed[0].flatMap((first) => allowed[1].map((second) => costOf([first, second]))));
  const result = await solve(model, { strategy: oneway.pricedRowSearch(), seed, maxSteps: 200 });
  expect([result.status, result.objective]).toEqual(['feasible', least]);
});

test('a row that is longer than any stretch comes to keep its rules', async () => {
  const model = new Model();
  const row = model.intVars(250, 0, 1);
  model.require(atMostInWindow(row, 3, 4));
  model.require(sum(row).le(150));
  model.maximize(
    sum(
      row,
      range(250).map((day) => 1 + (day % 2)),
    ),
  );
  const strategy = oneway.firstImprovement(oneway.rebuildRow([row]));
  const result = await solve(model, { strategy, start: row.map((shift) => [shift, 1]), maxSteps: 40 });
  const plan = row.map((shift) => result.value(shift));
  expect([plan.join('').includes('1111'), total(plan), result.objective]).toEqual([false, 150, 2 * 125 + 25]);
});

test('auto searches a roster by rows, and pricedRowSearch ends at once on a model that has none', async () => {
  const { model } = roster(16, ['window', 'hours'], new Random(1));
  const { statistics } = await solve(model, { maxSteps: 300, threads: 1 });
  expect(statistics.find(({ name }) => name === 'pricedRowSearch').improvements).toBeGreaterThan(0);
  const other = new Model();
  other.minimize(oneway.max(other.intVars(3, 0, 5)).times(-1));
  const result = await solve(other, { strategy: oneway.pricedRowSearch(), maxSteps: 100 });
  expect(result.statistics.find(({ name }) => name === 'pricedRowSearch').steps).toBe(0);
});
