import { describe, expect, it } from 'vitest';
import {
  allDifferent,
  circuit,
  construct,
  focusedMoves,
  globalCardinality,
  implicitMoves,
  Model,
  Move,
  noOverlap,
  procedure,
  Random,
  sequence,
  simulatedAnnealing,
  solve,
  sum,
  swap,
  withImplicitConstraints,
} from 'oneway';

const range = (count) => [...Array(count).keys()];
const differ = (values) => new Set(values).size === values.length;
const isTour = (next) =>
  differ(
    range(next.length)
      .reduce((walk) => [...walk, next[walk.at(-1)]], [0])
      .slice(1),
  );

/** Each posts a constraint, and returns its variables with a test of their values. */
const cases = {
  'a permutation with listed domains': (model) => {
    const xs = range(8).map((at) =>
      model.intVarOf(
        range(8)
          .filter((value) => (value + at) % 3 > 0)
          .map((value) => 5 * value),
      ),
    );
    model.require(allDifferent(xs));
    return [xs, differ];
  },
  'spare values, a constant and a fixed variable': (model) => {
    const xs = [...range(8).map(() => model.intVar(0, 12)), model.intVar(4, 4)];
    model.require(allDifferent([...xs, 7]));
    return [xs, (values) => differ([...values, 7])];
  },
  'scaled and shifted inputs': (model) => {
    const xs = range(8).map(() => model.intVar(0, 6));
    model.require(allDifferent(xs.map((x, at) => x.times(at % 2 ? -2 : 1).plus(at))));
    return [xs, (values) => differ(values.map((x, at) => x * (at % 2 ? -2 : 1) + at))];
  },
  'wide domains': (model) => {
    const xs = range(8).map((at) => model.intVar(0, at < 4 ? 5 : 1e9));
    model.require(allDifferent(xs));
    return [xs, differ];
  },
  'a full cardinality with a constant': (model) => {
    const xs = range(8).map(() => model.intVar(0, 5));
    model.require(
      globalCardinality(
        [...xs, 2],
        [0, 1, 2].map((value) => ({ value, min: 3, max: 3 })),
      ),
    );
    return [xs, (values) => values.toSorted().join('') === '00011122'];
  },
  'a circuit with a constant arc': (model) => {
    const xs = range(8).map(() => model.intVar(0, 8));
    model.require(circuit([...xs, 3]));
    return [xs, (values) => isTour([...values, 3])];
  },
  'tasks on a machine': (model) => {
    const xs = range(5).map(() => model.intVar(0, 30));
    model.require(noOverlap(xs, [3, 3, 3, 3, 3]));
    return [xs, (values) => values.every((a, i) => values.every((b, j) => i === j || Math.abs(a - b) >= 3))];
  },
  'exactly-one rows': (model) => {
    const rows = range(3).map(() => range(4).map(() => model.boolVar()));
    for (const row of rows) model.require(sum(row).eq(1));
    return [
      rows.flat(),
      (values) =>
        range(3).every(
          (row) =>
            values
              .slice(4 * row, 4 * row + 4)
              .toSorted()
              .join('') === '0001',
        ),
    ];
  },
};

/** Makes random moves whatever they cost, and notes each assignment. Now and then it goes back to an earlier one. */
function walk(neighborhood, xs, seen) {
  return procedure('walk', function* (search) {
    const [moves, move, first] = [neighborhood.open(search), new Move(), []];
    for (let step = 0; step < 400 && moves.random(move); step++) {
      search.commit(move);
      seen.push(xs.map((x) => search.read(x)));
      first[0] ??= search.state.values.slice();
      if (step % 97 === 96) search.load(first[0]);
    }
    yield;
  });
}

describe.each(Object.entries(cases))('%s', (_, post) => {
  it.each([
    ['implicitMoves', (xs, seen) => walk(implicitMoves(), xs, seen)],
    ['wrapped implicitMoves', (xs, seen) => withImplicitConstraints(walk(implicitMoves(), xs, seen))],
    ['wrapped focusedMoves', (xs, seen) => withImplicitConstraints(walk(focusedMoves(), xs, seen))],
  ])('stays true under %s', async (__, strategyOf) => {
    const [model, seen] = [new Model(), []];
    const [xs, holds] = post(model);
    model.minimize(model.define(xs, (values) => values[0] - values[1]));
    await solve(model, { strategy: strategyOf(xs, seen), seed: 1, threads: 1, maxSteps: 1000 });
    expect(seen.filter((values) => !holds(values))).toEqual([]);
    expect(new Set(seen.map(String)).size).toBeGreaterThan(20);
  });
});

describe('construct', () => {
  it.each([
    ['allDifferent', allDifferent, differ],
    ['circuit', circuit, isTour],
    [
      'globalCardinality',
      (xs) =>
        globalCardinality(
          xs,
          range(500).map((value) => ({ value, min: 2 })),
        ),
      (values) => values.toSorted((a, b) => a - b).every((value, at) => value === at >> 1),
    ],
  ])('satisfies a large %s around the start, though the model is infeasible', async (_, constraint, holds) => {
    const model = new Model();
    const xs = range(1000).map(() => model.intVar(0, 999));
    model.require(constraint(xs));
    for (const x of xs.slice(0, 20)) model.require(x.plus(xs[999]).ge(5000));
    let values;
    const note = procedure('note', function* (search) {
      values = xs.map((x) => search.read(x));
      yield;
    });
    const start = new Map([
      [xs[5], 17],
      [xs[6], 0],
    ]);
    await solve(model, { strategy: note, start, seed: 1, threads: 1 });
    expect(holds(values)).toBe(true);
    expect(values.slice(5, 7)).toEqual([17, 0]);
  });

  it('makes swap alone a usable search', async () => {
    const model = new Model();
    const xs = range(12).map(() => model.intVar(0, 11));
    const weights = new Random(1).shuffle(range(12));
    model.require(allDifferent(xs));
    model.minimize(sum(xs.map((x, at) => x.times(weights[at]))));
    const strategy = sequence(construct({ maxFailures: 0 }), simulatedAnnealing(swap(xs)));
    const result = await solve(model, { strategy, seed: 1, threads: 1, maxSteps: 20_000 });
    expect(result.objective).toBe(range(12).reduce((total, at) => total + at * (11 - at), 0));
  });
});
