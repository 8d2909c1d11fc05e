import { Random } from '@oneway/core';
import { binLoads, binPacking, countDistinct, fewerBins, holderOf, max, Model, partition, solve, sum } from 'oneway';
import { describe, expect, it } from 'vitest';

const range = (count) => Array.from({ length: count }, (_, at) => at);
const total = (numbers) => numbers.reduce((all, own) => all + own, 0);
const priceOfUsed = (binOf, { prices }) => total([...new Set(binOf)].map((bin) => prices[bin]));

function onSets({ sizes, capacities, conflicts = [] }, limitOf = (_, bin) => capacities[bin]) {
  const model = new Model();
  const bins = model.setVars(capacities.length, sizes.length, 'bin');
  model.require(partition(bins));
  bins.forEach((set, bin) => model.require(set.sumOf(sizes).le(limitOf(model, bin))));
  for (const [a, b] of conflicts) model.require(holderOf(bins, a).ne(holderOf(bins, b)));
  return { model, bins };
}

function onIntegers({ sizes, capacities, conflicts = [] }, limitsOf = () => ({ capacities })) {
  const model = new Model();
  const binOf = model.intVars(sizes.length, 0, capacities.length - 1, 'bin');
  const limits = limitsOf(model);
  model.require(binPacking(binOf, sizes, limits));
  for (const [a, b] of conflicts) model.require(binOf[a].ne(binOf[b]));
  return { model, binOf, limits };
}

const minimizing = (model, objective) => (model.minimize(objective), model);
const priced = (flags, { prices }) => sum(flags.map((flag, bin) => sum([flag]).times(prices[bin])));

/** Each way to write a packing, with what a placement costs in it. */
const forms = {
  'sets in use': {
    build(data) {
      const { model, bins } = onSets(data);
      return minimizing(
        model,
        priced(
          bins.map((set) => set.size.gt(0)),
          data,
        ),
      );
    },
    cost: priceOfUsed,
  },
  'sets with switches': {
    build(data) {
      const used = [];
      const { model } = onSets(data, (own, bin) => (used[bin] = own.intVar(0, 1)).times(data.capacities[bin]));
      return minimizing(model, priced(used, data));
    },
    cost: (binOf, data) =>
      priceOfUsed(
        binOf.filter((_, item) => data.sizes[item] > 0),
        data,
      ),
  },
  max: {
    build(data) {
      const { model, binOf } = onIntegers(data);
      return minimizing(model, max(binOf).plus(1));
    },
    cost: (binOf) => Math.max(...binOf) + 1,
  },
  countDistinct: {
    build(data) {
      const { model, binOf } = onIntegers(data);
      return minimizing(model, countDistinct(binOf));
    },
    cost: (binOf) => new Set(binOf).size,
  },
  'load variables': {
    build(data) {
      const { model, limits } = onIntegers(data, (own) => ({
        loads: data.capacities.map((most) => own.intVar(0, most)),
      }));
      return minimizing(
        model,
        priced(
          limits.loads.map((load) => load.gt(0)),
          data,
        ),
      );
    },
    cost: (binOf, data) =>
      priceOfUsed(
        binOf.filter((_, item) => data.sizes[item] > 0),
        data,
      ),
  },
  binLoads: {
    build(data) {
      const { model, binOf } = onIntegers(data);
      return minimizing(
        model,
        priced(
          binLoads(binOf, data.sizes, data.capacities.length).map((load) => load.gt(0)),
          data,
        ),
      );
    },
    cost: (binOf, data) =>
      priceOfUsed(
        binOf.filter((_, item) => data.sizes[item] > 0),
        data,
      ),
  },
};

function bruteForce(data, cost, binOf = []) {
  const { sizes, capacities, conflicts } = data;
  if (binOf.length < sizes.length)
    return Math.min(...capacities.map((_, bin) => bruteForce(data, cost, [...binOf, bin])));
  const fits = capacities.every((most, bin) => total(sizes.filter((_, item) => binOf[item] === bin)) <= most);
  return fits && conflicts.every(([a, b]) => binOf[a] !== binOf[b]) ? cost(binOf, data) : Infinity;
}

/** Items that fill so many bins exactly, three to a bin. */
function triplets(count, seed) {
  const random = new Random(seed);
  const sizes = range(count).flatMap(() => {
    const first = 380 + random.below(110);
    const second = 250 + random.below((1000 - first) / 2 - 250);
    return [first, second, 1000 - first - second];
  });
  return { sizes, capacities: range(2 * count).map(() => 1000), prices: range(2 * count).map(() => 1) };
}

describe.each(Object.entries(forms))('a packing written with %s', (name, { build, cost }) => {
  it('never has a bound above the optimum', async () => {
    let proofs = 0;
    for (let seed = 1; seed <= 25; seed++) {
      const random = new Random(seed);
      const bins = range(2 + random.below(3));
      const data = {
        sizes: range(2 + random.below(4)).map(() => random.below(8)),
        capacities: bins.map(() => (seed % 2 ? 9 : 3 + random.below(10))),
        prices: bins.map(() => (seed % 3 ? 2 : random.below(7) - 1)),
        conflicts: seed % 4 ? [] : [[0, 1]],
      };
      const optimum = bruteForce(data, cost);
      const result = await solve(build(data), { strategy: fewerBins(), seed, maxSteps: 100, threads: 1 });
      if (result.status === 'infeasible') expect(optimum).toBe(Infinity);
      else expect(result.bound ?? -Infinity).toBeLessThanOrEqual(optimum);
      if (result.status === 'optimal') expect(result.objective).toBe(optimum);
      proofs += +(result.status === 'optimal');
    }
    if (name !== 'binLoads') expect(proofs).toBeGreaterThan(8);
  });

  it('is packed perfectly by auto', async () => {
    const result = await solve(build(triplets(12, 1)), { seed: 1, maxSteps: 20_000, threads: 1, target: 12 });
    expect(result.objective).toBe(12);
    expect(result.status).toBe(name === 'binLoads' ? 'feasible' : 'optimal');
  });
});

describe('fewerBins', () => {
  it.each(['sets in use', 'max'])('keeps to conflicts that only probes show, with %s', async (name) => {
    const conflicts = range(30)
      .flatMap((item) => [3, 7].map((gap) => [item, item + gap]))
      .filter(([, b]) => b < 36);
    const model = forms[name].build({ ...triplets(12, 2), conflicts });
    const result = await solve(model, { strategy: fewerBins(), seed: 1, maxSteps: 5000, threads: 1 });
    expect([result.status, result.objective]).toEqual(['optimal', 12]);
  });

  it('takes its bound from the tightest of several capacities', async () => {
    const { model, bins } = onSets({
      sizes: range(20).map((item) => 0.1 * (1 + (item % 3))),
      capacities: range(12).map(() => 0.6),
    });
    for (const set of bins) model.require(set.size.le(2));
    model.minimize(sum(bins.map((set) => set.size.gt(0))));
    const result = await solve(model, { strategy: fewerBins(), seed: 1, maxSteps: 1000, threads: 1 });
    expect([result.status, result.objective]).toEqual(['optimal', 10]);
  });

  it('leaves pinned items where they are', async () => {
    const data = triplets(8, 3);
    const { model, bins } = onSets(data);
    model.minimize(sum(bins.map((set) => set.size.gt(0))));
    const options = { start: new Map([[bins[15], [0, 1, 2]]]), pin: [bins[15], [bins[12], [4]]] };
    const result = await solve(model, { ...options, strategy: fewerBins(), seed: 1, maxSteps: 5000, threads: 1 });
    expect([result.status, result.objective]).toEqual(['optimal', 8]);
    expect(result.items(bins[15])).toEqual([0, 1, 2]);
    expect(result.items(bins[12])).toContain(4);
  });

  it('proves nothing from a capacity that is only preferred', async () => {
    const model = new Model();
    const bins = model.setVars(3, 6, 'bin');
    model.require(partition(bins));
    for (const set of bins) model.prefer(set.size.le(2), { weight: 1 });
    model.minimize(sum(bins.map((set) => sum([set.size.gt(0)]).times(10))));
    expect((await solve(model, { strategy: fewerBins(), maxSteps: 100, threads: 1 })).bound).toBeLessThanOrEqual(14);
  });
});
