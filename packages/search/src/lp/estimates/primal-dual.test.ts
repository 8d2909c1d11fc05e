import { describe, expect, it } from 'vitest';
import { problemOf, programs } from '../../../../../test/support/relaxed-programs.js';
import { PrimalDual } from './primal-dual.js';

describe('the first-order method', () => {
  it('comes close to the optimum of the relaxation', () => {
    const feasible = [...programs(60, 15)].filter(({ relaxed }) => relaxed < Infinity);
    const close = feasible.filter(({ program, relaxed }) => {
      const method = new PrimalDual(problemOf(program));
      while (method.iterations < 3000) method.iterate();
      const objective = method.values.reduce((total, value, at) => total + value * program.columns[at].cost, 0);
      return Math.abs(objective - relaxed) < 0.01 * (1 + Math.abs(relaxed));
    });
    expect(close.length).toBeGreaterThan(0.9 * feasible.length);
  });
});
