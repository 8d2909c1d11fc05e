import { bolos, Model, procedure, Random, solve, sum, wsat } from 'oneway';
import { describe, expect, it } from 'vitest';

const SEEDS = [1, 2, 3];

const dot = (rates, at, values) => at.reduce((total, index, place) => total + rates[place] * values[index], 0);

/** Rows of four terms over integers in 0 to 20, all of which a hidden point meets with a little room. */
function planted(seed, count) {
  const random = new Random(seed);
  const model = new Model();
  const xs = model.intVars(count, 0, 20);
  const point = xs.map(() => random.below(21));
  const rows = Array.from({ length: 3 * count }, () => {
    const at = random.shuffle([...xs.keys()]).slice(0, 4);
    const rates = at.map(() => (1 + random.below(9)) * (random.chance(0.5) ? 1 : -1));
    const limit = dot(rates, at, point) + random.below(11);
    model.require(
      sum(
        at.map((index) => xs[index]),
        rates,
      ).le(limit),
    );
    return { at, rates, limit };
  });
  const isMetBy = (result) => {
    const values = xs.map((x) => result.value(x));
    return rows.every(({ at, rates, limit }) => dot(rates, at, values) <= limit);
  };
  return { model, isMetBy };
}

/** The fewest columns that meet every row. Each row is a list of columns. */
function covering(columns, rows) {
  const model = new Model();
  const xs = model.boolVars(columns);
  for (const row of rows) model.require(sum(row.map((column) => xs[column])).ge(1));
  model.minimize(sum(xs));
  return model;
}

function fewestColumns(columns, rows) {
  const masks = rows.map((row) => row.reduce((mask, column) => mask | (1 << column), 0));
  let fewest = columns;
  for (let chosen = 0; chosen < 2 ** columns; chosen++) {
    if (masks.every((mask) => mask & chosen)) fewest = Math.min(fewest, chosen.toString(2).replaceAll('0', '').length);
  }
  return fewest;
}

describe('a program with a planted solution', () => {
  it.each(SEEDS)('is solved by bolos, seed %i', async (seed) => {
    const { model, isMetBy } = planted(seed, 150);
    expect(isMetBy(await solve(model, { strategy: bolos(), seed, maxSteps: 20_000 }))).toBe(true);
  });
});

describe.each([
  ['bolos', bolos()],
  ['wsat', wsat()],
])('%s on covering at unit costs', (_, strategy) => {
  it.each(SEEDS)('reaches the optimum of brute force, seed %i', async (seed) => {
    const random = new Random(seed);
    const rows = Array.from({ length: 70 }, () => random.shuffle([...Array(16).keys()]).slice(0, 3));
    const result = await solve(covering(16, rows), { strategy, seed, maxSteps: 1000 });
    expect([result.feasible, result.objective]).toEqual([true, fewestColumns(16, rows)]);
  });

  // Each of the first 20 columns is in a row with two decoys that no other row of that kind has, so 20 are needed.
  it.each(SEEDS)('finds a planted cover among 300 columns, seed %i', async (seed) => {
    const random = new Random(seed);
    const decoys = () => random.shuffle(Array.from({ length: 280 }, (_, at) => 20 + at)).slice(0, 8);
    const rows = Array.from({ length: 400 }, (_, at) =>
      at < 20 ? [at, 20 + 2 * at, 21 + 2 * at] : [random.below(20), ...decoys()],
    );
    const result = await solve(covering(300, rows), { strategy, seed, maxSteps: 20_000, target: 20 });
    expect([result.feasible, result.objective]).toEqual([true, 20]);
  });
});

it('bolos counts its decisions as steps, and can be stopped inside a construction', async () => {
  const model = new Model();
  const xs = model.boolVars(500);
  model.require(sum(xs).ge(250));
  let made;
  const counted = procedure('counted', function* (search) {
    const before = search.state.values.slice();
    yield* bolos({ perturbation: false, maxSteps: 50 }).run(search);
    made = { steps: search.steps, hasMoved: search.state.values.some((value, at) => value !== before[at]) };
  });
  await solve(model, { strategy: counted, start: xs.map((x) => [x, 0]), maxSteps: 1000 });
  expect(made).toEqual({ steps: 50, hasMoved: false });
});
