import { Random } from '@oneway/core';
import { tableNetworkOf } from '@oneway/invariants';
import { qualityOf, tabulate } from '@oneway/models';
import {
  adaptiveSize,
  annealedRegions,
  conflictWalk,
  connectedRows,
  costTable,
  fixedShare,
  fragments,
  Invariant,
  limitedDiscrepancy,
  Model,
  Move,
  relaxAndRebuild,
  solve,
  subProblemSearch,
  sum,
  Sum,
  tabulated,
  treeRebuild,
  variableNeighborhoodSearch,
} from 'oneway';
import { describe, expect, it } from 'vitest';

const problemOf = (model) => model.store.snapshot().problem;
const finish = (phases) => {
  for (let phase = phases.next(); ; phase = phases.next()) if (phase.done) return phase.value;
};
const ones = (values) => Array.from(values).filter((value) => value === 1).length;

/** A chain of cost tables over 0/1 variables, and its least cost for each number of ones, by dynamic programming. */
function chain(seed, length = 24) {
  const random = new Random(seed);
  const model = new Model();
  const xs = model.intVars(length, 0, 1);
  const links = xs.slice(1).map(() => [0, 1].map(() => [random.below(9), random.below(9)]));
  const entries = (link) => link.flatMap((row, a) => row.map((cost, b) => [[a, b], cost]));
  const cost = sum(links.map((link, at) => costTable([xs[at], xs[at + 1]], entries(link), 0)));
  const counts = Array.from({ length: length + 1 }, (_, count) => count);
  let least = [0, 1].map((last) => counts.map((count) => (count === last ? 0 : Infinity)));
  for (const link of links)
    least = [0, 1].map((b) =>
      counts.map((n) => Math.min(...[0, 1].map((a) => (least[a][n - b] ?? Infinity) + link[a][b]))),
    );
  return { model, xs, cost, byOnes: counts.map((count) => Math.min(least[0][count], least[1][count])) };
}

/** The chain with a `define` over all its variables, as a constraint or as a cost. */
function withWideDefine(seed, isHard) {
  const { model, xs, cost, byOnes } = chain(seed);
  const penalty = (count) => Math.max(0, count - 7);
  const excess = model.define(xs, (values) => penalty(ones(values)), { integer: true, min: 0, max: 17 });
  if (isHard) model.require(excess.le(0));
  model.minimize(isHard ? cost : cost.plus(excess.times(2)));
  const optimum = Math.min(...byOnes.map((own, n) => own + (isHard && penalty(n) > 0 ? Infinity : 2 * penalty(n))));
  return { model, optimum };
}

describe('tabulating the user’s code', () => {
  const networkWith = (add) => {
    const { model, xs, cost } = chain(1);
    model.minimize(cost.plus(add(model, xs) ?? 0));
    const problem = problemOf(model);
    const reduction = finish(tabulate(problem));
    const random = new Random(1);
    for (let tries = 0; tries < 20; tries++) {
      const values = reduction.project(problem.objective.cost.map((_, node) => (node > 0 ? random.below(2) : 0)));
      expect(qualityOf(reduction.problem, values)).toEqual(qualityOf(problem, reduction.restore(values)));
    }
    return tableNetworkOf(reduction.problem);
  };

  it('makes a table of a small define', () => {
    expect(networkWith((model, xs) => model.define([xs[0], xs[5]], ([a, b]) => 3 * a * b)).isWhole).toBe(true);
  });

  it.each([
    ['is wide', (model, xs) => model.define(xs, ones)],
    ['fails for some values', (model, xs) => model.define([xs[0], xs[5]], ([a, b]) => b / (1 - a))],
    ['may disallow moves', (model, xs) => model.add(new Sum([xs[0], xs[5]], { upper: 1 }))],
  ])('leaves only the invariant that %s', (_, add) => {
    expect(networkWith(add)).toMatchObject({ count: 23, isWhole: false, isMain: true });
  });

  it('fuses a look-up table of the user’s', () => {
    class Both extends Invariant {
      evaluate = ([a, b]) => a * b;
      valuesOnGrid = () => undefined;
    }
    const { model, xs, cost } = chain(1);
    model.minimize(cost.plus(model.add(new Both([xs[0], xs[5]]))));
    expect(tableNetworkOf(problemOf(model))).toMatchObject({ count: 24, isWhole: true });
  });
});

describe.each([true, false])('tables beside a wide define (hard: %s)', (isHard) => {
  it('are annealed to the optimum', async () => {
    const { model, optimum } = withWideDefine(2, isHard);
    const result = await solve(model, {
      strategy: tabulated(annealedRegions()),
      seed: 1,
      maxSteps: 30_000,
      target: optimum,
    });
    expect([result.feasible, result.objective]).toEqual([true, optimum]);
  });

  it('are searched to a proof', async () => {
    const { model, optimum } = withWideDefine(3, isHard);
    const rebuild = limitedDiscrepancy({ discrepancies: Infinity });
    const strategy = tabulated(variableNeighborhoodSearch({ rebuild, size: fixedShare(1) }));
    expect(await solve(model, { strategy, seed: 1, maxSteps: 1e6 })).toMatchObject({
      status: 'optimal',
      objective: optimum,
    });
  });

  it('keep the table searches of auto', async () => {
    const { statistics } = await solve(withWideDefine(4, isHard).model, { seed: 1, maxSteps: 2000, threads: 1 });
    expect(JSON.stringify(statistics)).toContain('annealedRegions');
  });
});

it('does not take satisfied tables for a proof while the model has more', async () => {
  const model = new Model();
  const xs = model.intVars(3, 0, 1);
  model.minimize(costTable([xs[0], xs[1]], [[[1, 1], 5]], 0).plus(model.define([xs[2]], ([x]) => -x)));
  expect(await solve(model, { strategy: conflictWalk({ maxSteps: 9 }) })).toMatchObject({
    status: 'feasible',
    objective: 0,
  });
});

describe('relaxAndRebuild', () => {
  const stretch = {
    name: 'stretch',
    choose({ random }, size, free) {
      for (let at = random.below(12); free.size < size; at++) free.add(at % 12);
      return true;
    },
  };
  const flipAll = {
    *rebuild(search, free) {
      const move = new Move();
      for (const variable of free.toArray()) move.add(variable, 1 - search.state.values[variable]);
      if (search.state.probe(move) && search.state.delta[0] <= 0) search.commit(move);
      yield;
      return false;
    },
  };

  it.each([
    ['parts of the user’s', { regions: [stretch], rebuild: flipAll, size: (count, last) => 1 + (last % count) }],
    ['the user’s region in a tree search', { regions: [stretch], rebuild: treeRebuild(), size: adaptiveSize() }],
    ['fragments by limited discrepancies', { regions: fragments, rebuild: limitedDiscrepancy() }],
    [
      'connected rows as sub-problems',
      { regions: [connectedRows()], rebuild: subProblemSearch(), size: adaptiveSize() },
    ],
  ])('finds the optimum with %s', async (_, parts) => {
    const { model, cost, byOnes } = chain(5, 12);
    model.minimize(cost);
    const optimum = Math.min(...byOnes);
    const result = await solve(model, { strategy: relaxAndRebuild(parts), seed: 1, maxSteps: 5000, target: optimum });
    expect(result.objective).toBe(optimum);
  });

  it('names a part that is of the wrong kind', () => {
    expect(() => relaxAndRebuild({ regions: [stretch] })).toThrow('relaxAndRebuild: rebuild is');
    expect(() => relaxAndRebuild({ regions: [flipAll], rebuild: flipAll })).toThrow('relaxAndRebuild: a region is');
  });
});
