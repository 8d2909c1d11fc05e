import { Random } from '@oneway/core';
import { expect, test } from 'vitest';
import { finished } from '../../framework/heavy.js';
import { NearestTable } from '../../neighborhoods/collections/nearest-table.js';
import { Candidates } from './candidates.js';
import { Cycle } from './cycle.js';
import { greedyTour } from './greedy-tour.js';
import { LinKernighan } from './lin-kernighan.js';

const cases = [4, 5, 9, 60].flatMap((count) => [true, false].map((isSymmetric) => ({ count, isSymmetric })));

test.each(cases)(
  'chains and kicks change the length by what they say, and can be undone: %o',
  ({ count, isSymmetric }) => {
    const [random, meter] = [new Random(count), { work: 0 }];
    const cells = Array.from({ length: count * count }, () => random.below(50));
    const cost = (a: number, b: number): number => cells[a * count + b] + (isSymmetric ? cells[b * count + a] : 0);
    const nearest = finished(new NearestTable(count, 10, cost, isSymmetric, meter).fill());
    const start = finished(greedyTour(count, cost, isSymmetric, nearest, meter));
    const cycle = new Cycle(start, meter);
    const descent = new LinKernighan(cycle, new Candidates(cost, isSymmetric, nearest, start), 0, meter);
    const length = (): number =>
      cycle.order.reduce((total, stop, at) => total + cost(stop, cycle.order[(at + 1) % count]), 0);
    let gained = 0;
    for (let round = 0; round < 200; round++) {
      const before = cycle.order.slice();
      const kicked = length() + descent.kick(random);
      let gain = 0;
      while (!descent.isSettled) gain += descent.improveNext();
      expect([length(), new Set(cycle.order).size]).toEqual([kicked - gain, count]);
      gained += gain;
      if (random.chance(0.5)) cycle.keep();
      else expect((cycle.undoTo(0), cycle.order)).toEqual(before);
    }
    expect(gained).toBeGreaterThan(0);
  },
);
