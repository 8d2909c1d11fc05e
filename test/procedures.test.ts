import { bestImprovement, conflictOnly, firstImprovement, flip, ifFeasible, iteratedLocalSearch } from 'oneway';
import { lateAcceptance, limit, Model, portfolio, procedure, randomWalk, repeat, restart, sequence } from 'oneway';
import {
  compareQuality,
  simulatedAnnealing,
  solve,
  strategyNames,
  sum,
  swap,
  tabuSearch,
  union,
  weightedSearch,
} from 'oneway';
import { describe, expect, it } from 'vitest';
import { current, inSearch } from './support/open-search.js';
import { assignments, bruteForce, isFeasible, judged, randomModel } from './support/random-model.js';
import { sampled } from './support/seeds.js';

const flipsOf = (domains, x) => assignments(domains).filter((y) => y.filter((value, i) => value !== x[i]).length === 1);
const stepsOf = (result, name) => result.statistics.find((part) => part.name === name)?.steps;

/** Minimises the cost that the bits, read as a binary number, pick from the list. */
function line(costs) {
  const model = new Model();
  const bits = model.boolVars(Math.log2(costs.length));
  model.minimize(model.define(bits, (values) => costs[parseInt(values.join(''), 2)]));
  return { model, bits, zeros: bits.map((bit) => [bit, 0]) };
}

/** A model that no part solves to a proved optimum. */
function rugged(size = 30) {
  const model = new Model();
  const x = model.boolVars(size, 'x');
  model.minimize(model.define(x, (values) => values.reduce((hash, bit) => (31 * hash + bit) % 9973, 7)));
  return { model, x };
}

describe('descents', () => {
  it('bestImprovement makes the best of all moves, and firstImprovement ends at a local optimum', async () => {
    let checked = 0;
    for (let seed = 0; seed < sampled(100); seed++) {
      const { model, variables, domains, judge } = randomModel(seed);
      const x = domains.map(([least]) => least);
      const start = variables.map((variable, i) => [variable, x[i]]);
      const after = (part) =>
        inSearch(model, start, function* (search) {
          yield* part.run(search);
          return current(search, variables);
        });
      const [stepped, settled] = [
        await after(bestImprovement(flip(), { maxSteps: 1 })),
        await after(firstImprovement(flip())),
      ];
      if (!stepped) continue;
      checked++;
      expect(judge(stepped)).toEqual([x, ...flipsOf(domains, x)].map(judge).sort(compareQuality)[0]);
      expect(flipsOf(domains, settled).filter((y) => compareQuality(judge(y), judge(settled)) < 0)).toEqual([]);
    }
    expect(checked).toBeGreaterThan(sampled(70));
  });
});

describe('tabuSearch', () => {
  const path = ({ model, bits, zeros }, steps, options) =>
    inSearch(model, zeros, function* (search) {
      const [part, visited] = [tabuSearch(flip(), { maxSteps: 1, ...options }), []];
      for (let step = 0; step < steps; step++) {
        yield* part.run(search);
        visited.push(current(search, bits).join(''));
      }
      return visited;
    });
  //                000 001 010 011 100 101 110 111
  const costs = () => line([10, 11, 20, 12, 20, 20, 1, 13]);

  it('refuses a tabu move, even the best', async () => {
    expect(await path(costs(), 2, { tenure: 0 })).toEqual(['001', '000']);
    expect(await path(costs(), 4, { tenure: 9, aspiration: false })).toEqual(['001', '011', '111', '111']);
  });

  it('unless it aspires', async () => {
    expect(await path(costs(), 4, { tenure: 9 })).toEqual(['001', '011', '111', '110']);
    expect(await path(costs(), 2, { tenure: () => 9, aspiration: (after) => after[0] === 10 })).toEqual(['001', '000']);
  });
});

describe('every procedure, on small random models with invariants', () => {
  const walk = (maxSteps) => randomWalk(flip(), { maxSteps });
  it.each(
    Object.entries({
      tabuSearch: restart(tabuSearch(union(flip(), swap()), { maxStall: 30 })),
      simulatedAnnealing: restart(simulatedAnnealing(flip(), { maxSteps: 200 })),
      lateAcceptance: restart(lateAcceptance(flip(), { length: 10, maxSteps: 100 })),
      weightedSearch: restart(weightedSearch(union(flip(), swap()), { maxSteps: 30 })),
      restart: restart(bestImprovement(flip())),
      iteratedLocalSearch: iteratedLocalSearch({ perturb: walk(4), improve: firstImprovement(flip()) }),
      portfolio: portfolio([weightedSearch({ maxSteps: 50 }), sequence(walk(5), firstImprovement(flip()))]),
    }),
  )('%s reaches the optimum', async (_, strategy) => {
    for (let seed = 0; seed < sampled(40); seed++) {
      const instance = randomModel(seed);
      const result = await solve(instance.model, { strategy, seed, maxSteps: 3000, check: true, definitions: 'none' });
      expect(judged(instance, result), `seed ${seed}`).toEqual(bruteForce(instance));
    }
  });

  it.each(strategyNames)('strategy %s proves the best at once', async (strategy) => {
    for (let seed = 0; seed < sampled(100); seed++) {
      const instance = randomModel(seed, { linear: ['wsat', 'bolos'].includes(strategy) });
      const best = bruteForce(instance);
      const result = await solve(instance.model, { strategy, seed, maxSteps: 1000 });
      expect([judged(instance, result), result.status], `seed ${seed}`).toEqual([
        best,
        isFeasible(best) ? 'optimal' : 'infeasible',
      ]);
      expect(result.steps).toBeLessThan(1000);
    }
  });

  it.each(strategyNames)('strategy %s covers a long cycle nearly optimally, and repeats', async (strategy) => {
    const model = new Model();
    const x = model.boolVars(3 * sampled(500));
    x.forEach((_, i) => model.require(sum([0, 1, 2].map((step) => x[(i + step) % x.length])).ge(1)));
    model.minimize(sum(x));
    const [first, second] = [
      await solve(model, { strategy, maxSteps: sampled(3000) }),
      await solve(model, { strategy, maxSteps: sampled(3000) }),
    ];
    expect([first.feasible, first.objective < 1.4 * sampled(500)]).toEqual([true, true]);
    expect(x.map((v) => second.value(v))).toEqual(x.map((v) => first.value(v)));
  });
});

describe('limits', () => {
  it('are exact through any nesting, and the statistics add up', async () => {
    const inner = repeat(
      sequence(randomWalk(flip(), { maxSteps: 7, name: 'a' }), tabuSearch(flip(), { maxSteps: 3, name: 'b' })),
    );
    const strategy = sequence(limit(inner, { maxSteps: 28, name: 'first' }), lateAcceptance(flip(), { name: 'rest' }));
    const result = await solve(rugged().model, { strategy, maxSteps: 100 });
    expect(['a', 'b', 'first', 'rest'].map((name) => stepsOf(result, name))).toEqual([21, 7, 28, 72]);
    expect(result.steps).toBe(100);
  });

  it('count steps without improvement', async () => {
    const { model, zeros } = line([3, 2, 9, 1]);
    const strategy = bestImprovement(flip(), { force: true, maxStall: 5 });
    expect((await solve(model, { strategy, start: zeros, maxSteps: 100 })).steps).toBe(2 + 5);
  });

  it('end a part that has no time, and a loop whose parts cannot move', async () => {
    const { model } = rugged();
    const stuck = repeat(
      sequence(randomWalk(flip(), { timeLimit: 0 }), repeat(tabuSearch(conflictOnly())), randomWalk(flip([]))),
    );
    for (const strategy of [
      stuck,
      portfolio([stuck, stuck]),
      iteratedLocalSearch({ perturb: stuck, improve: stuck }),
    ]) {
      expect((await solve(model, { strategy, maxSteps: 1e9 })).steps).toBe(0);
    }
  });

  it('let an abort reach a procedure of the user, run its cleanup, and keep the best', async () => {
    const { model } = rugged();
    const controller = new AbortController();
    let [least, isCleanedUp] = [Infinity, false];
    const wander = procedure('wander', function* (search) {
      try {
        for (;;) {
          least = Math.min(least, search.state.quality[0]);
          if (search.steps === 200) controller.abort();
          yield;
          const variable = search.random.below(30);
          search.commitOne(variable, 1 - search.state.values[variable]);
        }
      } finally {
        isCleanedUp = true;
      }
    });
    const result = await solve(model, { strategy: repeat(sequence(wander)), signal: controller.signal, maxSteps: 1e9 });
    expect([result.steps, result.objective, isCleanedUp]).toEqual([200, least, true]);
  });
});

describe('combinators', () => {
  it('ifFeasible changes over at the very step', async () => {
    const { model, x } = rugged(6);
    model.require(sum(x).le(3));
    const seen = [];
    const noting = (name) =>
      procedure(name, function* (search) {
        for (;;) {
          seen.push(`${name} ${search.state.feasible}`);
          const variable = search.random.below(6);
          search.commitOne(variable, 1 - search.state.values[variable]);
          if (search.shouldYield()) yield;
        }
      });
    await solve(model, { strategy: ifFeasible(noting('yes'), noting('no')), maxSteps: 300 });
    expect([...new Set(seen)].sort()).toEqual(['no false', 'yes true']);
  });

  it('iteratedLocalSearch goes back when it does not accept', async () => {
    const { model, bits, zeros } = line([1, 5, 5, 2]);
    const after = (accept) =>
      inSearch(model, zeros, function* (search) {
        const perturb = sequence(...bits.map((bit) => randomWalk(flip([bit]), { maxSteps: 1 })));
        yield* iteratedLocalSearch({ perturb, improve: firstImprovement(flip()), accept, times: 1 }).run(search);
        return current(search, bits);
      });
    expect([await after(undefined), await after(() => true)]).toEqual([
      [0, 0],
      [1, 1],
    ]);
  });

  it('portfolio gives more time to the part that pays off', async () => {
    const model = new Model();
    const x = model.intVar(0, 1e9);
    model.maximize(x);
    const busy = (name, gain) =>
      procedure(name, function* (search) {
        for (;;) {
          search.commitOne(x.index, search.read(x) + gain);
          search.clock.work += 10_000;
          yield;
        }
      });
    const strategy = portfolio([busy('idle', 0), busy('useful', 1)]);
    const result = await solve(model, { strategy, start: [[x, 0]], maxSteps: 3000 });
    expect(stepsOf(result, 'useful')).toBeGreaterThan(3 * stepsOf(result, 'idle'));
    expect(stepsOf(result, 'idle')).toBeGreaterThan(100);
  });

  it('a move outside a domain is refused by name', async () => {
    const strategy = procedure('wild', function* (search) {
      yield void search.commitOne(3, 2);
    });
    await expect(solve(rugged().model, { strategy })).rejects.toThrow(
      'gives "x[3]" the value 2, which is not in its domain',
    );
  });
});
