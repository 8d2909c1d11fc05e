import { expect, it } from 'vitest';
import { distances } from './distances.js';

it('measures a quarter of the equator, and the way over the pole', () => {
  const between = distances(
    [
      [0, 0],
      [0, 90],
      [60, 10],
      [60, -170],
    ],
    { metric: 'greatCircle', rounding: 'nearest' },
  );
  expect([between(0, 1), between(2, 3), between(2, 2)]).toEqual([10_008, 6672, 0]);
});

it('scales before it rounds', () => {
  expect(
    distances(
      [
        [0, 0],
        [1, 1],
      ],
      { scale: 100, rounding: 'up' },
    )(0, 1),
  ).toBe(142);
});

it('names the point or the option at fault', () => {
  expect(() => distances([[0, 0], [1]])).toThrow('point 1 has 1 numbers, but must have 2');
  expect(() => distances([[0, NaN]])).toThrow('point 0');
  expect(() => distances([[120, 0]], { metric: 'greatCircle' })).toThrow('has the latitude 120');
  expect(() => distances([], { metric: 'road' as never })).toThrow('there is no metric "road"');
  expect(() => distances([], { scale: 0 })).toThrow('must be above 0');
});
