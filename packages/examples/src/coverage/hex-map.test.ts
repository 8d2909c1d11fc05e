import { describe, expect, it } from 'vitest';
import { upTo } from '../common/grid.js';
import { bearingOf, cellsAt } from './hex-map.js';

describe('a map of hexagons', () => {
  const map = { columns: 10, rows: 10 };
  const ring = (centre, distance) => upTo(6).map((sector) => cellsAt(map, centre, { sector, distance }));

  it('has neighbours clockwise from the east, in even rows and odd', () => {
    expect(ring(44, 1)).toEqual([[45], [54], [53], [43], [33], [34]]);
    expect(ring(54, 1)).toEqual([[55], [65], [64], [53], [44], [45]]);
    expect(ring(0, 2)).toEqual([[2, 11], [21, 20], [], [], [], []]);
  });

  it('lists each cell at its bearing, and at no other', () => {
    for (const centre of [0, 19, 44, 54, 90]) {
      const listed = upTo(15).flatMap((distance) =>
        ring(centre, distance).flatMap((cells, sector) => cells.map((cell) => [cell, { sector, distance }])),
      );
      const others = upTo(100).filter((cell) => cell !== centre);
      expect(listed.sort(([a], [b]) => a - b)).toEqual(others.map((cell) => [cell, bearingOf(map, centre, cell)]));
    }
  });
});
