import { Random } from '@oneway/core';
import { expect, it } from 'vitest';
import { Cumulative } from './cumulative.js';
import { NoOverlap } from './no-overlap.js';

const COUNT = 150;
const tasks = Array.from({ length: COUNT }, (_, task) => task);
const zeros = tasks.map(() => 0);

/** The violation and the tasks to blame, pair by pair. */
function byPairs(values) {
  const shifts = tasks.map((a) =>
    tasks.reduce((total, b) => {
      if (a === b || values[COUNT + a] * values[COUNT + b] === 0) return total;
      const gap = values[a] - values[b];
      return total + Math.max(0, Math.min(gap + values[COUNT + a], values[COUNT + b] - gap));
    }, 0),
  );
  return [shifts.reduce((a, b) => a + b) / 2, tasks.filter((task) => shifts[task] > 0)];
}

/** The same for a capacity of 4, hour by hour. */
function byHours(values) {
  const hoursOf = (task) => Array.from({ length: values[COUNT + task] }, (_, hour) => values[task] + hour);
  const demandOf = (task) => values[2 * COUNT + task];
  const loads = new Map();
  for (const task of tasks) for (const hour of hoursOf(task)) loads.set(hour, (loads.get(hour) ?? 0) + demandOf(task));
  return [
    [...loads.values()].reduce((total, load) => total + Math.max(0, load - 4), 0),
    tasks.filter((task) => demandOf(task) > 0 && hoursOf(task).some((hour) => loads.get(hour) > 4)),
  ];
}

it.each([
  ['noOverlap', new NoOverlap(zeros, zeros), byPairs],
  ['cumulative', new Cumulative(zeros, zeros, zeros, 4), byHours],
])('%s of many tasks follows small and large moves', (_, invariant, truth) => {
  const random = new Random(5);
  const draw = (input) => (input < COUNT ? 1e15 + random.below(400) : random.below(6));
  let values = invariant.inputs.map((_, input) => draw(input));
  invariant.reset(values);
  for (let round = 0; round < 40; round++) {
    const share = [0.01, 0.15, 0.9][round % 3];
    const moved = values.map((value, input) => (input === round || random.chance(share) ? draw(input) : value));
    moved.forEach(
      (to, input) => (input === round || to !== values[input]) && invariant.proposeChange(input, values[input], to),
    );
    expect(invariant.calculateDelta(0)).toBe(truth(moved)[0]);
    if (round % 2 === 0) {
      invariant.updateValue();
      values = moved;
    }
    expect([invariant.evaluate(values), invariant.blame().filter((input) => input < COUNT)]).toEqual(truth(values));
  }
});
