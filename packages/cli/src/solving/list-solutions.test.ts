import { readFlatZinc } from '@oneway/formats';
import { solve } from '@oneway/search';
import { describe, expect, it } from 'vitest';
import { listSolutions } from './list-solutions.js';

/** `hidden` is not printed, so each solution comes in several copies. */
const TEXT = `var 1..5: a :: output_var; var 1..5: b :: output_var; var 0..2: hidden;
  constraint int_ne(a, b); constraint int_lin_le([1, 1, 1], [a, b, hidden], 8);`;
const VALUES = [1, 2, 3, 4, 5];
const TRUTH = VALUES.flatMap((a) => VALUES.filter((b) => a !== b && a + b <= 8).map((b) => `a = ${a};\nb = ${b};\n`));

async function list(text, { most = Infinity, sweepSteps = 10_000 }) {
  const read = () => readFlatZinc(`${text} solve satisfy;`);
  const file = await read();
  const found: string[] = [];
  const isComplete = await listSolutions(file, await solve(file.model, { maxSteps: 1000 }), {
    read,
    solve: (model, options) => solve(model, { ...options, maxSteps: options.strategy ? sweepSteps : 200 }),
    onSolution: (solution) => found.push(solution),
    isOver: () => found.length === most,
  });
  return { found: found.sort(), isComplete };
}

describe('a listing', () => {
  it.each([10_000, 20, 0])('has each solution once, when the sweep gets %i steps', async (sweepSteps) => {
    expect(await list(TEXT, { sweepSteps })).toEqual({ found: TRUTH, isComplete: true });
  });

  it.each([10_000, 0])('is not complete when it is cut short, with a sweep of %i steps', async (sweepSteps) => {
    const { found, isComplete } = await list(TEXT, { most: 4, sweepSteps });
    expect([found.filter((solution) => TRUTH.includes(solution)).length, isComplete]).toEqual([4, false]);
  });
});
