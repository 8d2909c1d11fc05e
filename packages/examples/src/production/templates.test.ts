import { Random } from 'oneway';
import { describe, expect, it } from 'vitest';
import { upTo } from '../common/grid.js';
import { auditDesign } from './design.js';
import { catFood, herbs, inserts, randomScenarios } from './print-jobs.js';
import { stochasticTemplates } from './stochastic-templates.js';
import { templates } from './templates.js';

/** A model's values for a design, given as pairs of pressings and a layout, in whichever encoding it has. */
function valuesOf(model, design) {
  const values = {};
  design.forEach(([pressings, layout], template) => {
    const isSmall = model.variables.some(({ name }) => name === 'pressings[0]');
    if (isSmall) values[`pressings[${template}]`] = pressings;
    layout.forEach((taken, variation) => {
      for (const place of isSmall ? [1, 2, 4, 8].filter((place) => taken & place) : []) {
        values[`bit[${template},${variation},${place}]`] = 1;
        values[`product[${template},${variation},${place}]`] = pressings;
      }
      if (isSmall) return;
      values[`slots[${template},${variation}]`] = taken;
      for (const place of upTo(12).filter((place) => (pressings >> place) & 1)) {
        values[`bit[${template},${place}]`] = 1;
        values[`product[${template},${place},${variation}]`] = taken;
      }
    });
  });
  return values;
}

const long = [260, [1, 1, 1, 2, 2, 2, 0]];
const short = [158, [0, 0, 0, 0, 0, 2, 7]];
const bestOfThree = [
  [250, [1, 0, 0, 2, 2, 0, 4]],
  [107, [0, 0, 1, 0, 0, 7, 1]],
  [51, [0, 5, 3, 0, 0, 1, 0]],
];

describe('template design', () => {
  it('has the published demands', () => {
    const sizes = [catFood, herbs, inserts].map(({ demand }) => [demand.length, demand.reduce((a, b) => a + b)]);
    expect(sizes).toEqual([
      [7, 3665],
      [30, 3500],
      [50, 9358],
    ]);
  });

  it.each([
    [418, [long, short]],
    [408, bestOfThree],
  ])('admits the optimum of %i for cat food', (objective, design) => {
    const { model, audit, render } = templates(catFood, design.length);
    const solution = model.evaluate(valuesOf(model, design));
    expect(solution).toMatchObject({ objective, feasible: true });
    expect(audit(solution)).toEqual({ objective, faults: [] });
    expect(render(solution)).toContain(`${objective} thousand pressings`);
  });

  it.each([
    ['variation 6 is short', [157, short[1]]],
    ['fills 10 slots', [158, [1, 0, 0, 0, 0, 2, 7]]],
    ['fills 8 slots', [255, [0, 0, 0, 0, 0, 2, 6]]],
  ])('rejects a design for "%s"', (words, second) => {
    const { model, audit } = templates(catFood, 2);
    const solution = model.evaluate(valuesOf(model, [long, second]));
    expect(audit(solution).faults).toEqual([expect.stringContaining(words)]);
    expect(solution.feasible).toBe(false);
  });

  it('rejects fractional pressings and slots', () => {
    const split = auditDesign({ slots: 1, demand: [0, 0] }, [{ layout: [0.5, 0.5], pressings: 1 }]);
    expect(split.faults).toContainEqual(expect.stringContaining('number of slots'));
    const { faults } = auditDesign({ slots: 1, demand: [1] }, [{ layout: [1], pressings: 1.5 }]);
    expect(faults).toEqual([expect.stringContaining('number of pressings')]);
  });
});

describe('stochastic template design', () => {
  it('prices scrap and shortage', () => {
    const job = {
      slots: 3,
      scenarios: [
        [4, 9],
        [8, 5],
      ],
      scrapCost: [1, 2],
      shortageCost: [5, 7],
    };
    const { model, audit, render } = stochasticTemplates(job, 1);
    const solution = model.evaluate(valuesOf(model, [[3, [2, 1]]]));
    const objective = (1 * 2 + 7 * 6 + 5 * 2 + 7 * 2) / 2;
    expect([solution.objective, audit(solution)]).toEqual([objective, { objective, faults: [] }]);
    expect(render(solution)).toContain('expected cost 34.00');
  });

  it('rejects a template that is not full', () => {
    const { model, audit } = stochasticTemplates(randomScenarios(catFood, 16), 2);
    const solution = model.evaluate(valuesOf(model, [long, [158, [0, 0, 0, 0, 0, 2, 6]]]));
    expect([solution.feasible, audit(solution).faults]).toEqual([false, ['template 1 fills 8 slots, but has 9']]);
  });
});

describe.each([
  ['known', () => templates(catFood, 3)],
  ['uncertain', () => stochasticTemplates(randomScenarios(catFood, 16), 3)],
])('the model for %s demand', (_, build) => {
  const { model, audit } = build();

  it('agrees with its checker on designs near a good one', () => {
    const random = new Random(1);
    const verdicts = new Set();
    for (let trial = 0; trial < 100; trial++) {
      const design = bestOfThree.map(([pressings, layout]) => [pressings - 5 + random.below(60), [...layout]]);
      if (random.chance(0.3)) design[random.below(3)][1][random.below(7)]++;
      if (random.chance(0.3)) random.shuffle(design[random.below(3)][1]);
      const solution = model.evaluate(
        valuesOf(
          model,
          design.sort(([a], [b]) => b - a),
        ),
      );
      const { objective, faults } = audit(solution);
      expect([faults.length === 0, objective]).toEqual([solution.feasible, solution.objective]);
      verdicts.add(solution.feasible);
    }
    expect(verdicts.size).toBe(2);
  });

  it('lets no product differ from its factors’ product, even when their total is kept', () => {
    const values = valuesOf(model, bestOfThree);
    const products = model.variables.map(({ name }) => name).filter((name) => name.startsWith('product[0,'));
    products.forEach((name, at) => {
      const next = products[(at + 1) % products.length];
      const raised = { ...values, [name]: (values[name] ?? 0) + 1 };
      for (const changed of [raised, { ...raised, [next]: (values[next] ?? 0) - 1 }]) {
        const broken = model.evaluate(changed).violations.map(({ name }) => name);
        expect(broken.join()).toMatch(/off|atMost|atLeast|share|domain/);
      }
    });
  });
});
