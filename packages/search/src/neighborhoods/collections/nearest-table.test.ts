import { Random } from '@oneway/core';
import { expect, test } from 'vitest';
import { finished } from '../../framework/heavy.js';
import { type Distance, NearestTable } from './nearest-table.js';

const WIDTH = 20;
const random = new Random(1);
const [xs, ys] = [0, 1].map(() => Float64Array.from({ length: 4000 }, () => random.float()));
const squared: Distance = (a, b) => (xs[a] - xs[b]) ** 2 + (ys[a] - ys[b]) ** 2;
const uphill: Distance = (a, b) => 5 + Math.sqrt(squared(a, b)) + Math.max(0, ys[b] - ys[a]);
const noise: Distance = (a, b) => (1e6 * xs[a] * ys[b]) % 1;

/** The share of their true nearest that some points have, and how many distances it took to fill the table. */
function measure(count: number, distance: Distance, isSymmetric: boolean): { recall: number; calls: number } {
  let [calls, found] = [0, 0];
  const counted: Distance = (a, b) => (calls++, distance(a, b));
  const table = finished(new NearestTable(count, WIDTH, counted, isSymmetric, { work: 0 }).fill());
  const sampled = Math.min(count, 30);
  for (let point = 0; point < sampled; point++) {
    const row = [...table.rowOf(point)];
    const all = Float64Array.from({ length: count }, (_, other) =>
      other === point ? Infinity : distance(point, other),
    );
    const reach = all.slice().sort()[table.width - 1];
    expect(row).toEqual([...new Set(row)].sort((a, b) => all[a] - all[b]));
    found += row.filter((other) => all[other] <= reach).length;
  }
  return { recall: found / (sampled * table.width), calls };
}

test.each([2, 7, 200])('among %i points, it finds the nearest exactly', (count) => {
  expect([measure(count, squared, true).recall, measure(count, noise, false).recall]).toEqual([1, 1]);
});

test.each([
  ['without the triangle inequality', squared, true],
  ['asymmetric', uphill, false],
] as const)('among many points, it finds nearly all from few distances that are %s', (_, distance, isSymmetric) => {
  const { recall, calls } = measure(xs.length, distance, isSymmetric);
  expect(recall).toBeGreaterThan(0.97);
  expect(calls).toBeLessThan(xs.length ** 2 / 8);
});

test('it compares all pairs where the distances have no geometry', () => {
  expect(measure(1600, noise, false).recall).toBe(1);
});
