import { Random } from '@oneway/core';
import { activityOf } from '@oneway/invariants';
import { describe, expect, it } from 'vitest';
import { finish } from '../../../../../test/support/open-search.js';
import { optimumOf, solutionOf } from '../../../../../test/support/random-program.js';
import { problemOf, programs } from '../../../../../test/support/relaxed-programs.js';
import { sampled } from '../../../../../test/support/seeds.js';
import { Clock } from '../../framework/clock.js';
import { NodeProgram } from '../tree/node-program.js';
import { addCuts } from './cutting-planes.js';

/** Cuts a program towards a cutoff just above its optimum. Nothing if its relaxation is as good as that. */
function cut(program, seed) {
  const [optimum, random] = [optimumOf(program), new Random(seed)];
  const node = new NodeProgram(problemOf(program), new Clock(), random);
  if (optimum === Infinity || finish(node.solve(Infinity, Infinity)) !== 'optimal') return undefined;
  const relaxed = node.simplex.objective;
  if (relaxed > optimum - 1e-3) return undefined;
  const closed = finish(addCuts(node, optimum + 1e-3, Infinity, random));
  expect(finish(node.solve(Infinity, Infinity))).toBe('optimal');
  return { closed, simplex: node.simplex, relaxed, optimum };
}

/** Flows that meet demands through arcs that cost something to open. */
function fixedCharges(seed) {
  const random = new Random(seed);
  const [sources, sinks] = [3, 4];
  const arcs = Array.from({ length: sources * sinks }, (_, at) => [at % sources, Math.floor(at / sources)]);
  const columns = [
    ...arcs.map(() => ({ lower: 0, upper: 40, integer: false, cost: 1 + random.below(4) })),
    ...arcs.map(() => ({ lower: 0, upper: 1, integer: true, cost: 20 + random.below(40) })),
  ];
  const row = (factorOf, lower, upper) => ({ factors: columns.map((_, at) => factorOf(at)), lower, upper });
  const rows = [
    ...arcs.map((_, arc) => row((at) => (at === arc ? 1 : at === arcs.length + arc ? -40 : 0), -Infinity, 0)),
    ...[0, 1, 2].map((source) => row((at) => +(arcs[at]?.[0] === source), -Infinity, 25.5)),
    ...[0, 1, 2, 3].map((sink) =>
      ((demand) => row((at) => +(arcs[at]?.[1] === sink), demand, demand))(5 + random.below(12)),
    ),
  ];
  return { columns, rows };
}

describe('cutting planes', () => {
  it('cut off no solution, whatever its costs are', () => {
    let checked = 0;
    const all = [
      ...programs(600, 12),
      ...Array.from({ length: sampled(20) }, (_, seed) => ({ seed, program: fixedCharges(seed) })),
    ];
    for (const { seed, program } of all) {
      const { rows } = cut(program, seed)?.simplex ?? {};
      const random = new Random(seed);
      for (let round = 0; rows?.count > program.rows.length && round < 6; round++) {
        const columns = program.columns.map((column) => ({
          ...column,
          cost: round === 0 ? column.cost : random.below(19) - 9,
        }));
        const values = Float64Array.from(solutionOf({ ...program, columns }));
        const size = 1 + Math.max(...values.map(Math.abs));
        for (let row = program.rows.length; row < rows.count; row++, checked++)
          expect(activityOf(rows, row, values), `seed ${seed}`).toBeLessThan(rows.upper[row] + 1e-7 * size);
      }
    }
    expect(checked).toBeGreaterThan(sampled(1000));
  });

  it('close most of the gap that fixed charges leave', () => {
    const shares = [0, 1, 2, 3, 4].map((seed) => {
      const { simplex, relaxed, optimum } = cut(fixedCharges(seed), seed);
      return (simplex.objective - relaxed) / (optimum - relaxed);
    });
    expect([Math.min(...shares) > 0.6, Math.max(...shares) < 1.001]).toEqual([true, true]);
  });
});
