import { circuit, element, Model, partition, procedure, Random, sequence, solve, sum, tourSearch } from 'oneway';
import { expect, test } from 'vitest';

const range = (length) => Array.from({ length }, (_, at) => at);
const orders = (items) =>
  items.length < 2
    ? [items]
    : items.flatMap((item, at) => orders(items.toSpliced(at, 1)).map((rest) => [item, ...rest]));
const lengthOf = (matrix, stops) => stops.slice(1).reduce((total, stop, at) => total + matrix[stops[at]][stop], 0);

function matrixOf(side, isSymmetric, seed) {
  const random = new Random(seed);
  const matrix = range(side).map(() => range(side).map(() => random.below(100) - 10));
  return isSymmetric ? matrix.map((row, a) => row.map((cost, b) => cost + matrix[b][a])) : matrix;
}

const ENDS = [{ closed: true }, {}, { start: 7 }, { end: 8 }, { start: 7, end: 7 }, { start: 7, end: 8 }];
const cases = ENDS.flatMap((ends) => [true, false].map((isSymmetric) => [ends, isSymmetric] as const));

test.each(cases)('a small path with %o is as short as brute force finds (symmetric: %s)', async (ends, isSymmetric) => {
  for (let count = 1; count <= 7; count++) {
    const matrix = matrixOf(9, isSymmetric, count);
    const model = new Model();
    const list = model.listVar(count);
    model.require(partition([list]));
    model.minimize(list.pathCost(matrix, ends));
    const stopsOf = (order) => [ends.start, ...order, ends.closed ? order[0] : ends.end].filter((stop) => stop >= 0);
    const least = Math.min(...orders(range(count)).map((order) => lengthOf(matrix, stopsOf(order))));
    const result = await solve(model, { strategy: tourSearch(), maxSteps: 1500, threads: 1 });
    expect([result.feasible, lengthOf(matrix, stopsOf(result.items(list)))]).toEqual([true, least]);
  }
});

test.each([1, 2, 3, 4])(
  'a circuit from 1, with arcs ruled out, is as short as brute force finds (seed %i)',
  async (seed) => {
    const matrix = matrixOf(7, seed % 2 === 0, seed);
    const model = new Model();
    const next = [model.intVar(4, 4), model.intVar(1, 3), ...model.intVars(5, 1, 7)].map((own) => own.minus(1));
    model.require(circuit(next));
    model.minimize(sum(next.map((to, from) => element(matrix[from], to).times(2))));
    const tours = orders([1, 2, 4, 5, 6]).map((order) => [0, 3, ...order, 0]);
    const lengths = tours.filter((tour) => tour[tour.indexOf(1) + 1] <= 2).map((tour) => lengthOf(matrix, tour));
    const result = await solve(model, { strategy: tourSearch(), maxSteps: 1500, threads: 1 });
    expect([result.feasible, result.objective]).toEqual([true, 2 * Math.min(...lengths)]);
  },
);

test.each(cases)('a path with %o keeps its pinned start (symmetric: %s)', async (ends, isSymmetric) => {
  const matrix = matrixOf(9, isSymmetric, 11);
  const model = new Model();
  const list = model.listVar(7);
  model.require(partition([list]));
  model.maximize(list.pathCost(matrix, ends));
  const stopsOf = (order) => [ends.start, ...order, ends.closed ? order[0] : ends.end].filter((stop) => stop >= 0);
  const most = Math.max(...orders([0, 1, 3, 4, 6]).map((order) => lengthOf(matrix, stopsOf([5, 2, ...order]))));
  const result = await solve(model, { strategy: tourSearch(), pin: [[list, [5, 2]]], maxSteps: 1000, threads: 1 });
  expect([result.feasible, result.items(list).slice(0, 2), result.objective]).toEqual([true, [5, 2], most]);
});

// No two points of a grid are nearer than 1, and with an even side there is a tour of such steps alone.
const SIDE = 12;
const onGrid = (a, b) => Math.hypot((a % SIDE) - (b % SIDE), Math.floor(a / SIDE) - Math.floor(b / SIDE));
const scattered = new Random(1).shuffle(range(SIDE * SIDE));
const distance = (a, b) => onGrid(scattered[a], scattered[b]);

test.each(['list', 'circuit'])('auto finds the shortest tour of a grid, stated as a %s', async (form) => {
  const model = new Model();
  if (form === 'list') {
    const list = model.listVar(SIDE * SIDE);
    model.require(partition([list]));
    model.minimize(list.pathCost(distance, { closed: true }));
  } else {
    const next = model.intVars(SIDE * SIDE, 0, SIDE * SIDE - 1);
    const rowOf = (from) => next.map((_, to) => distance(from, to));
    model.require(circuit(next));
    model.minimize(sum(next.map((to, from) => element(rowOf(from), to))));
  }
  const result = await solve(model, { maxSteps: 5000, threads: 1 });
  expect(result.objective).toBeCloseTo(SIDE * SIDE);
  expect(result.statistics.find(({ name }) => name === 'tourSearch')?.improvements).toBeGreaterThan(0);
});

function gridCircuit() {
  const model = new Model();
  const next = model.intVars(SIDE * SIDE, 0, SIDE * SIDE - 1);
  const rowOf = (from) => next.map((_, to) => distance(from, to));
  model.require(circuit(next));
  model.minimize(sum(next.map((to, from) => element(rowOf(from), to))));
  return { model, next };
}

test('auto finds the shortest circuit beside a rule that short tours keep', async () => {
  const { model, next } = gridCircuit();
  model.require(model.define([next[0]], ([to]) => distance(0, to)).le(SIDE));
  const result = await solve(model, { maxSteps: 5000, threads: 1 });
  expect([result.feasible, result.objective]).toEqual([true, expect.closeTo(SIDE * SIDE)]);
});

test('it gives way to the other members of auto beside a rule that short tours break', async () => {
  const { model, next } = gridCircuit();
  model.require(model.define([next[0]], ([to]) => distance(0, to)).ge(5));
  const result = await solve(model, { maxSteps: 5000, threads: 1 });
  expect([result.feasible, distance(0, result.value(next[0])) >= 5]).toEqual([true, true]);
  expect(result.statistics.find(({ name }) => name === 'tourSearch').steps).toBeLessThan(500);
});

test('it leaves a list with another rule alone', async () => {
  const model = new Model();
  const list = model.listVar(6);
  model.require(partition([list]));
  model.require(model.define([list], ([items]) => items[0] ?? 0).eq(3));
  model.minimize(list.pathCost(distance));
  expect(
    (await solve(model, { strategy: { ...tourSearch(), makesStart: true }, maxSteps: 100, threads: 1 })).steps,
  ).toBe(0);
});

test('it goes on from a given tour that is shorter than the greedy one', async () => {
  const model = new Model();
  const list = model.listVar(SIDE * SIDE, 'tour');
  const length = list.pathCost(distance, { closed: true });
  model.require(partition([list]));
  model.minimize(length);
  const tour = (await solve(model, { strategy: tourSearch(), maxSteps: 3000, threads: 1 })).items(list);
  const lengths = [];
  const look = procedure('look', function* (search) {
    yield void lengths.push(search.read(length));
  });
  for (const start of [undefined, { tour }])
    await solve(model, { strategy: sequence(tourSearch({ maxSteps: 1 }), look), start, maxSteps: 30, threads: 1 });
  expect(lengths[0]).toBeGreaterThan(SIDE * SIDE + 1);
  expect(lengths[1]).toBeCloseTo(SIDE * SIDE);
});
