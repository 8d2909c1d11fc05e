import { Random } from '@oneway/core';
import { Circuit, Count } from '@oneway/invariants';
import { attach, defineExtremes, qualityOf } from '@oneway/models';
import { depthFirstSearch, fragmentSearch, restartingSearch } from '@oneway/search';
import * as oneway from 'oneway';
import { describe, expect, it } from 'vitest';
import { assignments } from './support/random-model.js';
import { sampled } from './support/seeds.js';

const {
  abs,
  allDifferent,
  binPacking,
  circuit,
  count,
  cumulative,
  div,
  element,
  globalCardinality,
  inverse,
  max,
  min,
} = oneway;
const { mod, Model, noOverlap, or, regular, sequence, solve, sum, table } = oneway;

/** Random constraints over five variables, one for each filter. */
const makers = [
  (x) => allDifferent(x.slice(1)),
  (x) => allDifferent(x, { except: [0] }),
  (x) => allDifferent(x),
  (x) => circuit(x),
  (x) => attach(new Circuit(x, true), 'subcircuit').le(0),
  (x) => inverse(x.slice(0, 3), [x[3], x[4], x[0]]),
  (x, draw) =>
    table(
      x.slice(2),
      Array.from({ length: 20 }, () => [draw(), draw(), draw()]),
    ),
  (x, draw) =>
    regular(x, {
      start: 0,
      accepting: [0, 1],
      transitions: Array.from({ length: 14 }, () => [draw() % 3, draw(), draw() % 3]),
    }),
  (x, draw) =>
    globalCardinality(x, [
      { value: 1, min: draw() % 3, max: 2 },
      { value: 3, min: 1 },
    ]),
  (x, draw) => noOverlap(x.slice(0, 3), [x[3], draw(), x[4].minus(1)]),
  (x, draw) => cumulative(x.slice(0, 3), [x[3], 2, draw()], [2, abs(x[4]), draw()], 3),
  (x, draw) => binPacking(x.slice(0, 4), [1, 2, 3, draw()], { capacities: [3, x[4], 4] }),
  (x) => binPacking(x.slice(0, 3), [1, 2, 3], { loads: [x[3], x[4]] }),
  (x, draw) => element([3, 1, 4, 1], x[0]).plus(draw()).eq(x[1].times(2)),
  (x) => element(x.slice(1, 4), x[0]).eq(x[4]),
  (x, draw) => count(x, draw()).eq(x[0]),
  (x) => attach(new Count(x.slice(1), 2, Float64Array.of(1, 2, 0, 3)), 'load').eq(x[0]),
  (x, draw) => abs(x[0].minus(x[1].times(2))).eq(x[2].plus(draw())),
  (x, draw) =>
    max(x.slice(1))
      .minus(min([x[0], x[1].times(-2)]))
      .le(3 + draw()),
  (x, draw) => x[0].times(x[1]).eq(x[2].plus(draw())),
  (x) => div(x[0].times(3), x[1]).ge(mod(x[2], 3)),
  (x, draw) => or(x[0].ge(x[1].plus(draw())), x[2].ne(x[3]), allDifferent(x)),
  (x, draw) => sum(x, [2, -3, 1, 0, 5]).between(draw(), 4),
  (x) => sum(x.map((each, at) => each.eq(at))).ge(2),
];

function randomProblem(seed) {
  const random = new Random(seed);
  const model = new Model();
  const domains = Array.from({ length: 5 }, () =>
    [-1, 0, 1, 2, 3, 4].filter((value) => value === 2 || random.chance(value < 0 ? 0.2 : 0.9)),
  );
  const x = domains.map((values) => model.intVarOf(values));
  for (const at of [seed % makers.length, random.below(makers.length)].slice(0, 1 + random.below(2))) {
    model.require(makers[at](random.shuffle([...x]), () => random.below(5)));
  }
  model.minimize(
    sum(
      x,
      x.map(() => random.below(11) - 5),
    ),
  );
  const variable = ['first', 'fewest', 'most', 'smallest', 'largest', 'active'][random.below(6)];
  const value = ['smallest', 'largest', 'middle', 'random', 'lowerHalf', 'upperHalf'][random.below(6)];
  model.store.phases.push({
    views: x.slice(2).map(({ index }) => ({ node: index, scale: seed % 2 ? 1 : -2, offset: 1 })),
    variable,
    value,
  });
  return { model, domains };
}

function optimumOf(problem, domains) {
  let best = Infinity;
  const values = new Float64Array(problem.objective.cost.length);
  for (const x of assignments(domains)) {
    values.set(x);
    const [objective, violation] = qualityOf(problem, values);
    if (violation === 0) best = Math.min(best, objective);
  }
  return best + 0;
}

describe('search with propagation', () => {
  it('proves what enumeration finds, with every filter and every way to branch', async () => {
    const statuses = new Set();
    for (let seed = 0; seed < sampled(400); seed++) {
      const { model, domains } = randomProblem(seed);
      const { problem } = model.store.snapshot();
      const best = optimumOf(problem, domains);
      for (const strategy of [depthFirstSearch(), restartingSearch()]) {
        const { status, objective } = await solve(model, {
          strategy: sequence(strategy),
          seed,
          maxSteps: 1e5,
          definitions: 'none',
        });
        expect([status, status === 'optimal' ? objective : Infinity], `seed ${seed}`).toEqual([
          best < Infinity ? 'optimal' : 'infeasible',
          best,
        ]);
        statuses.add(status);
      }
    }
    expect(statuses.size).toBe(2);
  });

  it('improves a solution fragment by fragment, to the known shortest tour of a grid', async () => {
    const points = Array.from({ length: 16 }, (_, at) => [(at * 7) % 4, ((at * 7) % 16) >> 2]);
    const model = new Model();
    const next = model.intVars(16, 0, 15);
    model.require(circuit(next));
    model.minimize(
      sum(
        next.map((x, at) =>
          element(
            points.map(([u, v]) => Math.abs(u - points[at][0]) + Math.abs(v - points[at][1])),
            x,
          ),
        ),
      ),
    );
    const start = next.map((x, at) => [x, (at + 1) % 16]);
    expect((await solve(model, { strategy: fragmentSearch(), start, maxSteps: 1e5 })).objective).toBe(16);
  });

  it('gives way to a step limit while bounds creep along unbounded integers', async () => {
    const model = new Model();
    const [x, y] = model.intVars(2, 0, Infinity);
    model.require(max([x, 1]).lt(y));
    model.require(y.lt(x));
    expect((await solve(model, { strategy: depthFirstSearch(), maxSteps: 20 })).feasible).toBe(false);
  });
});

describe('a variable that only rows hold back', () => {
  it('is defined as their extreme, which keeps the optimum', () => {
    for (let seed = 0; seed < 100; seed++) {
      const random = new Random(seed);
      const sign = seed % 2 ? 1 : -1;
      const model = new Model();
      const domains = [[0, 1, 2, 3], [0, 1, 2, 3], Array.from({ length: 5 }, (_, at) => at + (seed % 5) - 3)];
      const [a, b, peak] = domains.map((values) => model.intVarOf(values));
      model.require(abs(a.minus(b)).ge(2));
      model.require(peak.times(sign).ge(a.plus(random.below(4) - 2)));
      model.require(a.minus(b.times(2)).plus(random.below(5)).le(peak.times(sign)));
      model.minimize(sum([peak, a, b], [3 * sign, random.below(5) - 3, 1]));
      const { problem } = model.store.snapshot();
      const reduced = defineExtremes(problem).problem;
      expect(optimumOf(reduced, domains.slice(0, 2)), `seed ${seed}`).toBe(optimumOf(problem, domains));
    }
  });
});
