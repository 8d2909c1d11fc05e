import { Move, Random } from '@oneway/core';
import { tableNetworkOf } from '@oneway/invariants';
import { compile, qualityOf, tabulate } from '@oneway/models';
import { ForwardChecker } from '@oneway/search';
import {
  abs,
  allDifferent,
  connectedVariables,
  costTable,
  fixedShare,
  growingSize,
  limitedDiscrepancy,
  Model,
  procedure,
  randomStart,
  sequence,
  solve,
  sum,
  tabulated,
  variableDepthSearch,
  variableNeighborhoodSearch,
} from 'oneway';
import { describe, expect, it } from 'vitest';
import { assignments, bruteForce, judged, randomModel } from './support/random-model.js';
import { randomNetwork } from './support/random-network.js';
import { sampled } from './support/seeds.js';

const BOUNDS = ['forward', 'dac', 'reversible', 'maintained'];
const problemOf = (model) => model.store.snapshot().problem;
const finish = (phases) => {
  for (let phase = phases.next(); ; phase = phases.next()) if (phase.done) return phase.value;
};
const expectClose = (a, b) => Array.from(a).forEach((item, at) => expect(item).toBeCloseTo(b[at], 8));
const complete = (bound) =>
  variableNeighborhoodSearch({ rebuild: limitedDiscrepancy({ discrepancies: Infinity, bound }), size: fixedShare(1) });

describe('the table block', () => {
  it('probes and commits as recomputation does, also beside rows and other invariants', () => {
    for (let seed = 0; seed < sampled(60); seed++) {
      const { model, xs } = randomNetwork(seed, { fractional: seed % 3 === 0 });
      if (seed % 2 === 1) model.require(sum(xs).le(3));
      if (seed % 4 === 1) model.prefer(abs(xs[0].minus(xs[1])).ge(2));
      if (seed % 5 === 1)
        model.prefer(costTable([xs[2].times(2).plus(1), xs[2], 7], [[[3, 1, 7], 4]], 1).ge(2), { weight: 3 });
      const problem = problemOf(model);
      const { state, tables } = compile(problem);
      expect(tables).toBeDefined();
      const random = new Random(seed);
      for (let step = 0; step < 40; step++) {
        const move = new Move();
        do {
          const { index } = xs[random.below(xs.length)];
          move.add(index, state.domains.random(index, random));
        } while (random.chance(0.3));
        state.probe(move);
        const expected = state.quality.map((total, level) => total + state.delta[level]);
        state.commit(move);
        const values = state.values.slice();
        expectClose(qualityOf(problem, values), expected);
        expectClose(state.quality, expected);
        expectClose(state.values, values);
      }
    }
  });

  it('stores equal tables once', () => {
    const poolOf = (count) => {
      const model = new Model();
      const xs = model.intVars(count + 1, 0, 4);
      model.minimize(sum(xs.slice(1).map((x, at) => costTable([xs[at], x], [[[1, 2], 5]]))));
      return tableNetworkOf(problemOf(model)).pool.length;
    };
    expect(poolOf(50)).toBe(poolOf(1));
  });

  it('leaves a table over huge domains in the graph', async () => {
    const model = new Model();
    const xs = model.intVars(2, 0, 1e12);
    model.maximize(costTable(xs, [[[0, 1e12], 5]]));
    expect(tableNetworkOf(problemOf(model))).toBeUndefined();
    expect(model.evaluate({ x1: 1e12 }).objective).toBe(5);
  });
});

describe('tabulating', () => {
  it('keeps the quality of every assignment, and a best feasible one', () => {
    let eliminations = 0;
    for (let seed = 0; seed < sampled(150); seed++) {
      const { model, xs, domains } = randomNetwork(seed);
      if (seed % 2 === 0) model.require(abs(xs[0].minus(xs[1])).eq(1 + (seed % 3)));
      const problem = problemOf(model);
      const reduction = finish(tabulate(problem));
      const leastOf = (qualities) =>
        Math.min(...qualities.map(([cost, ...hard]) => (hard.some(Boolean) ? Infinity : cost)));
      const filled = (x, { objective }) => Float64Array.from(objective.cost, (_, node) => x[node] ?? 0);
      const kept = xs.filter(({ index }) => reduction.nodeOf(index) >= 0);
      const qualities = Array.from(assignments(kept.map(({ index }) => domains[index])), (x) => {
        const values = filled(x, reduction.problem);
        const quality = qualityOf(reduction.problem, values);
        expectClose(qualityOf(problem, reduction.restore(values)), quality);
        return quality;
      });
      expect(leastOf(qualities)).toBe(
        leastOf(Array.from(assignments(domains), (x) => qualityOf(problem, filled(x, problem)))),
      );
      eliminations += +(seed % 2 === 0 && kept.length < xs.length);
    }
    expect(eliminations).toBeGreaterThan(sampled(10));
  });

  it('declines a model of wide constraints', () => {
    const wide = new Model();
    wide.require(allDifferent(wide.intVars(12, 0, 11)));
    expect(finish(tabulate(problemOf(wide)))).toBeUndefined();
  });
});

describe.each(BOUNDS)('the lower bound "%s"', (bound) => {
  it('never exceeds the best completion, and prunes no value of a better one', () => {
    let positive = 0;
    for (let seed = 0; seed < 80; seed++) {
      const random = new Random(seed);
      const { tables, state } = compile(problemOf(randomNetwork(seed, { hard: 0 }).model));
      const { network } = tables;
      const checker = new ForwardChecker(tables, Float64Array.of(1), bound, { work: 0 });
      checker.relax(state.variables, state.variables.length);
      const cheapest = () =>
        Math.min(
          ...Array.from(
            assignments(
              Array.from(state.variables, (x) =>
                checker.position[x] < 0 ? [...Array(network.sizeOf(x)).keys()] : [checker.position[x]],
              ),
            ),
            (position) =>
              network.cellsAt.reduce(
                (total, at, table) => total + network.pool[at + network.cellOf(table, position)],
                0,
              ),
          ),
        );
      const limit = cheapest() + 1 + random.below(12);
      while (checker.futureCount > 0 && cheapest() < limit) {
        expect(checker.propagate(limit)).toBeLessThanOrEqual(cheapest());
        positive += +(checker.lowerBound() > 0);
        const variable = checker.takeVariable();
        checker.assign(variable, random.below(network.sizeOf(variable)));
        if (checker.futureCount === 0 && cheapest() < limit) expect(checker.lowerBound()).toBe(cheapest());
      }
    }
    expect(positive).toBeGreaterThan(100);
  });

  it('with unlimited discrepancy, finds and proves the best', async () => {
    for (let seed = 0; seed < sampled(80); seed++) {
      const { model, best, judgeResult } = randomNetwork(seed, {
        fractional: seed % 4 === 0,
        hard: seed % 4 === 0 ? 0 : 0.2,
      });
      const result = await solve(model, { strategy: sequence(randomStart(), complete(bound)), seed, maxSteps: 1e5 });
      expect([judgeResult(result), result.status], `seed ${seed}`).toEqual([
        best,
        best[0] + best[1] > 0 ? 'infeasible' : 'optimal',
      ]);
    }
  });
});

describe('against brute force', () => {
  const strategies = Object.entries({
    'VNS/LDS': variableNeighborhoodSearch(),
    'VNS by connected regions': variableNeighborhoodSearch({
      relax: connectedVariables(),
      size: growingSize(2),
      rebuild: limitedDiscrepancy({ discrepancies: 8 }),
    }),
    'variable-depth search': variableDepthSearch({ pConflict: 0.5 }),
  });

  it.each(strategies)('%s finds the optimum of a network', async (_, strategy) => {
    for (let seed = 0; seed < sampled(40); seed++) {
      const { model, best, judgeResult } = randomNetwork(seed, { hard: 0 });
      const result = await solve(model, { strategy: tabulated(strategy), seed, maxSteps: 2000, check: seed < 5 });
      expect(judgeResult(result), `seed ${seed}`).toEqual(best);
    }
  });

  it.each([...strategies, ['branch and bound', complete('dac')]])(
    '%s finds that of a linear model',
    async (_, strategy) => {
      for (let seed = 0; seed < sampled(40); seed++) {
        const instance = randomModel(seed, { linear: true, feasible: true });
        const result = await solve(instance.model, { strategy, seed, maxSteps: 3000 });
        expect(judged(instance, result), `seed ${seed}`).toEqual(bruteForce(instance));
      }
    },
  );

  it('a complete rebuild by propagation proves the best of any model, feasible or not', async () => {
    for (let seed = 0; seed < sampled(80); seed++) {
      const instance = randomModel(seed);
      const result = await solve(instance.model, {
        strategy: complete('dac'),
        seed,
        maxSteps: 1e5,
        definitions: 'none',
      });
      expect(judged(instance, result), `seed ${seed}`).toEqual(bruteForce(instance));
      expect(['optimal', 'infeasible']).toContain(result.status);
    }
  });
});

describe('the size of the neighborhood', () => {
  it('starts at 4, grows on failure, and returns on success', async () => {
    const model = new Model();
    const xs = model.boolVars(9);
    model.maximize(sum(xs));
    const sizes = [];
    const rebuild = {
      *rebuild(search, free) {
        if (sizes.push(free.size) === 3) search.commitOne(free.items[0], 1);
        yield;
        return false;
      },
    };
    const zeros = procedure('zeros', function* (search) {
      yield search.load(new Float64Array(9));
    });
    await solve(model, {
      strategy: sequence(zeros, variableNeighborhoodSearch({ rebuild })),
      start: xs.map((x) => [x, 0]),
      maxSteps: 11,
    });
    expect(sizes).toEqual([4, 5, 6, 4, 5, 6, 7, 8, 9, 4]);
  });

  it.each([
    [() => growingSize(0), 'least size'],
    [() => fixedShare(2), 'at most 1'],
    [() => variableNeighborhoodSearch({ rebuild: 'lds' }), 'limitedDiscrepancy()'],
    [() => limitedDiscrepancy({ bound: 'ac' }), 'one of dac'],
  ])('bad option %#', (make, words) => expect(make).toThrow(words));
});
