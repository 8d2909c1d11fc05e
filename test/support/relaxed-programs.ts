import { expect } from 'vitest';
import { optimumOf, randomProgram, toModel } from './random-program.js';
import { sampled } from './seeds.js';

export const problemOf = (program) => toModel(program).store.snapshot().problem;
export const near = (value, error = 1e-4) => expect.closeTo(value, -Math.log10(2 * error * (1 + Math.abs(value))));

/** Programs whose relaxation is not unbounded, each with that optimum. */
export function* programs(count, size) {
  for (let seed = 0; seed < sampled(count); seed++) {
    const program = randomProgram(seed, { size });
    const relaxed = optimumOf(program, true);
    if (relaxed > -Infinity) yield { seed, program, relaxed };
  }
}
