import { Random } from 'oneway';
import { describe, expect, it } from 'vitest';
import { celar6, celar6Sub2 } from './celar-data.js';
import { frequencies } from './frequencies.js';
import { unpack } from './radio-network.js';

const valuesOf = (plan) => Object.fromEntries(plan.map((frequency, link) => [`frequency[${link}]`, frequency]));
const total = (numbers) => numbers.reduce((a, b) => a + b);

describe('frequency assignment', () => {
  it.each([
    ['6', celar6, [200, 100, 1222, 255193, 485143]],
    ['6-SUB2', celar6Sub2, [32, 16, 353, 52139, 84911]],
  ])('has the sizes and checksums of CELAR %s', (_, packed, expected) => {
    const { frequencies, duplex, interference } = unpack(packed);
    const costs = total(interference.map(({ cost }) => cost));
    const rest = total(interference.map(({ x, y, distance }) => x + y + distance));
    expect([frequencies.length, duplex.length, interference.length, costs, rest]).toEqual(expected);
  });

  it('agrees with its checker on random plans', () => {
    const network = unpack(celar6Sub2);
    const { model, audit } = frequencies(network);
    const random = new Random(1);
    for (let trial = 0; trial < 6; trial++) {
      const plan = network.frequencies.map((values) => values[random.below(values.length)]);
      const paired = trial % 2 === 0;
      for (const { x, y, distance } of paired ? network.duplex : []) {
        plan[y] = network.frequencies[y].find((value) => Math.abs(value - plan[x]) === distance);
      }
      const solution = model.evaluate(valuesOf(plan));
      const { objective, faults } = audit(solution);
      expect(solution).toMatchObject({ objective, feasible: paired });
      expect(faults).toHaveLength(solution.violations.length);
    }
  });

  it.each([
    [[10, 20, 16], 0, []],
    [[10, 20, 15], 100, []],
    [[10, 10, 16], 0, ['links 0 and 1 are 0 apart, not 10']],
    [[10, 20, 17], 0, ['link 2 cannot have frequency 17']],
  ])('judges the plan %j', (plan, objective, faults) => {
    const { model, audit, render } = frequencies({
      frequencies: [[10], [10, 20], [15, 16]],
      duplex: [{ x: 0, y: 1, distance: 10 }],
      interference: [{ x: 0, y: 2, distance: 5, cost: 100 }],
    });
    const solution = model.evaluate(valuesOf(plan));
    expect(audit(solution)).toEqual({ objective, faults });
    expect(solution).toMatchObject({ objective, feasible: faults.length === 0 });
    expect(render(solution)).toContain(`at a cost of 100: ${objective / 100} of 1 pairs interfere`);
  });
});
