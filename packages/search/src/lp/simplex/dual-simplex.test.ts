import { Random } from '@oneway/core';
import { describe, expect, it } from 'vitest';
import { optimumOf } from '../../../../../test/support/random-program.js';
import { near, problemOf, programs } from '../../../../../test/support/relaxed-programs.js';
import { sampled } from '../../../../../test/support/seeds.js';
import { DualSimplex } from './dual-simplex.js';

describe('the dual simplex method', () => {
  it('agrees with HiGHS, afresh and after bounds have been narrowed and widened', () => {
    const outcomes = { optimal: 0, infeasible: 0 };
    for (const { seed, program } of programs(150, 60)) {
      const random = new Random(seed);
      const simplex = new DualSimplex(problemOf(program), { work: 0 }, random);
      simplex.setObjective(problemOf(program).objective, true);
      for (let round = 0; round < 4; round++) {
        const fixed = (column) => ({ ...column, lower: column.planted, upper: column.planted });
        const columns = program.columns.map((column) => (random.chance(0.2 * (round % 2)) ? fixed(column) : column));
        columns.forEach(({ lower, upper }, node) => simplex.setRange(node, lower, upper));
        const [outcome, optimum] = [simplex.solve(Infinity), optimumOf({ ...program, columns }, true)];
        const found = outcome === 'infeasible' ? Infinity : simplex.objective;
        expect(found, `seed ${seed}`).toEqual(optimum < Infinity ? near(optimum, 1e-7) : optimum);
        outcomes[outcome]++;
      }
    }
    expect(Math.min(outcomes.optimal, outcomes.infeasible)).toBeGreaterThan(sampled(20));
  });

  it('keeps its factors right through hundreds of updates of a dense basis', () => {
    const random = new Random(1);
    const columns = Array.from({ length: 220 }, () => ({
      lower: 0,
      upper: 9,
      integer: false,
      cost: -1 - random.below(20),
    }));
    const row = () => ({
      factors: columns.map(() => (random.chance(0.2) ? random.below(9) - 2 : 0)),
      lower: 5,
      upper: 60,
    });
    const program = { columns, rows: Array.from({ length: 160 }, row) };
    const simplex = new DualSimplex(problemOf(program), { work: 0 }, random);
    expect([simplex.solve(Infinity), simplex.objective]).toEqual(['optimal', near(optimumOf(program, true))]);
    expect(simplex.iterations).toBeGreaterThan(200);
  });
});
