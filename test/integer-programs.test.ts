import { harden, qualityOf } from '@oneway/models';
import {
  asIntegerProgram,
  bolos,
  boundAscent,
  leashed,
  linearRelaxation,
  Model,
  procedure,
  randomStart,
  randomWalk,
  flip,
  rebounded,
  reducedCostFixing,
  roundedStart,
  sequence,
  solve,
  sum,
  tabuSearch,
  wsat,
} from 'oneway';
import { describe, expect, it } from 'vitest';
import { current, inSearch } from './support/open-search.js';
import { assignments, bruteForce, isFeasible, judged, randomModel } from './support/random-model.js';
import { sampled } from './support/seeds.js';

/** Walser's example (3.12). His trajectories start at (0, 0), so they need `least` to be 0. */
function example(least = 1) {
  const model = new Model();
  const xs = model.intVars(2, least, 5, 'x');
  model.require(sum(xs, [9, 5]).ge(45), { name: 'A' });
  model.require(sum(xs).ge(6), { name: 'B' });
  model.prefer(sum(xs, [8, 5]).le(0), { name: 'C' });
  return { model, xs };
}

/** The assignment after each of the first moves of WSAT(OIP) without noise. */
async function trajectory({ model, xs }, moves, options, wrap = (part) => part) {
  const points = [];
  const walk = wsat({ pHard: 1, pNoise: 0, ...options });
  const traced = procedure('traced', function* (search) {
    search.bound = -Infinity;
    search.shouldYield = () => true;
    const run = walk.run(search);
    for (const steps = search.steps; points.length < moves && !run.next().done;) {
      if (search.steps > steps + points.length) points.push(current(search, xs).join());
    }
    yield;
  });
  const start = xs.map((x) => [x, 0]);
  await inSearch(model, start, (search) => wrap(traced).run(search));
  return points;
}

describe('WSAT(OIP) on example (3.12)', () => {
  it('cycles without a tabu tenure, as in figure 3.8(a)', async () => {
    expect(await trajectory(example(0), 6, { tenure: 0 })).toEqual(['2,0', '4,0', '5,0', '5,1', '5,0', '5,1']);
  });

  it('does not go back with a tenure, as in figure 3.8(b)', async () => {
    const points = await trajectory(example(0), 12, { tenure: 1 });
    expect(points.slice(0, 4)).toEqual(['2,0', '4,0', '5,0', '5,1']);
    expect(points[4]).not.toBe('5,0');
  });

  it.each([{ weights: { A: 100, B: 100 } }, { hardWeight: 100 }, { score: 'euclidean' }])(
    'turns at (4, 0) with %o, as in figure 3.8(c)',
    async (options) => {
      expect(await trajectory(example(0), 3, options)).toEqual(['2,0', '4,0', '4,2']);
    },
  );

  it('keeps to its step size, over holes too', async () => {
    const model = new Model();
    const xs = [model.intVarOf([0, 10, 11, 50, 70, 90, 200])];
    model.require(xs[0].ge(200));
    expect(await trajectory({ model, xs }, 3, {})).toEqual(['11', '70', '200']);
    expect(await trajectory({ model, xs }, 2, { stepSize: 3 })).toEqual(['50', '200']);
  });

  it('breaks ties by frequency and recency', async () => {
    const model = new Model();
    const xs = model.boolVars(5);
    model.require(sum(xs).ge(1));
    model.require(sum(xs).le(0));
    const raised = (await trajectory({ model, xs }, 20, { tenure: 0 })).filter((_, move) => move % 2 === 0);
    expect(new Set(raised.slice(0, 5)).size).toBe(5);
    expect(raised.slice(5)).toEqual(raised.slice(0, 5));
  });

  it('gives 42 at (4, 2), and the LP bounds it by 41.25', async () => {
    const { model, xs } = example();
    const bounds = [];
    const noteBound = procedure('note', function* (search) {
      yield void bounds.push(search.bound);
    });
    const shifted = example(0);
    shifted.model.minimize(shifted.model.realVar(0, 1));
    await solve(shifted.model, { strategy: asIntegerProgram(sequence(linearRelaxation(), noteBound)), maxSteps: 10 });
    expect(bounds[0]).toBeCloseTo(41.25, 9);
    for (const strategy of [wsat({ maxMoves: 20 }), roundedStart(), rebounded(wsat()), bolos()]) {
      const result = await solve(model, { strategy, maxSteps: 2000 });
      expect([result.objective, ...xs.map((x) => result.value(x))], strategy.name).toEqual([42, 4, 2]);
    }
  });

  it('rebounds the soft row to 41.25 and the objective to a third, both rounded up', async () => {
    const limits = [];
    const look = procedure('look', function* ({ problem }) {
      yield void limits.push(problem.rows.upper[2], problem.objective.offset);
    });
    const { model } = example();
    const extra = sum(model.boolVars(2));
    model.require(extra.times(3).ge(1));
    model.minimize(extra);
    await solve(model, { strategy: rebounded(look), maxSteps: 10 });
    expect(limits).toEqual([42, 43]);
  });
});

describe('against brute force', () => {
  const walk = () => wsat({ maxMoves: 30, pNoise: 0.2 });
  it.each(
    Object.entries({
      wsat: walk(),
      'wsat, Euclidean, with the objective as one row': wsat({
        maxMoves: 30,
        score: 'euclidean',
        objectiveRows: 'whole',
      }),
      'wsat with reduced costs': reducedCostFixing(walk()),
      'wsat, rebounded': rebounded(walk()),
      'tabu search on the integer program': asIntegerProgram(tabuSearch(flip())),
      bolos: bolos({ restartEvery: 20 }),
      'bolos by domain size': bolos({ order: 'domain', restartEvery: 20 }),
      'bolos as in the paper': bolos({
        propagation: 'bounds',
        order: 'domain',
        decay: false,
        retries: 0,
        passes: 1,
        repair: 'random',
        restartEvery: 20,
      }),
      'wsat with one term at a time': wsat({ maxMoves: 30, pNoise: 0.2, termSample: 1 }),
    }),
  )('%s finds the optimum, and proves nothing false', async (_, strategy) => {
    for (let seed = 0; seed < sampled(60); seed++) {
      const instance = randomModel(seed, { linear: true, feasible: true });
      const best = bruteForce(instance);
      const result = await solve(instance.model, { strategy, seed, maxSteps: 4000 });
      expect(judged(instance, result), `seed ${seed}`).toEqual(best);
      expect(instance.sign * (result.bound ?? -instance.sign * Infinity)).toBeLessThanOrEqual(best[0] + 1e-6);
    }
  });

  it('the integer program prices every assignment as the soft rows do', () => {
    for (let seed = 0; seed < sampled(60); seed++) {
      const { model, domains, judge } = randomModel(seed, { linear: true, priorities: 1 });
      const { problem, project } = harden(model.store.snapshot().problem);
      for (const x of assignments(domains)) {
        const values = project(Float64Array.from(x));
        expect(values.every((value, node) => problem.domains.has(node, value))).toBe(true);
        expect(Array.from(qualityOf(problem, values), (level) => level + 0)).toEqual(judge(x).slice(0, 2));
      }
    }
  });

  it('boundAscent proves the optimum, and never a bound above it', async () => {
    let proved = 0;
    for (let seed = 0; seed < 300; seed++) {
      const instance = randomModel(seed, { linear: true, feasible: true });
      const best = bruteForce(instance);
      const result = await solve(instance.model, { strategy: boundAscent(), seed, maxSteps: 4000 });
      expect(instance.sign * (result.bound ?? -instance.sign * Infinity)).toBeLessThanOrEqual(best[0] + 1e-6);
      if (result.status !== 'optimal') continue;
      expect(judged(instance, result), `seed ${seed}`).toEqual(best);
      proved += +(result.statistics.find(({ name }) => name === 'boundAscent')?.steps > 0);
    }
    expect(proved).toBeGreaterThan(3);
  });

  it('bolos says optimal or infeasible only when it is', async () => {
    const said = new Set();
    for (let seed = 0; seed < 150; seed++) {
      const instance = randomModel(seed, { linear: true });
      const best = bruteForce(instance);
      const result = await solve(instance.model, { strategy: bolos(), seed, maxSteps: 300 });
      said.add(result.status);
      if (result.status === 'infeasible') expect(isFeasible(best)).toBe(false);
      if (result.status === 'optimal') expect(judged(instance, result)).toEqual(best);
    }
    expect([...said]).toEqual(expect.arrayContaining(['optimal', 'infeasible']));
  });
});

describe('starts and leashes', () => {
  /** The LP takes the first ten items whole, and a quarter of the next. */
  function knapsack() {
    const model = new Model();
    const xs = model.boolVars(40);
    model.require(sum(xs).times(4).le(41));
    model.maximize(
      sum(
        xs,
        Array.from(xs.keys(), (at) => 100.5 - at * 1.01),
      ),
    );
    return { model, xs };
  }
  const startsOf = ({ model, xs }, start) =>
    inSearch(model, undefined, function* (search) {
      const starts = [];
      while (starts.length < 400) {
        yield* start.run(search);
        starts.push(current(search, xs));
      }
      return xs.map((_, at) => starts.filter((values) => values[at] === 1).length / starts.length);
    });

  it('rounds to the nearest, or at random by the fractional part', async () => {
    const expected = Array.from({ length: 40 }, (_, at) => +(at < 10));
    expect(await startsOf(knapsack(), roundedStart())).toEqual(expected);
    const shares = await startsOf(knapsack(), roundedStart({ randomized: true }));
    expect(shares.with(10, 0)).toEqual(expected);
    expect(Math.abs(shares[10] - 0.25)).toBeLessThan(0.07);
  });

  it('starts at zero as often as pZero says', async () => {
    const shares = await startsOf(knapsack(), randomStart({ pZero: 0.9 }));
    expect(shares.reduce((a, b) => a + b) / 40).toBeCloseTo(0.1, 1);
  });

  it('counts an assignment beyond the leash as infeasible', async () => {
    const { model, xs } = knapsack();
    const seen = [];
    const watch = procedure('watch', function* (search) {
      for (let step = 0; step < 8; step++) {
        yield* randomWalk(flip(), { maxSteps: 1 }).run(search);
        const distance = current(search, xs).filter((value, at) => value !== +(at < 10)).length;
        seen.push([search.state.quality.at(-1), Math.max(0, distance - 3)]);
      }
    });
    await solve(model, { strategy: leashed(watch, 3), maxSteps: 100 });
    expect(seen.at(-1)[1]).toBeGreaterThan(0);
    for (const [violation, beyond] of seen) expect(violation).toBe(beyond);
  });

  it('searches fewer variables as reduced costs fix them', async () => {
    const model = new Model();
    const xs = model.boolVars(30);
    model.require(sum(xs).times(2).ge(21));
    model.minimize(
      sum(
        xs,
        Array.from(xs.keys(), (at) => (at < 11 ? 1 + at / 100 : 50)),
      ),
    );
    const free = [];
    const count = procedure('count', function* (search) {
      free.push(search.state.variables.length);
      yield* wsat().run(search);
    });
    const start = xs.map((x) => [x, 1]);
    await solve(model, { strategy: reducedCostFixing(count), start, maxSteps: 5000 });
    expect([free[0], free.at(-1) <= 11]).toEqual([30, true]);
  });
});

describe('parameters', () => {
  it.each([
    ['wsat', { pNoise: 2 }, 'the strategy wsat: pNoise is 2, but must be a probability from 0 to 1'],
    ['wsat', { noise: 0.1 }, /has no parameter "noise"; it has pHard, pNoise/],
    ['bolos', { propagation: 'full' }, /must be one of consistency, bounds/],
    ['tabu', { tenure: 1 }, /has no parameter "tenure"; it has none/],
    [wsat(), { tenure: 1 }, /parameters are for a named strategy/],
    [wsat({ weights: { D: 2 } }), {}, 'wsat: there is a weight for "D", but no such constraint'],
  ])('refuses %o with %o', async (strategy, parameters, message) => {
    await expect(solve(example().model, { strategy, parameters, maxSteps: 10 })).rejects.toThrow(message);
  });

  it.each(['wsat', 'bolos'])('%s names the invariant that it cannot handle', async (strategy) => {
    const { model, xs } = example();
    model.minimize(model.define(xs, ([a, b]) => a * b, 'area'));
    await expect(solve(model, { strategy })).rejects.toThrow(/linear rows.*"area"/);
  });
});
