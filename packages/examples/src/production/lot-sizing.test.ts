import { Random } from 'oneway';
import { describe, expect, it } from 'vitest';
import { productionExamples } from './index.js';
import { lotSizing } from './lot-sizing.js';
import { oneShiftIn, randomItems } from './plant.js';

const evaluate = (model, plan) =>
  model.evaluate(
    plan.flatMap((row, item) => row.flatMap((units, week) => (units ? [[`make[${item},${week}]`, units]] : []))),
  );

const small = {
  items: [
    { lot: 10, leastRun: 20, labour: 1, holdingCost: 2, demand: [0, 15, 0, 35, 0] },
    { lot: 5, leastRun: 5, labour: 3, holdingCost: 1, demand: [0, 0, 10, 0, 5] },
  ],
  capacity: [60, 50, 30, 30, 30],
};

describe('lot sizing', () => {
  const { model, audit } = lotSizing(small);

  it('charges for every week in stock, also after the last order', () => {
    const solution = evaluate(model, [
      [30, 0, 0, 30, 0],
      [0, 5, 10, 0, 0],
    ]);
    const objective = 2 * (30 + 15 + 15 + 10 + 10) + (5 + 5 + 5);
    expect(audit(solution)).toEqual({ objective, faults: [] });
    expect(solution).toMatchObject({ objective, feasible: true });
  });

  it.each([
    ['not whole lots', [25, 0, 0, 30, 0], [0, 5, 10, 0, 0]],
    ['below the least run', [10, 20, 0, 20, 0], [0, 5, 10, 0, 0]],
    ['are late', [20, 0, 0, 20, 0], [0, 5, 10, 0, 0]],
    ['of labour', [20, 0, 0, 30, 0], [0, 0, 15, 0, 0]],
  ])('rejects a plan for "%s"', (words, ...plan) => {
    const solution = evaluate(model, plan);
    expect(audit(solution).faults).toEqual([expect.stringContaining(words)]);
    expect(solution.feasible).toBe(false);
  });

  it('agrees with its checker on random plans', () => {
    const random = new Random(1);
    const { domains } = model.store.snapshot().problem;
    let feasible = 0;
    for (let trial = 0; trial < 1000; trial++) {
      const solution = model.evaluate(
        model.variables.map((x) => [x, domains.nearest(x.index, random.below(2) * random.below(40))]),
      );
      const { objective, faults } = audit(solution);
      expect(faults.length === 0).toBe(solution.feasible);
      if (!solution.feasible) continue;
      expect(objective).toBe(solution.objective);
      feasible++;
    }
    expect(feasible).toBeGreaterThan(10);
  });

  describe('at full size', () => {
    const { items, plan } = randomItems(190, oneShiftIn(28, 52));

    it('has a feasible plan under the tightest profile', () => {
      const { model, audit, render } = productionExamples.find(({ name }) => name === 'lot-sizing').build();
      const solution = evaluate(model, plan);
      expect(solution.feasible).toBe(true);
      expect(audit(solution)).toEqual({ objective: solution.objective, faults: [] });
      expect(render(solution).split('\n')).toHaveLength(54);
      expect(render(solution)).toContain(`holding ${solution.objective} + labour 9085000`);
    });

    it('overloads even the loosest profile when everything is made as late as can be', () => {
      const load = Array(52).fill(0);
      for (const { lot, leastRun, labour, demand } of items) {
        let stock = 0;
        demand.forEach((units, week) => {
          const made = units > stock ? Math.max(leastRun, lot * Math.ceil((units - stock) / lot)) : 0;
          stock += made - units;
          load[week] += labour * made;
        });
      }
      expect(Math.max(...load)).toBeGreaterThan(300_000);
    });
  });
});
