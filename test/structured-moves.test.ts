import { arrangementOf } from '@oneway/models';
import * as oneway from 'oneway';
import { describe, expect, test } from 'vitest';
import { finish } from './support/natural-model.js';

const { allDifferent, atMostInWindow, count, countDistinct, Model, Move, procedure, solve, sum } = oneway;
const range = (length) => Array.from({ length }, (_, at) => at);
const sorted = (values) => values.toSorted().join();

/** The variables are made day by day, so that their order says nothing of the rows. One of them is fixed. */
function roster({ byHand = false } = {}) {
  const model = new Model();
  const days = range(14).map((day) => range(5).map((nurse) => model.intVar(0, day === 3 && nurse === 1 ? 0 : 2)));
  const rows = range(5).map((nurse) => days.map((day) => day[nurse]));
  for (const works of rows.map((row) => row.map((shift) => shift.ne(0)))) {
    if (!byHand) model.require(atMostInWindow(works, 3, 4));
    else for (const day of range(11)) model.require(sum(works.slice(day, day + 4)).le(3));
  }
  for (const day of days) for (const shift of [1, 2]) model.prefer(count(day, shift).ge(2));
  return { model, rows, days };
}

function timetable() {
  const model = new Model();
  const lectures = range(10).map(() => [model.intVar(0, 3), model.intVar(0, 2)]);
  model.require(allDifferent(lectures.map(([period, room]) => period.times(3).plus(room))));
  model.minimize(countDistinct(lectures.map(([, room]) => room)));
  return { model, lectures };
}

/** Makes random moves, and shows each assignment to `check` with the one before it. */
async function walk(model, neighborhood, check, { start, wrap = (part) => part } = {}) {
  let moves = 0;
  const strategy = procedure('walk', function* (search) {
    const [opened, move] = [neighborhood.open(search), new Move()];
    const snapshot = () =>
      (
        (values) => (list) =>
          list.map(({ index }) => values[index])
      )(search.state.values.slice());
    for (; moves < 150 && opened.random(move); moves++) {
      const before = snapshot();
      expect(search.commit(move)).toBe(true);
      check(before, snapshot(), search);
    }
    yield;
  });
  start ??= model.variables.map((variable, at) => [variable, (at * at) % 3]);
  await solve(model, { strategy: wrap(strategy), start, maxSteps: 1000 });
  expect(moves).toBe(150);
}

describe('the arrangement', () => {
  const arranged = (model) => finish(arrangementOf(model.store.snapshot().problem));
  const indexes = (lists) => lists.map((list) => Array.from(list, (own) => own.index ?? own));

  test.each([false, true])('has the rows of a roster; windows written by hand: %s', (byHand) => {
    const { model, rows } = roster({ byHand });
    expect(indexes(arranged(model).rows)).toEqual(indexes(rows));
    expect(arranged(model).bundles).toEqual([]);
  });

  test('has the period and the room of each lecture as a bundle', () => {
    const { model, lectures } = timetable();
    expect(indexes(arranged(model).bundles)).toEqual(indexes(lectures));
  });
});

test.each(['swapStretches', 'moveStretch', 'reverseStretch'])('%s keeps the counts of every row', (name) => {
  const { model, rows } = roster();
  return walk(model, oneway[name](), (before, after) => {
    expect(rows.map(after).map(sorted)).toEqual(rows.map(before).map(sorted));
    expect(rows.filter((row) => `${after(row)}` !== `${before(row)}`)).toHaveLength(1);
  });
});

test.each([1, 2])('swapBetweenRows in %i pieces keeps the counts of every day', (pieces) => {
  const { model, rows, days } = roster();
  return walk(model, oneway.swapBetweenRows(rows, pieces), (before, after) => {
    expect(days.map(after).map(sorted)).toEqual(days.map(before).map(sorted));
    expect(rows.filter((row) => `${after(row)}` !== `${before(row)}`)).toHaveLength(2);
  });
});

test('fillStretch gives cells of one week of one row the same value', () => {
  const { model, rows } = roster();
  return walk(model, oneway.fillStretch(), (before, after) => {
    const changes = rows.flatMap((row, nurse) =>
      after(row).flatMap((shift, day) => (shift === before(row)[day] ? [] : { nurse, day, shift })),
    );
    expect(new Set(changes.map(({ nurse, shift }) => `${nurse} ${shift}`)).size).toBe(1);
    expect(changes.at(-1).day - changes[0].day).toBeLessThan(7);
  });
});

test('swapTogether never puts two lectures in one place', () => {
  const { model, lectures } = timetable();
  const start = lectures.flatMap(([period, room], at) => [
    [period, at % 4],
    [room, at >> 2],
  ]);
  const check = (_, after) => expect(new Set(lectures.map(after).map(String)).size).toBe(10);
  return walk(model, oneway.swapTogether(), check, { start });
});

test('kempeChains keep a colouring proper', () => {
  const model = new Model();
  const colours = model.intVars(12, 0, 3);
  const edges = range(12).flatMap((from) => [1, 5].map((step) => [from, (from + step) % 12]));
  for (const [a, b] of edges) model.require(colours[a].ne(colours[b]));
  model.require(allDifferent([colours[0], colours[2], colours[7]]));
  model.minimize(sum(colours));
  let longest = 0;
  const check = (before, after) => {
    const now = after(colours);
    expect(edges.filter(([a, b]) => now[a] === now[b])).toEqual([]);
    expect(new Set([now[0], now[2], now[7]]).size).toBe(3);
    longest = Math.max(longest, now.filter((colour, at) => colour !== before(colours)[at]).length);
  };
  const start = colours.map((colour, at) => [colour, at % 4]);
  return walk(model, oneway.kempeChains(), check, { start }).then(() => expect(longest).toBeGreaterThan(2));
});

test('structuredMoves keep the implicit constraints true that the search no longer checks', () => {
  const model = new Model();
  const line = model.intVars(12, 0, 2);
  model.require(
    oneway.globalCardinality(
      line,
      range(3).map((value) => ({ value, min: 4, max: 4 })),
    ),
  );
  model.prefer(atMostInWindow(line, 1, 3));
  const check = (_, after) => expect(sorted(after(line))).toBe('0,0,0,0,1,1,1,1,2,2,2,2');
  return walk(model, oneway.structuredMoves(), check, { wrap: oneway.withImplicitConstraints });
});

test('adaptiveChoice comes to favour the part whose moves pay', async () => {
  const model = new Model();
  const xs = model.intVars(40, 0, 1000);
  model.minimize(sum(xs));
  const draws = [0, 0];
  const by = (step, part) =>
    oneway.customMoves(40, (at, move) => (draws[part]++, move.set(xs[at], move.get(xs[at]) + step)));
  const strategy = oneway.lateAcceptance(oneway.adaptiveChoice([by(1, 0), by(-1, 1)]), { length: 1 });
  await solve(model, { strategy, start: xs.map((x) => [x, 900]), maxSteps: 30_000 });
  expect(draws[1]).toBeGreaterThan(5 * draws[0]);
});

test('longReversals reverses one stretch, and adds no cost where the rules are the same all along the row', () => {
  const model = new Model();
  const line = model.intVars(60, 0, 2);
  const heavy = line.map((kind) => kind.eq(0));
  for (const at of range(57)) model.prefer(sum(heavy.slice(at, at + 4)).le(1));
  const cost = (kinds) => model.evaluate(line.map((variable, at) => [variable, kinds[at]])).objective;
  return walk(model, oneway.longReversals([line]), (before, after) => {
    const [from, to] = [before(line), after(line)];
    const [first, last] = ['findIndex', 'findLastIndex'].map((find) => from[find]((kind, at) => kind !== to[at]));
    expect(to.slice(first, last + 1)).toEqual(from.slice(first, last + 1).reverse());
    if (last - first > 3) expect(cost(to)).toBeLessThanOrEqual(cost(from));
  });
});
