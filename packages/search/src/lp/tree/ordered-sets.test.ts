import { Random } from '@oneway/core';
import { toColumns } from '@oneway/invariants';
import { expect, it } from 'vitest';
import { optimumOf, toModel } from '../../../../../test/support/random-program.js';
import { problemOf } from '../../../../../test/support/relaxed-programs.js';
import { branchAndCut, solve } from '../../index.js';
import { findOrderedSets } from './ordered-sets.js';

/** Three choices of a level from 0 to 11, whose costs are not convex, and whose levels add up to 17. */
function levels(seed, unused) {
  const random = new Random(seed);
  const columns = Array.from({ length: 36 }, () => ({
    lower: 0,
    upper: 1,
    integer: true,
    cost: random.below(50) - 25,
  }));
  const row = (factorOf, total) => {
    const factors = columns.map((_, at) => factorOf(at));
    const limit = unused === 0 ? total : factors.reduce((all, factor) => all + factor) - total;
    return { factors, lower: limit, upper: limit };
  };
  return {
    columns,
    rows: [...[0, 1, 2].map((set) => row((at) => +(Math.floor(at / 12) === set), 1)), row((at) => at % 12, 17)],
  };
}

it.each([0, 1])('a tree branches on halves of ordered sets whose unused members are %i', async (unused) => {
  for (let seed = 0; seed < 8; seed++) {
    const program = levels(seed, unused);
    const problem = problemOf(program);
    const { sets } = findOrderedSets(problem, toColumns(problem.rows, 36));
    expect(sets.map((set) => [set.nodes.length, set.unused])).toEqual(Array(3).fill([12, unused]));
    expect((await solve(toModel(program), { strategy: branchAndCut(), seed, maxSteps: 5000 })).objective).toBe(
      optimumOf(program),
    );
  }
});
