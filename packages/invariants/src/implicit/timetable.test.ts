import { Random } from '@oneway/core';
import { expect, it } from 'vitest';
import { Timetable } from './timetable.js';

function timetableOf(count, releaseOf, resourcesOf) {
  const random = new Random(3);
  const tasks = Array.from({ length: count }, (_, variable) => {
    const duration = 1 + random.below(3);
    const uses = resourcesOf(random).map((resource) => ({ resource, duration, demand: 1 + random.below(2) }));
    return { variable, predecessors: [], uses };
  });
  const lower = tasks.map(() => releaseOf(random));
  const timetable = new Timetable({ lower }, { tasks, capacities: [3, 2] }, 4 * count);
  timetable.fill(tasks.map(({ variable }) => variable));
  return { tasks, lower, timetable };
}

it('starts each task at the first time that has room', () => {
  const { tasks, lower, timetable } = timetableOf(
    200,
    (random) => random.below(120),
    (random) => [[0], [1], [0, 1]][random.below(3)],
  );
  const room = [3, 2].map((capacity) => new Array(800).fill(capacity));
  const starts = tasks.map(({ variable, uses }) => {
    let start = lower[variable];
    const fits = ({ resource, duration, demand }) =>
      Math.min(...room[resource].slice(start, start + duration)) >= demand;
    while (!uses.every(fits)) start++;
    for (const { resource, duration, demand } of uses)
      for (let time = start; time < start + duration; time++) room[resource][time] -= demand;
    return start;
  });
  expect([...timetable.start]).toEqual(starts);
});

it('does not search the full past again for each task', () => {
  const { timetable } = timetableOf(
    5000,
    () => 7,
    () => [0],
  );
  expect(timetable.work).toBeLessThan(30 * 5000);
});
