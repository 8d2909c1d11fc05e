import { Random } from 'oneway';
import { describe, expect, it } from 'vitest';
import { modelRb } from './model-rb.js';
import { randomCsp } from './random-csp.js';

const valuesOf = (answer) => Object.fromEntries(answer.map((value, at) => [`x[${at}]`, value]));

describe('Model RB', () => {
  const { planted, values } = randomCsp(12, 3);
  const { model, audit, render } = modelRb(12, 3);

  it.each([
    [30, 15, 284, 56],
    [59, 26, 669, 169],
  ])('has the size of frb%i-%i', (variables, values, constraints, forbidden) => {
    const csp = randomCsp(variables, 1);
    expect([csp.values, csp.constraints.length]).toEqual([values, constraints]);
    expect(new Set(csp.constraints[0].forbidden.map(String)).size).toBe(forbidden);
    expect(csp.constraints.every(({ x, y }) => x !== y)).toBe(true);
  });

  it('plants a solution that depends on the seed', () => {
    const solution = model.evaluate(valuesOf(planted));
    expect(solution.feasible).toBe(true);
    expect(audit(solution)).toEqual({ objective: 0, faults: [] });
    expect(render(solution)).toContain('83 of 83 constraints hold');
    expect(new Set(planted).size).toBeGreaterThan(3);
    expect(randomCsp(12, 4).planted).not.toEqual(planted);
  });

  it('agrees with its checker on wrong answers', () => {
    const random = new Random(1);
    for (let trial = 0; trial < 10; trial++) {
      const solution = model.evaluate(valuesOf(planted.map(() => random.below(values))));
      expect(solution.feasible).toBe(false);
      expect(audit(solution).faults).toHaveLength(solution.violations.length);
    }
    expect(audit(model.evaluate({ ...valuesOf(planted), 'x[0]': values })).faults).toEqual(['x[0] cannot be 7']);
  });

  it.each([1, 2.5])('refuses %d variables', (variables) => {
    expect(() => modelRb(variables, 1)).toThrow('a whole number of at least 2');
  });
});
